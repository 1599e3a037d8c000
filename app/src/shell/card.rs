//! A part of a page that waits for Graph, and fails by itself.

use std::{
    hash::{DefaultHasher, Hash, Hasher},
    panic::AssertUnwindSafe,
};

use futures::{FutureExt, channel::oneshot, future::BoxFuture};
use leptos::prelude::*;

use super::{
    Order, PageRequest,
    live::{Rendered, line},
};
use crate::{Cx, Html, ui};

/// Shows what `load` gives: at once if the cache can answer, and otherwise when it has arrived.
#[component]
pub(crate) fn Card<Load, Loading>(
    load: Load,
    /// Keeps the card's place meanwhile.
    #[prop(optional, into)]
    fallback: ViewFnOnce,
    /// Makes it refresh in place. The name is unique in the page.
    #[prop(optional, into)]
    live: Option<String>,
    /// The part of the page's address that decides its content, if not all of it does. A move
    /// within the page fetches the card only when this changes.
    #[prop(optional, into)]
    shows: Option<String>,
    /// In place of the request's, for a card on a site page.
    #[prop(optional)]
    cx: Option<Cx>,
    /// It is no part of the page's content, and is never asked for again.
    #[prop(optional)]
    once: bool,
) -> impl IntoView
where
    Load: FnOnce(Cx) -> Loading + Send + 'static,
    Loading: Future<Output = Html> + Send + 'static,
{
    let request = PageRequest::current();
    let mut cx = cx.unwrap_or_else(|| request.cx.clone());
    cx.graph = cx.graph.with_own_freshness();
    let rendered = async move {
        let content = AssertUnwindSafe(cx.card(load)).catch_unwind().await;
        Rendered::new(
            content.unwrap_or_else(|_| ui::fault()),
            cx.graph.freshness(),
        )
    };
    Slot::new(&request, live, shows, once).fill(&request, rendered.boxed(), fallback)
}

/// How the browser will know a card.
struct Slot {
    number: usize,
    live: Option<String>,
    /// On a page within which one can move.
    fingerprint: Option<String>,
    /// It is asked for again until it is whole.
    recovers: bool,
}

impl Slot {
    fn new(request: &PageRequest, live: Option<String>, shows: Option<String>, once: bool) -> Self {
        let (page, number) = (request.route.get().filter(|_| !once), request.count_card());
        let fingerprint = page.filter(|page| page.moves_in_place).map(|_| {
            let (cx, mut hasher) = (&request.cx, DefaultHasher::new());
            let shows = shows.as_ref().unwrap_or(&cx.address);
            (number, shows, cx.is_in_safe_mode()).hash(&mut hasher);
            format!("{:x}", hasher.finish())
        });
        let recovers = page.is_some_and(|page| !page.holds_forms);
        Self {
            number,
            live,
            fingerprint,
            recovers,
        }
    }

    fn fill(
        self,
        request: &PageRequest,
        rendered: BoxFuture<'static, Rendered>,
        fallback: ViewFnOnce,
    ) -> AnyView {
        let (live, fingerprint) = (self.live.clone(), self.fingerprint.clone());
        let content = match &request.order {
            Order::Refresh { .. } => {
                if live.is_some() || self.recovers {
                    request.load_later(rendered.map(|card| Some(self.update(card))));
                }
                return ().into_any();
            }
            Order::Navigation { shown }
                if fingerprint.as_ref().is_some_and(|own| shown.contains(own)) =>
            {
                ().into_any()
            }
            _ => self.content(request, rendered, fallback),
        };
        match live.is_some() || fingerprint.is_some() {
            true => view! {
                <div class="db-live" data-live=live data-shows=fingerprint>
                    {content}
                </div>
            }
            .into_any(),
            false => content,
        }
    }

    fn content(
        self,
        request: &PageRequest,
        rendered: BoxFuture<'static, Rendered>,
        fallback: ViewFnOnce,
    ) -> AnyView {
        let key = self.fingerprint.clone().unwrap_or_default();
        let mut content = rendered.map(move |card| (card.state(), self.marked(card)));
        if let Some((_, content)) = (&mut content).now_or_never() {
            return content.into_any();
        }
        let fallback = fallback.run();
        let fallback = move || {
            view! {
                <div class="db-slot" aria-busy="true">
                    {fallback}
                </div>
            }
        };
        if matches!(request.order, Order::Navigation { .. }) {
            request.load_later(content.map(|(state, content)| Some(line(key, state, content))));
            return fallback().into_any();
        }
        let (sender, arrival) = oneshot::channel::<Html>();
        request.load_later(content.map(|(_, content)| sender.send(content).ok().and(None)));
        let content = Suspend::new(arrival.map(|content| content.unwrap_or_default().into_any()));
        view! { <Suspense fallback=fallback>{content}</Suspense> }.into_any()
    }

    /// With the marks by which the browser knows whether to ask for it again.
    fn marked(&self, card: Rendered) -> Html {
        match self.live {
            Some(_) => card.into_live_content(),
            None if self.recovers && card.is_incomplete() => {
                card.into_recovering_content(self.number)
            }
            None => card.into_content(),
        }
    }

    fn update(self, card: Rendered) -> String {
        match self.live {
            Some(key) => line(key, card.state(), card.into_live_content()),
            None => line(self.number.to_string(), card.state(), card.into_content()),
        }
    }
}

//! A part of a page that waits for Graph, and fails by itself.

use std::panic::AssertUnwindSafe;

use futures::{FutureExt, channel::oneshot, future::BoxFuture};
use leptos::prelude::*;

use super::{Order, PageRequest, live::Rendered};
use crate::{Cx, Html, ui};

/// Shows what `load` gives: at once if the cache can answer, and otherwise when it has arrived.
#[component]
pub(crate) fn Card<Load, Loading>(
    load: Load,
    /// Keeps the card's place meanwhile.
    #[prop(optional)]
    fallback: Html,
    /// Makes it refresh in place. The name is unique in the page.
    #[prop(optional, into)]
    live: Option<String>,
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
    let content = place(&request, rendered.boxed(), fallback, live.clone(), once);
    match live {
        Some(key) => view! { <div class="db-live" data-live=key>{content}</div> }.into_any(),
        None => content,
    }
}

fn place(
    request: &PageRequest,
    rendered: BoxFuture<'static, Rendered>,
    fallback: Html,
    live: Option<String>,
    once: bool,
) -> AnyView {
    let recovers = !once && request.route.get().is_some_and(|page| !page.holds_forms);
    let (number, any_recovering) = {
        let mut cards = request.cards.lock();
        cards.count += 1;
        cards.any_live |= live.is_some();
        (cards.count - 1, cards.any_recovering.clone())
    };
    let load_later = |card| request.cards.lock().loading.push(card);
    if matches!(request.order, Order::Refresh { .. }) {
        if live.is_some() || recovers {
            load_later(
                rendered
                    .map(move |card| Some(card.into_update(live, number)))
                    .boxed(),
            );
        }
        return ().into_any();
    }

    let mut content = rendered.map(move |card| match live {
        Some(_) => card.into_live_content(),
        None if recovers && card.is_incomplete() => {
            any_recovering.get_or_init(|| ());
            card.into_recovering_content(number)
        }
        None => card.into_content(),
    });
    if let Some(content) = (&mut content).now_or_never() {
        return content.into_any();
    }
    let (sender, arrival) = oneshot::channel::<Html>();
    load_later(
        content
            .map(|content| sender.send(content).ok().and(None))
            .boxed(),
    );
    let fallback = move || view! { <div class="db-slot" aria-busy="true">{fallback}</div> };
    let content = Suspend::new(arrival.map(|content| content.unwrap_or_default().into_any()));
    view! { <Suspense fallback=fallback>{content}</Suspense> }.into_any()
}

//! Sends a page's shell at once, and each card when its data has arrived.

use std::{
    panic::AssertUnwindSafe,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
};

use futures::{
    FutureExt, StreamExt,
    future::{BoxFuture, ready},
    stream::{FuturesOrdered, FuturesUnordered},
};

use super::{
    Chrome, Section,
    document::CLOSING,
    frame::{frame, frame_in_host},
    live::{Rendered, signed_out_notice},
};
use crate::{Cx, Html, components::login::account_menu, ui};

/// Text is escaped and sanitised HTML has no comments, so only [`Slots::defer`] writes this.
const MARK: &str = "<!--slot:";

/// The parts of a page that wait for Graph.
pub(crate) struct Slots {
    cx: Cx,
    list: Vec<Slot>,
    /// Set once a slot has been sent that the browser must ask for again.
    any_recovering: Arc<AtomicBool>,
}

struct Slot {
    number: usize,
    placeholder: Html,
    /// Names a slot that is refreshed.
    live_key: Option<String>,
    /// With this, the slot is refreshed for as long as it is incomplete.
    recovering: Option<Arc<AtomicBool>>,
    rendered: BoxFuture<'static, Rendered>,
}

impl Slot {
    fn content(self) -> BoxFuture<'static, Html> {
        self.rendered
            .map(move |rendered| match (self.live_key, self.recovering) {
                (Some(_), _) => rendered.into_live_content(),
                (_, Some(any)) if rendered.is_incomplete() => {
                    any.store(true, Ordering::Relaxed);
                    rendered.into_recovering_content(self.number)
                }
                _ => rendered.into_content(),
            })
            .boxed()
    }
}

impl Slots {
    pub fn new(cx: &Cx) -> Self {
        Self {
            cx: cx.clone(),
            list: Vec::new(),
            any_recovering: Arc::default(),
        }
    }

    /// Renders a card of its own. Returns a mark to put in the page where the content belongs.
    pub fn defer<F>(
        &mut self,
        placeholder: Html,
        render: impl FnOnce(Cx) -> F + Send + 'static,
    ) -> Html
    where
        F: Future<Output = Html> + Send + 'static,
    {
        let mark = Html::trusted(format!("{MARK}{}-->", self.list.len()));
        let mut cx = self.cx.clone();
        cx.graph = cx.graph.with_own_freshness();
        let graph = cx.graph.clone();
        let content = AssertUnwindSafe(async move { cx.card(render).await }).catch_unwind();
        self.list.push(Slot {
            number: self.list.len(),
            placeholder,
            live_key: None,
            recovering: None,
            rendered: content
                .map(move |result| {
                    Rendered::new(result.unwrap_or_else(|_| ui::fault()), graph.freshness())
                })
                .boxed(),
        });
        mark
    }

    /// Like [`Self::defer`], for content that is refreshed in place. `key` is unique in the page.
    pub fn live<F>(
        &mut self,
        key: &str,
        placeholder: Html,
        render: impl FnOnce(Cx) -> F + Send + 'static,
    ) -> Html
    where
        F: Future<Output = Html> + Send + 'static,
    {
        let mark = self.defer(placeholder, render);
        if let Some(slot) = self.list.last_mut() {
            slot.live_key = Some(key.to_owned());
        }
        html! { <div class="db-live" data-live=key.to_owned()>{mark}</div> }
    }

    pub fn into_page(mut self, title: impl Into<String>, section: Section, content: Html) -> Page {
        // These are forms, and a refresh could undo what has been typed.
        if !matches!(
            section,
            Section::Studio | Section::Settings | Section::Flows
        ) {
            for slot in &mut self.list {
                slot.recovering = Some(self.any_recovering.clone());
            }
        }
        Page {
            title: title.into(),
            section,
            content,
            slots: self,
            scripts: Vec::new(),
        }
    }
}

pub struct Page {
    title: String,
    section: Section,
    content: Html,
    slots: Slots,
    scripts: Vec<&'static str>,
}

pub enum Order {
    /// Each card in its place, for clients that run no script. All still load at the same time.
    Document,
    /// Each card as it arrives, moved into place by script.
    Arrival {
        /// Where a browser without script finds this page in document order.
        without_script: String,
    },
    /// Only the slots, each as a line of JSON when it arrives.
    Refresh { afresh: bool },
}

/// A slot, and the markup between it and the next.
struct Placed {
    slot: Slot,
    after: String,
}

impl Page {
    /// Adds a module from `public`.
    pub(crate) fn with_script(mut self, file: &'static str) -> Self {
        self.scripts.push(file);
        self
    }

    /// Renders the page, handing each piece of HTML to `send`.
    pub async fn stream(mut self, chrome: &Chrome, order: Order, mut send: impl FnMut(String)) {
        let cx = &self.slots.cx.clone();
        let without_script = match order {
            Order::Refresh { afresh } => return refresh(self.slots, afresh, send).await,
            Order::Document => None,
            Order::Arrival { without_script } => Some(without_script),
        };
        let any_recovering = self.slots.any_recovering.clone();
        let is_live = self.slots.list.iter().any(|slot| slot.live_key.is_some());
        if is_live {
            self.scripts.push("refresh.js");
            self.content = html! { {self.content} {signed_out_notice()} };
        }
        let module = |file: &&str| {
            html! { <script type="module" src=format!("{}/{file}", chrome.assets)></script> }
        };
        let scripts: Html = self.scripts.iter().map(module).collect();
        // The top bar is no part of the page, so the page's templates do not reach it.
        self.slots.cx = cx.on_page(None);
        let body = if chrome.is_framed() {
            frame_in_host(cx, chrome, self.content).into_string()
        } else {
            let account = self.slots.defer(Html::default(), account_menu);
            frame(cx, chrome, self.section, account, self.content).into_string()
        };
        let (start, placed) = split_at_marks(&body, self.slots);
        let opening = |more_head| {
            chrome.opening(
                &self.title,
                cx.viewer.theme,
                html! { {chrome.site_files(cx)} {scripts.clone()} {more_head} },
            ) + start
        };
        cx.graph
            .drive(async {
                match without_script {
                    None => in_document_order(opening(Html::default()), placed, &mut send).await,
                    Some(without_script) => {
                        let (rest, mut late) = with_placeholders(placed).await;
                        let escape = crate::html::maybe(
                            (!late.is_empty()).then(|| leave_for(&without_script)),
                        );
                        send(opening(escape) + &rest);
                        while let Some((number, content)) = late.next().await {
                            send(late_card(chrome, number, content));
                        }
                    }
                }
            })
            .await;
        if !is_live && any_recovering.load(Ordering::Relaxed) {
            send(html! { {signed_out_notice()} {module(&"refresh.js")} }.into_string());
        }
        if cx.zone_was_guessed() {
            send(chrome.script("dayboard.reloadWithZone()").into_string());
        }
        send(CLOSING.to_owned());
    }
}

async fn refresh(slots: Slots, afresh: bool, mut send: impl FnMut(String)) {
    let graph = slots.cx.graph;
    if afresh {
        graph.ask_afresh();
    }
    let updates = slots
        .list
        .into_iter()
        .filter(|slot| slot.live_key.is_some() || slot.recovering.is_some())
        .map(|slot| {
            slot.rendered
                .map(move |rendered| rendered.into_update(slot.live_key, slot.number))
                .boxed()
        });
    let mut updates: FuturesUnordered<_> = updates.collect();
    graph
        .drive(async {
            while let Some(update) = updates.next().await {
                send(update);
            }
        })
        .await;
}

fn split_at_marks(body: &str, slots: Slots) -> (&str, Vec<Placed>) {
    let mut slots: Vec<_> = slots.list.into_iter().map(Some).collect();
    let mut pieces = body.split(MARK);
    let start = pieces.next().unwrap_or_default();
    let placed = pieces.filter_map(|piece| {
        let (number, after) = piece.split_once("-->")?;
        let slot = slots.get_mut(number.parse::<usize>().ok()?)?.take()?;
        Some(Placed {
            slot,
            after: after.to_owned(),
        })
    });
    (start, placed.collect())
}

async fn in_document_order(opening: String, placed: Vec<Placed>, send: &mut impl FnMut(String)) {
    let mut pieces = FuturesOrdered::from_iter([ready(opening).boxed()]);
    for Placed { slot, after } in placed {
        pieces.push_back(
            slot.content()
                .map(move |content| content.into_string() + &after)
                .boxed(),
        );
    }
    while let Some(piece) = pieces.next().await {
        send(piece);
    }
}

/// Cards that the cache can answer go straight into their place.
async fn with_placeholders(
    placed: Vec<Placed>,
) -> (String, FuturesUnordered<BoxFuture<'static, (usize, Html)>>) {
    let (mut markup, late) = (String::new(), FuturesUnordered::new());
    for (number, Placed { mut slot, after }) in placed.into_iter().enumerate() {
        let placeholder = std::mem::take(&mut slot.placeholder);
        let mut content = slot.content();
        let shown = match futures::poll!(&mut content) {
            std::task::Poll::Ready(content) => content,
            std::task::Poll::Pending => {
                late.push(content.map(move |content| (number, content)).boxed());
                html! { <div class="db-slot" data-slot=number aria-busy="true">{placeholder}</div> }
            }
        };
        markup.extend([shown.into_string(), after]);
    }
    (markup, late)
}

fn leave_for(address: &str) -> Html {
    let refresh = html! { <meta http-equiv="refresh" content=format!("0;url={address}") /> };
    Html::trusted(format!("<noscript>{}</noscript>", refresh.into_string()))
}

fn late_card(chrome: &Chrome, number: usize, content: Html) -> String {
    let fill = chrome
        .script(&format!("dayboard.fill({number})"))
        .into_string();
    format!(
        r#"<template data-fills="{number}">{}</template>{fill}"#,
        content.into_string()
    )
}

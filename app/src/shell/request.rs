//! One request for a page: what the server gives the app, and what the app leaves for it.
//!
//! Components run once, before the first byte is sent. Whatever waits for Graph is a card, which
//! owns its [`Cx`] and reads no Leptos context: after an `await`, that could be another person's.

use std::{
    any::Any,
    sync::{Arc, OnceLock, Weak},
};

use futures::{FutureExt, StreamExt, future::BoxFuture, stream::FuturesUnordered};
use leptos::prelude::*;
use leptos_router::hooks::use_params_map;
use parking_lot::Mutex;

use super::{HtmlDocument, PageRoute, document::CLOSING, live::line};
use crate::{BadInput, Cx, Html, Params, islands::updates::CardState};

pub enum Order {
    /// Each card in its place, for clients that run no script. All still load at the same time.
    Document,
    /// Each card as it arrives, moved into place by script.
    Arrival {
        /// Where a browser without script finds this page in document order.
        without_script: String,
    },
    /// Only the cards, each as a line of JSON when it arrives.
    Refresh { afresh: bool },
    /// For a move within the page: its `<main>` as one such line, and then the cards that were late.
    Navigation {
        /// The fingerprints of the cards that the browser has, and that are left empty.
        shown: Vec<String>,
    },
}

#[derive(Debug, thiserror::Error)]
pub enum PageError {
    #[error("{}", .0.0)]
    BadInput(BadInput),
    #[error("there is no such page")]
    NotFound,
}

impl From<BadInput> for PageError {
    fn from(bad: BadInput) -> Self {
        Self::BadInput(bad)
    }
}

pub struct PageRequest {
    pub(crate) cx: Cx,
    pub(crate) params: Params,
    pub(super) document: HtmlDocument,
    pub(super) order: Order,
    pub(super) route: OnceLock<&'static PageRoute>,
    cards: Mutex<Cards>,
    data: Mutex<Option<Box<dyn Any + Send>>>,
    error: Mutex<Option<PageError>>,
}

#[derive(Default)]
struct Cards {
    count: usize,
    /// Each hands its content to its place in the page, or else gives a line of JSON.
    loading: Vec<BoxFuture<'static, Option<String>>>,
}

impl PageRequest {
    /// `data` is for a page [with server data](PageRoute::has_server_data).
    pub fn new(
        cx: Cx,
        params: Params,
        document: HtmlDocument,
        order: Order,
        data: impl Any + Send,
    ) -> Arc<Self> {
        if matches!(order, Order::Refresh { afresh: true }) {
            cx.graph.ask_afresh();
        }
        Arc::new(Self {
            cx,
            params,
            document,
            order,
            route: OnceLock::new(),
            cards: Mutex::default(),
            data: Mutex::new(Some(Box::new(data))),
            error: Mutex::default(),
        })
    }

    pub fn order(&self) -> &Order {
        &self.order
    }

    /// What to run before the app. The context is weak, so Leptos keeps nothing of a request alive.
    pub fn provider(self: &Arc<Self>) -> impl Fn() + Clone + Send + Sync + use<> {
        let (request, nonce) = (
            Arc::downgrade(self),
            Nonce::from_value(self.document.nonce.as_str()),
        );
        move || {
            provide_context(request.clone());
            provide_context(nonce.clone());
        }
    }

    /// Once the app has run: why there is no page.
    pub fn take_error(&self) -> Option<PageError> {
        self.error.lock().take()
    }

    /// Once the app has run: loads its cards together, so that they share their calls to Graph.
    /// `send` gets their lines of JSON, or else what must follow the last card.
    pub async fn load_cards(&self, mut send: impl FnMut(String)) {
        let cards = std::mem::take(&mut *self.cards.lock());
        let mut loading = FuturesUnordered::from_iter(cards.loading);
        let all = async {
            while let Some(line) = loading.next().await {
                line.into_iter().for_each(&mut send);
            }
        };
        self.cx.graph.drive(all).await;
        if matches!(self.order, Order::Refresh { .. } | Order::Navigation { .. }) {
            return;
        }
        if self.cx.zone_was_guessed() {
            send(
                self.document
                    .script("dayboard.reloadWithZone()")
                    .into_string(),
            );
        }
        send(CLOSING.to_owned());
    }

    /// The first line of the answer to a move, from what the app has written.
    pub fn layout_line(main: String) -> String {
        line(String::new(), CardState::Current, Html::trusted(main))
    }

    /// Gives the card's number in the page.
    pub(super) fn count_card(&self) -> usize {
        let mut cards = self.cards.lock();
        cards.count += 1;
        cards.count - 1
    }

    pub(super) fn load_later(&self, card: impl Future<Output = Option<String>> + Send + 'static) {
        self.cards.lock().loading.push(card.boxed());
    }

    pub(super) fn has_late_cards(&self) -> bool {
        !self.cards.lock().loading.is_empty()
    }

    /// For a component. It must not be called from a card.
    pub(crate) fn current() -> Arc<Self> {
        let request = use_context::<Weak<Self>>().and_then(|request| request.upgrade());
        request.expect("components run while their request is being answered")
    }

    /// What the server's handler loaded for this page.
    pub(crate) fn data<T: Any>(&self) -> Result<T, PageError> {
        let data = self
            .data
            .lock()
            .take()
            .and_then(|data| data.downcast().ok());
        data.map(|data| *data).ok_or(PageError::NotFound)
    }

    /// A `{name}` in the page's path.
    pub(crate) fn path_parameter(&self, name: &str) -> Result<String, PageError> {
        let value = use_params_map().read_untracked().get(name);
        value.ok_or(PageError::NotFound)
    }

    pub(crate) fn show(page: &'static PageRoute) -> AnyView {
        let request = Self::current();
        request.route.get_or_init(|| page);
        (page.view)().unwrap_or_else(|error| request.fail(error))
    }

    pub(crate) fn show_nothing() -> AnyView {
        Self::current().fail(PageError::NotFound)
    }

    fn fail(&self, error: PageError) -> AnyView {
        *self.error.lock() = Some(error);
        ().into_any()
    }
}

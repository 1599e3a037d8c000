//! Lets a later request render in the place that a page had: a person's card, or a poll.
//!
//! The page holds the ticket, sealed for its viewer, so any instance can serve it and nobody can
//! write their own.

use std::{collections::HashMap, sync::Arc};

use dayboard_template::Bookmark;
use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::Attributes;
use crate::{Cx, components::VOCABULARY};

/// Encrypts for the viewer. The server opens it again when it comes back.
pub type Seal = Arc<dyn Fn(&[u8]) -> Option<String> + Send + Sync>;

/// It returns as a request's body, which may be 1 MB, and sealing adds a third.
pub(crate) const LARGEST_TICKET: usize = 700 * 1024;

#[derive(Serialize, Deserialize)]
pub(crate) struct Ticket(Option<String>, Bookmark, Attributes);

/// Those that one request has issued.
#[derive(Default)]
pub(crate) struct Tickets {
    seal: Option<Seal>,
    issued: Mutex<HashMap<Vec<u8>, Option<String>>>,
}

impl Tickets {
    pub fn new(seal: Option<Seal>) -> Self {
        let issued = Mutex::default();
        Self { seal, issued }
    }
}

impl Cx {
    /// A ticket for the component being rendered.
    pub(crate) fn ticket(&self, attributes: Attributes) -> Option<String> {
        let Tickets { seal, issued } = &self.shared.tickets;
        let seal = seal.as_ref().filter(|_| !self.is_stopped())?;
        let bookmark = self.within_limits(self.place.bookmark(&self.env_without_waiting()))?;
        let plain =
            serde_json::to_vec(&Ticket(self.page.name.clone(), bookmark, attributes)).ok()?;
        self.within_limits(self.card.budget.bytes(plain.len()))?;
        if plain.len() > LARGEST_TICKET {
            return None;
        }
        // People in one list share a ticket, which lets the page compress.
        issued
            .lock()
            .entry(plain)
            .or_insert_with_key(|plain| seal(plain))
            .clone()
    }
}

impl Ticket {
    /// The context of the component that issued it. `None` if its page has been edited since.
    pub fn redeem(cx: &Cx, unsealed: &[u8]) -> Option<(Cx, Attributes)> {
        let Self(page, bookmark, attributes) = serde_json::from_slice(unsealed).ok()?;
        let mut cx = cx.on_page(page.as_deref());
        cx.place = bookmark.open(cx.layers(), VOCABULARY)?;
        Some((cx, attributes))
    }
}

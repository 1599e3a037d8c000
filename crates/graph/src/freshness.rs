//! How old the data behind one card is, and whether all of it could be had.

use std::time::Duration;

use jiff::Timestamp;

use crate::{ErrorKind, user_cache::Held};

/// What a reply is to the card that asked for it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    /// A list, or a resource that markup names: what the card is there to show.
    Main,
    /// A profile. It dates a card only if it is last data, or the card has no main data.
    LookUp,
    /// Presence, the time zone, and the names behind addresses. It never dates a card.
    Ornament,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Freshness {
    age: Option<Duration>,
    /// Last data stands in for some of what the card shows.
    pub is_old: bool,
    /// Some of it could not be had just now and nothing stands in, so an earlier rendering is the
    /// better one. Never when some was refused.
    pub interrupted: bool,
    /// Something met a passing fault, if only an ornament, so it is worth asking again.
    pub incomplete: bool,
}

impl Freshness {
    /// `None` if Graph was not asked, or gave no answer.
    pub fn age(&self) -> Option<Duration> {
        self.age
    }
}

#[derive(Clone, Copy, Default)]
struct Reading {
    oldest: Option<Timestamp>,
    interrupted: bool,
}

#[derive(Default)]
pub(crate) struct Readings {
    main: Option<Reading>,
    look_ups: Option<Reading>,
    oldest_last_data: Option<Timestamp>,
    refused: bool,
    pub incomplete: bool,
}

impl Readings {
    pub fn note(&mut self, purpose: Purpose, held: &Held) {
        let failure = held.outcome.as_ref().err().map(|error| error.kind);
        let is_passing = failure.is_some_and(ErrorKind::is_passing);
        self.incomplete |= is_passing;
        let reading = match purpose {
            Purpose::Main => self.main.get_or_insert_default(),
            Purpose::LookUp => self.look_ups.get_or_insert_default(),
            Purpose::Ornament => return,
        };
        reading.oldest = earlier(reading.oldest, Some(held.fetched));
        reading.interrupted |= is_passing;
        self.refused |= failure.is_some() && !is_passing;
    }

    pub fn note_interrupted(&mut self) {
        self.main.get_or_insert_default().interrupted = true;
        self.incomplete = true;
    }

    pub fn note_last_data(&mut self, purpose: Purpose, held: &Held) {
        self.note(purpose, held);
        self.incomplete = true;
        if purpose != Purpose::Ornament {
            self.oldest_last_data = earlier(self.oldest_last_data, Some(held.fetched));
        }
    }

    pub fn freshness(&self, now: Timestamp) -> Freshness {
        let reading = self.main.or(self.look_ups).unwrap_or_default();
        let answered = reading.oldest.filter(|_| !reading.interrupted);
        let fetched = earlier(answered, self.oldest_last_data);
        Freshness {
            age: fetched.map(|fetched| now.duration_since(fetched).unsigned_abs()),
            is_old: self.oldest_last_data.is_some(),
            interrupted: reading.interrupted && !self.refused,
            incomplete: self.incomplete,
        }
    }
}

fn earlier(one: Option<Timestamp>, other: Option<Timestamp>) -> Option<Timestamp> {
    one.into_iter().chain(other).min()
}

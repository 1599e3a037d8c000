//! One user's replies: those still fresh, and older ones kept for an outage.

use std::{collections::HashMap, time::Duration};

use jiff::Timestamp;

use crate::{
    ErrorKind, GraphError, Json,
    packed::{Packed, block},
    request::Lane,
};

/// How long a reply can stand in for one that Graph fails to give.
pub(crate) const LAST_DATA_LIFE: Duration = Duration::from_secs(24 * 3600);
/// Short, so that a newly granted permission or licence soon shows.
const REFUSAL_LIFE: Duration = Duration::from_secs(60);
/// A sweep for each reply would make a large page's cost grow with its square.
const BETWEEN_SWEEPS: Duration = Duration::from_secs(10);

/// Where a reply goes in the cache, and for how long.
#[derive(Clone)]
pub(crate) struct Label {
    pub key: String,
    /// With `lane`, says which other replies a refusal speaks for.
    pub path: String,
    pub lane: Lane,
    pub life: Duration,
    /// Whether it stays past its life, as last data.
    pub outlasts: bool,
}

#[derive(Clone)]
pub(crate) struct Held<Reply = Json> {
    pub outcome: Result<Reply, GraphError>,
    pub fetched: Timestamp,
}

struct Entry {
    held: Held<Packed>,
    path: String,
    lane: Lane,
    life: Duration,
    outlasts: bool,
    bytes: usize,
}

impl Entry {
    fn age(&self, now: Timestamp) -> Duration {
        // A clock that was set back must not make a reply last longer.
        now.duration_since(self.held.fetched).unsigned_abs()
    }

    fn is_fresh(&self, now: Timestamp) -> bool {
        self.age(now) < self.life
    }

    fn is_last_data(&self, now: Timestamp) -> bool {
        self.outlasts && self.age(now) < LAST_DATA_LIFE
    }
}

#[derive(Default)]
pub(crate) struct UserCache {
    entries: HashMap<String, Box<Entry>>,
    bytes: usize,
    swept: Timestamp,
}

impl UserCache {
    pub fn bytes(&self) -> usize {
        self.bytes + block(self.entries.capacity() * (size_of::<(String, usize)>() + 8))
    }

    pub fn fresh(&self, key: &str, life: Duration, now: Timestamp) -> Option<Held<Packed>> {
        let entry = self.entries.get(key)?;
        (entry.age(now) < life.min(entry.life)).then(|| entry.held.clone())
    }

    pub fn last_data(&self, key: &str, now: Timestamp) -> Option<Held<Packed>> {
        let entry = self.entries.get(key)?;
        entry.is_last_data(now).then(|| entry.held.clone())
    }

    /// Renewing it has failed, so it no longer passes for fresh.
    pub fn doubt(&mut self, key: &str) {
        if let Some(entry) = self.entries.get_mut(key) {
            entry.life = Duration::ZERO;
        }
    }

    pub fn clear(&mut self, segments: &[&str]) {
        let is_named = |segment: &str| segments.iter().any(|one| one.eq_ignore_ascii_case(segment));
        self.drop_unless(|entry| !entry.path.split(['/', '(']).any(is_named));
    }

    pub fn withdraw_last_data(&mut self) {
        for entry in self.entries.values_mut() {
            entry.outlasts = false;
        }
    }

    /// A reply that does not fit in `room` beside the fresh ones is not kept.
    pub fn put(&mut self, label: Label, held: Held<Packed>, room: usize) {
        self.remove(&label.key);
        let (outcome, now) = (&held.outcome, held.fetched);
        let life = match outcome {
            Ok(_) => label.life,
            Err(error) => {
                self.heed(&label, error);
                match error.kind {
                    ErrorKind::NotFound => label.life,
                    ErrorKind::NoMailbox | ErrorKind::Forbidden => label.life.min(REFUSAL_LIFE),
                    _ => error.retry_after.unwrap_or_default(),
                }
            }
        };
        let outlasts = label.outlasts && outcome.is_ok();
        let bytes = weight(&label, outcome);
        let is_due = now.duration_since(self.swept).unsigned_abs() >= BETWEEN_SWEEPS;
        if is_due || self.bytes + bytes > room {
            self.drop_unless(|entry| entry.is_fresh(now) || entry.is_last_data(now));
            self.swept = now;
        }
        if (life.is_zero() && !outlasts) || !self.make_room(bytes, room, now) {
            return;
        }
        let entry = Entry {
            held,
            path: label.path,
            lane: label.lane,
            life,
            outlasts,
            bytes,
        };
        self.bytes += bytes;
        self.entries.insert(label.key, Box::new(entry));
    }

    /// What has been refused must not come back in an outage, under this query or another.
    fn heed(&mut self, refused: &Label, error: &GraphError) {
        let is_concerned = |entry: &Entry| match error.kind {
            ErrorKind::SignInNeeded | ErrorKind::StepUpNeeded => true,
            ErrorKind::Forbidden | ErrorKind::NoMailbox => {
                // Without a status it is Entra that refused, and so for all of Graph.
                error.status.is_none()
                    || entry.path == refused.path
                    || (entry.lane == refused.lane && entry.lane != Lane::General)
            }
            ErrorKind::NotFound => entry
                .path
                .strip_prefix(&refused.path)
                .is_some_and(|below| below.is_empty() || below.starts_with('/')),
            _ => false,
        };
        for entry in self.entries.values_mut() {
            entry.outlasts &= !is_concerned(entry);
        }
    }

    /// Last data makes way, the oldest first.
    fn make_room(&mut self, bytes: usize, room: usize, now: Timestamp) -> bool {
        let Some(left_for_others) = room.checked_sub(bytes) else {
            return false;
        };
        while self.bytes > left_for_others {
            let old = self.entries.iter().filter(|(_, one)| !one.is_fresh(now));
            let Some((oldest, _)) = old.min_by_key(|(_, one)| one.held.fetched) else {
                return false;
            };
            self.remove(&oldest.clone());
        }
        true
    }

    fn remove(&mut self, key: &str) {
        self.bytes -= self.entries.remove(key).map_or(0, |entry| entry.bytes);
    }

    fn drop_unless(&mut self, is_wanted: impl Fn(&Entry) -> bool) {
        let dropped = self.entries.extract_if(|_, entry| !is_wanted(entry));
        self.bytes -= dropped.map(|(_, entry)| entry.bytes).sum::<usize>();
    }
}

fn weight(label: &Label, outcome: &Result<Packed, GraphError>) -> usize {
    let content = match outcome {
        Ok(packed) => packed.heap(),
        Err(error) => [
            error.code.as_deref(),
            error.request_id.as_deref(),
            error.message.as_deref(),
        ]
        .map(|text| block(text.map_or(0, str::len)))
        .iter()
        .sum(),
    };
    let own = [
        size_of::<Entry>(),
        label.key.capacity(),
        label.path.capacity(),
    ];
    content + own.map(block).iter().sum::<usize>()
}

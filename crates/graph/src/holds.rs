//! The paths that Graph has asked us to leave alone for a while. Refused calls count against its
//! limits too, so no request may call them early.

use std::{
    collections::HashMap,
    hash::{DefaultHasher, Hash, Hasher},
    time::Instant,
};

use parking_lot::Mutex;

use crate::{ErrorKind, GraphError, Request};

/// Past this, a user is throttled all over, and one hold stands for every path.
const MOST_PATHS: usize = 128;

struct Hold {
    until: Instant,
    kind: ErrorKind,
    status: Option<u16>,
}

/// One user's, by the hash of the path. `None` is every path.
#[derive(Default)]
pub(crate) struct Holds(Mutex<HashMap<Option<u64>, Hold>>);

impl Holds {
    pub fn note(&self, request: &Request, error: &GraphError) {
        let Some(wait) = error.retry_after.filter(|_| error.kind.is_passing()) else {
            return;
        };
        let now = Instant::now();
        let mut holds = self.0.lock();
        holds.retain(|_, hold| hold.until > now);
        let path = (holds.len() < MOST_PATHS).then(|| path_hash(request));
        let hold = holds.entry(path).or_insert(Hold {
            until: now,
            kind: error.kind,
            status: error.status,
        });
        hold.until = hold.until.max(now + wait);
    }

    /// The refusal that still stands, with what is left of its wait.
    pub fn against(&self, request: &Request) -> Option<GraphError> {
        let holds = self.0.lock();
        let hold = [Some(path_hash(request)), None]
            .iter()
            .filter_map(|path| holds.get(path))
            .max_by_key(|hold| hold.until)?;
        Some(GraphError {
            status: hold.status,
            retry_after: Some(hold.until.checked_duration_since(Instant::now())?),
            ..hold.kind.into()
        })
    }
}

fn path_hash(request: &Request) -> u64 {
    let mut hasher = DefaultHasher::new();
    request.path().hash(&mut hasher);
    hasher.finish()
}

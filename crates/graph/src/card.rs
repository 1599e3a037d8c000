//! What one card has used of its request, and whether it may go on.

use std::sync::{
    OnceLock,
    atomic::{AtomicBool, AtomicUsize, Ordering},
};

use parking_lot::Mutex;
use serde::de::DeserializeOwned;

use crate::{Charge, ErrorKind, GraphError, Json, Loader, Meter, model::Resource};

/// The most calls that one card sends, counting each item of a batch.
pub const MOST_CALLS: usize = 2000;
/// Templates charge a few bytes at a time, and the server's count is behind one lock.
const CHARGE_STEP: usize = 4096;
/// A card that has used much takes larger steps, up to this.
const LARGEST_CHARGE_STEP: usize = 64 * 1024;

pub(crate) struct CardUsage {
    calls: AtomicUsize,
    /// With how much of it is in use.
    memory: Mutex<(Charge, usize)>,
    limit_reached: OnceLock<ErrorKind>,
    is_abandoned: AtomicBool,
}

impl CardUsage {
    pub fn new(meter: &Meter) -> Self {
        Self {
            calls: AtomicUsize::new(0),
            memory: Mutex::new((meter.open_charge(), 0)),
            limit_reached: OnceLock::new(),
            is_abandoned: AtomicBool::new(false),
        }
    }

    pub fn count_call(&self) -> Result<(), ErrorKind> {
        match self.calls.fetch_add(1, Ordering::Relaxed) {
            ..MOST_CALLS => Ok(()),
            _ => Err(self.stop(ErrorKind::TooManyCalls)),
        }
    }

    fn reserve(&self, bytes: usize) -> Result<(), ErrorKind> {
        let (charge, used) = &mut *self.memory.lock();
        let missing = used.saturating_add(bytes).saturating_sub(charge.bytes());
        if missing > 0 {
            let step = (*used / 4).clamp(CHARGE_STEP, LARGEST_CHARGE_STEP);
            charge.add(missing.max(step))?;
        }
        *used += bytes;
        Ok(())
    }

    fn stop(&self, limit: ErrorKind) -> ErrorKind {
        self.limit_reached.get_or_init(|| limit);
        limit
    }

    pub fn is_abandoned(&self) -> bool {
        self.is_abandoned.load(Ordering::Relaxed)
    }
}

impl Loader {
    pub fn meter(&self) -> &Meter {
        &self.transport.meter
    }

    /// Charges for memory that the card is about to use. A refusal stops the card.
    pub fn reserve(&self, bytes: usize) -> Result<(), ErrorKind> {
        let reserved = self.card.reserve(bytes);
        reserved.map_err(|limit| self.stop(limit))
    }

    /// The limit of calls or memory that has stopped the card.
    pub fn limit_reached(&self) -> Option<ErrorKind> {
        self.card.limit_reached.get().copied()
    }

    /// Calls off what the card has asked for, as far as that has not been sent.
    pub fn abandon_card(&self) {
        self.card.is_abandoned.store(true, Ordering::Relaxed);
    }

    /// Gives back what the card reserved. Its `output` stays charged until the request ends.
    pub fn end_card(&self, output: usize) -> Result<(), ErrorKind> {
        let (charge, used) = &mut *self.card.memory.lock();
        charge.shrink_to(0);
        *used = 0;
        self.meter().keep(output).map_err(|limit| self.stop(limit))
    }

    pub(crate) fn stop(&self, limit: ErrorKind) -> ErrorKind {
        if limit.is_passing() {
            self.note_interrupted();
        }
        self.card.stop(limit)
    }

    /// The item's text was charged when it was asked for, and covers the strings in `T`.
    pub(crate) fn read<T: DeserializeOwned>(&self, item: Json) -> Result<Resource<T>, GraphError> {
        self.reserve(size_of::<T>() + size_of::<Resource<T>>())?;
        Resource::from_json(item)
    }
}

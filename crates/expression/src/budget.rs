use std::{
    fmt,
    sync::{
        OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use crate::{EvalError, Value, error::Outcome, nesting::Depths};

const MILLION: usize = 1_000_000;
const MEGABYTE: usize = 1024 * 1024;
/// Reading this much text takes about as long as one instruction.
const BYTES_READ_PER_STEP: usize = 16;
/// An entry of an object: its hash, key, value and place in the index.
const FIELD_BYTES: usize = 56;

/// The work and memory that one render may use. Nothing is given back, and once either runs out
/// every later charge fails.
#[derive(Debug)]
pub struct Budget {
    steps: Allowance,
    bytes: Allowance,
    spent: OnceLock<EvalError>,
    outer: Option<Outer>,
    pub(crate) depths: Depths,
}

/// A further limit on memory, which other budgets share. A refusal names it.
struct Outer(Box<dyn Fn(usize) -> Result<(), String> + Send + Sync>);

impl fmt::Debug for Outer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Outer")
    }
}

#[derive(Debug)]
struct Allowance {
    limit: usize,
    left: AtomicUsize,
}

impl Allowance {
    fn new(limit: usize) -> Self {
        Self {
            limit,
            left: AtomicUsize::new(limit),
        }
    }

    fn take(&self, amount: usize) -> bool {
        self.left
            .fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| {
                left.checked_sub(amount)
            })
            .is_ok()
    }
}

impl Default for Budget {
    fn default() -> Self {
        Self::new(5 * MILLION, 16 * MEGABYTE)
    }
}

impl Budget {
    pub fn new(steps: usize, bytes: usize) -> Self {
        Self {
            steps: Allowance::new(steps),
            bytes: Allowance::new(bytes),
            spent: OnceLock::new(),
            outer: None,
            depths: Depths::default(),
        }
    }

    /// Passes each charge for memory on to `outer`, whose refusal spends this budget.
    pub fn also_charging(
        self,
        outer: impl Fn(usize) -> Result<(), String> + Send + Sync + 'static,
    ) -> Self {
        Self {
            outer: Some(Outer(Box::new(outer))),
            ..self
        }
    }

    pub fn steps_left(&self) -> usize {
        self.steps.left.load(Ordering::Relaxed)
    }

    /// Charges for work that is about to be done.
    pub fn steps(&self, count: usize) -> Result<(), EvalError> {
        self.charge(&self.steps, count, |limit| match limit % MILLION {
            0 if limit > 0 => format!("{} million steps", limit / MILLION),
            _ => format!("{limit} steps"),
        })
    }

    /// Charges for memory that is about to be used.
    pub fn bytes(&self, count: usize) -> Result<(), EvalError> {
        self.charge(&self.bytes, count, |limit| match limit % MEGABYTE {
            0 if limit > 0 => format!("{} MB of values and output", limit / MEGABYTE),
            _ => format!("{limit} bytes of values and output"),
        })?;
        let outer = self.outer.as_ref().map_or(Ok(()), |outer| outer.0(count));
        outer.map_err(|limit| self.spent.get_or_init(|| EvalError::Limit(limit)).clone())
    }

    /// Charges for one pass over a text.
    pub(crate) fn read(&self, text: &str) -> Outcome<()> {
        self.steps(text.len() / BYTES_READ_PER_STEP)
    }

    /// Charges for filling places in an array.
    pub(crate) fn items(&self, count: usize) -> Outcome<()> {
        self.bytes(count.saturating_mul(size_of::<Value>()))?;
        self.steps(count)
    }

    /// Charges for adding fields to an object.
    pub(crate) fn fields(&self, count: usize) -> Outcome<()> {
        self.bytes(count.saturating_mul(FIELD_BYTES))?;
        self.steps(count)
    }

    fn charge(&self, from: &Allowance, amount: usize, name: fn(usize) -> String) -> Outcome<()> {
        if self.spent.get().is_none() && from.take(amount) {
            return Ok(());
        }
        let refusal = || {
            EvalError::Limit(format!(
                "rendering passed the limit of {}",
                name(from.limit)
            ))
        };
        Err(self.spent.get_or_init(refusal).clone())
    }
}

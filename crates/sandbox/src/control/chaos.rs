//! Makes a share of all Graph calls fail, in every way that Graph does.

use std::collections::HashMap;

use parking_lot::Mutex;
use serde::Deserialize;

use super::{ControlError, Damage, Fault};
use crate::company::Person;
use crate::random::{Dice, fingerprint};

const SCALE: usize = 1_000_000;

#[derive(Debug, Clone, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields, default)]
pub struct Chaos {
    /// Of direct calls, of whole batches and of batch items: from 0, which ends it, to 1.
    pub share: f64,
    pub seed: u64,
    /// Seconds, sent with every 429 and half of the 503s.
    pub retry_after: f64,
    /// How long a call hangs before it ends in a 504.
    pub hang_ms: u32,
}

impl Default for Chaos {
    fn default() -> Self {
        Self {
            share: 0.5,
            seed: 0,
            retry_after: 1.0,
            hang_ms: 60_000,
        }
    }
}

impl Chaos {
    fn fault(&self, dice: &mut Dice) -> Fault {
        let refusal = |status, says_when: bool| Fault {
            status: Some(status),
            retry_after: says_when.then_some(self.retry_after),
            ..Fault::default()
        };
        let damaged = |damage| Fault {
            damage: Some(damage),
            ..Fault::default()
        };
        match dice.below(7) {
            0 => refusal(429, true),
            1 => refusal(500, false),
            2 => refusal(503, dice.one_in(2)),
            3 => refusal(504, false),
            4 => Fault {
                delay_ms: Some(self.hang_ms),
                ..refusal(504, false)
            },
            5 => damaged(Damage::Cut),
            _ => damaged(Damage::Malformed),
        }
    }
}

/// The chaos in force, and how often each user has made each call.
#[derive(Default)]
pub struct ChaosMode(Mutex<Option<(Chaos, HashMap<u64, u64>)>>);

impl ChaosMode {
    pub fn set(&self, chaos: Chaos) -> Result<(), ControlError> {
        if !(0.0..=1.0).contains(&chaos.share) {
            return Err(ControlError::InvalidSetting("share", "from 0 to 1"));
        }
        if !(0.0..=3600.0).contains(&chaos.retry_after) {
            return Err(ControlError::InvalidSetting("retryAfter", "from 0 to 3600"));
        }
        *self.0.lock() = (chaos.share > 0.0).then(|| (chaos, HashMap::new()));
        Ok(())
    }

    /// A call's fate depends on the seed, the user, the target and how often it came before, and
    /// so not on what other calls happen to arrive first.
    pub fn strike(&self, target: &str, user: &Person) -> Option<Fault> {
        let mut mode = self.0.lock();
        let (chaos, counts) = mode.as_mut()?;
        let call = fingerprint(&format!("{} {target}", user.id));
        let count = counts.entry(call).or_default();
        *count += 1;
        let mut dice = Dice::new(&format!("{} {call} {count}", chaos.seed));
        let is_struck = (dice.below(SCALE) as f64) < chaos.share * SCALE as f64;
        is_struck.then(|| chaos.fault(&mut dice))
    }

    pub fn end(&self) {
        *self.0.lock() = None;
    }
}

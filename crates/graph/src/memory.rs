//! Counts the memory that requests hold, so that no person can take what the others need.

use std::{collections::HashMap, sync::Arc};

use bytes::Bytes;
use parking_lot::Mutex;

use crate::{ErrorKind, UserKey};

/// Someone whose requests hold no more than this together is served even when the server is full.
pub const ORDINARY_BYTES: usize = 8 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemoryLimits {
    pub per_request: usize,
    /// For all requests under way. One person may take half.
    pub in_all: usize,
}

impl Default for MemoryLimits {
    fn default() -> Self {
        Self {
            per_request: 96 << 20,
            in_all: 192 << 20,
        }
    }
}

/// In bytes, as charged.
#[derive(Clone, Copy, Debug, Default)]
pub struct MemoryUse {
    pub now: usize,
    /// Since the start.
    pub peak: usize,
}

pub(crate) struct Pool {
    limits: MemoryLimits,
    ledger: Mutex<Ledger>,
}

#[derive(Default)]
struct Ledger {
    total: MemoryUse,
    by_person: HashMap<Arc<UserKey>, usize>,
}

impl Pool {
    pub fn new(limits: MemoryLimits) -> Arc<Self> {
        Arc::new(Self {
            limits,
            ledger: Mutex::default(),
        })
    }

    pub fn usage(&self) -> MemoryUse {
        self.ledger.lock().total
    }

    pub fn meter(self: &Arc<Self>, user: &UserKey) -> Meter {
        Meter(Arc::new(Account {
            pool: self.clone(),
            user: Arc::new(user.clone()),
            held: Mutex::new(0),
        }))
    }

    fn take(&self, user: &Arc<UserKey>, bytes: usize) -> Result<(), ErrorKind> {
        let MemoryLimits {
            per_request,
            in_all,
        } = self.limits;
        let mut ledger = self.ledger.lock();
        let own = ledger.by_person.get(user).copied().unwrap_or(0) + bytes;
        let total = ledger.total.now + bytes;
        if own > ORDINARY_BYTES && (total > in_all || own > per_request.max(in_all / 2)) {
            return Err(ErrorKind::Busy);
        }
        ledger.by_person.insert(user.clone(), own);
        ledger.total = MemoryUse {
            now: total,
            peak: total.max(ledger.total.peak),
        };
        Ok(())
    }

    fn give_back(&self, user: &Arc<UserKey>, bytes: usize) {
        let mut ledger = self.ledger.lock();
        ledger.total.now -= bytes;
        if let Some(own) = ledger.by_person.get_mut(user) {
            *own -= bytes;
            if *own == 0 {
                ledger.by_person.remove(user);
            }
        }
    }
}

/// The memory of one request. It fails with [`ErrorKind::TooMuchData`] past the request's limit,
/// and with [`ErrorKind::Busy`] past the person's or the server's.
#[derive(Clone)]
pub struct Meter(Arc<Account>);

struct Account {
    pool: Arc<Pool>,
    user: Arc<UserKey>,
    held: Mutex<usize>,
}

impl Drop for Account {
    fn drop(&mut self) {
        self.pool.give_back(&self.user, *self.held.get_mut());
    }
}

impl Meter {
    /// Counts against nothing, for what must not be refused.
    pub(crate) fn unlimited(user: &UserKey) -> Self {
        let limits = MemoryLimits {
            per_request: usize::MAX,
            in_all: usize::MAX,
        };
        Pool::new(limits).meter(user)
    }

    pub(crate) fn user(&self) -> &UserKey {
        &self.0.user
    }

    pub fn limit(&self) -> usize {
        self.0.pool.limits.per_request
    }

    /// Charges for what lasts as long as any copy of this meter.
    pub fn keep(&self, bytes: usize) -> Result<(), ErrorKind> {
        if bytes == 0 {
            return Ok(());
        }
        let mut held = self.0.held.lock();
        if held.saturating_add(bytes) > self.limit() {
            return Err(ErrorKind::TooMuchData);
        }
        self.0.pool.take(&self.0.user, bytes)?;
        *held += bytes;
        Ok(())
    }

    /// A charge of nothing so far.
    pub fn open_charge(&self) -> Charge {
        Charge {
            meter: self.clone(),
            bytes: 0,
        }
    }

    pub fn charge(&self, bytes: usize) -> Result<Charge, ErrorKind> {
        let mut charge = self.open_charge();
        charge.add(bytes).map(|()| charge)
    }
}

/// Memory that is given back when this is dropped.
pub struct Charge {
    meter: Meter,
    bytes: usize,
}

impl Charge {
    pub fn add(&mut self, bytes: usize) -> Result<(), ErrorKind> {
        self.meter.keep(bytes)?;
        self.bytes += bytes;
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.bytes
    }

    /// Makes it last as long as its meter.
    pub fn keep(mut self) {
        self.bytes = 0;
    }

    /// Gives back all but `bytes`.
    pub fn shrink_to(&mut self, bytes: usize) {
        let spare = self.bytes.saturating_sub(bytes);
        if spare > 0 {
            let account = &self.meter.0;
            *account.held.lock() -= spare;
            account.pool.give_back(&account.user, spare);
            self.bytes = bytes;
        }
    }

    /// Lasts until the last slice of the bytes is dropped.
    pub fn covering(self, bytes: impl AsRef<[u8]> + Send + 'static) -> Bytes {
        Bytes::from_owner(Covered {
            bytes,
            _charge: self,
        })
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.shrink_to(0);
    }
}

struct Covered<B> {
    bytes: B,
    _charge: Charge,
}

impl<B: AsRef<[u8]>> AsRef<[u8]> for Covered<B> {
    fn as_ref(&self) -> &[u8] {
        self.bytes.as_ref()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const MB: usize = 1 << 20;

    fn pool(per_request: usize, in_all: usize) -> Arc<Pool> {
        Pool::new(MemoryLimits {
            per_request,
            in_all,
        })
    }

    fn meter(pool: &Arc<Pool>, name: &str) -> Meter {
        pool.meter(&UserKey {
            tenant_id: "tenant".into(),
            object_id: name.into(),
        })
    }

    #[test]
    fn a_request_gets_its_limit_and_not_a_byte_more() {
        let request = meter(&pool(10 * MB, 100 * MB), "ana");
        let all = request.charge(10 * MB).unwrap();
        assert_eq!(request.keep(1), Err(ErrorKind::TooMuchData));
        assert_eq!(request.keep(usize::MAX), Err(ErrorKind::TooMuchData));
        drop(all);
        assert_eq!(request.keep(1), Ok(()));
    }

    #[test]
    fn one_person_gets_half_of_the_server_however_many_requests_they_make() {
        let pool = pool(10 * MB, 40 * MB);
        let _held = [(); 2].map(|()| meter(&pool, "ana").charge(10 * MB).unwrap());
        assert_eq!(meter(&pool, "ana").keep(1), Err(ErrorKind::Busy));
        assert_eq!(meter(&pool, "ben").keep(10 * MB), Ok(()));
    }

    #[test]
    fn a_full_server_refuses_heavy_requests_and_serves_ordinary_ones() {
        let pool = pool(10 * MB, 20 * MB);
        let held = ["ana", "ben"].map(|name| meter(&pool, name).charge(10 * MB).unwrap());
        let ordinary = meter(&pool, "cy");
        assert_eq!(ordinary.keep(ORDINARY_BYTES), Ok(()));
        assert_eq!(meter(&pool, "cy").keep(1), Err(ErrorKind::Busy));
        drop(held);
        assert_eq!(ordinary.keep(1), Ok(()));
    }

    #[test]
    fn all_is_given_back_with_the_last_part_of_a_reply() {
        let pool = pool(MB, MB);
        let request = meter(&pool, "ana");
        request.keep(2).unwrap();
        let piece = request.charge(3).unwrap().covering("abc").slice(1..2);
        drop(request);
        assert_eq!(pool.usage().now, 5);
        drop(piece);
        assert_eq!((pool.usage().now, pool.usage().peak), (0, 5));
        assert!(pool.ledger.lock().by_person.is_empty());
    }
}

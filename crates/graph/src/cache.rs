//! What outlives one incoming request: each user's replies and their share of Graph's limits.

use std::{
    collections::HashMap,
    sync::{
        Arc, OnceLock, Weak,
        atomic::{AtomicBool, AtomicU64, Ordering},
    },
    time::Duration,
};

use moka::{ops::compute::Op, policy::EvictionPolicy};
use parking_lot::Mutex;
use tokio::sync::Semaphore;

use crate::{
    GraphOptions, UserKey,
    client::Now,
    holds::Holds,
    packed::Packed,
    photos::PhotoQueue,
    reply::{Answer, Outcome},
    user_cache::{Held, LAST_DATA_LIFE, Label, UserCache},
};

/// Outlook's limit on concurrent calls, for each app and mailbox.
pub(crate) const MAILBOX_CONCURRENCY: usize = 4;
/// No shorter than the longest `Retry-After` that is honoured.
const USER_IDLE_LIFE: Duration = Duration::from_secs(3600);
const MOST_USERS: u64 = 10_000;
/// The key, and moka's own records.
const USER_CACHE_OVERHEAD: usize = 512;

/// Apart from the replies, so that a full cache does not make us forget Graph's limits.
pub(crate) struct User {
    pub key: UserKey,
    /// Keeps out the replies that were still on their way.
    is_forgotten: AtomicBool,
    /// Counts writes, to keep out the replies that were asked for before one.
    writes: AtomicU64,
    pub mailbox: Semaphore,
    pub holds: Holds,
    pub photos: PhotoQueue,
    /// Calls under way for replies that have last data, which other requests wait for too.
    pub renewals: Mutex<HashMap<String, Answer>>,
}

impl User {
    pub fn writes(&self) -> u64 {
        self.writes.load(Ordering::SeqCst)
    }
}

#[derive(Clone, Default)]
struct Weighed {
    user_cache: Arc<Mutex<UserCache>>,
    bytes: u32,
}

/// Spares a request's hundreds of reads the search for its user's share, with their count of writes then.
#[derive(Default)]
pub(crate) struct FoundCache(OnceLock<(u64, Weak<Mutex<UserCache>>)>);

pub(crate) struct Cache {
    users: moka::sync::Cache<UserKey, Arc<User>>,
    by_user: moka::sync::Cache<UserKey, Weighed>,
    bytes_per_user: usize,
    pub now: Now,
}

impl Cache {
    pub fn new(options: &GraphOptions) -> Self {
        // One person's share that outgrew the cache would be dropped whole.
        let share = options.cache_bytes_per_user.min(options.cache_bytes / 2);
        Self {
            users: moka::sync::Cache::builder()
                .max_capacity(MOST_USERS)
                .eviction_policy(EvictionPolicy::lru())
                .time_to_idle(USER_IDLE_LIFE)
                .build(),
            by_user: moka::sync::Cache::builder()
                .max_capacity(options.cache_bytes)
                .eviction_policy(EvictionPolicy::lru())
                .weigher(|_, weighed: &Weighed| weighed.bytes)
                .time_to_idle(LAST_DATA_LIFE)
                .build(),
            bytes_per_user: share.try_into().unwrap_or(usize::MAX),
            now: options.now.clone(),
        }
    }

    pub fn user(&self, key: &UserKey) -> Arc<User> {
        self.users.get_with_by_ref(key, || {
            Arc::new(User {
                key: key.clone(),
                is_forgotten: AtomicBool::new(false),
                writes: AtomicU64::new(0),
                mailbox: Semaphore::new(MAILBOX_CONCURRENCY),
                holds: Holds::default(),
                photos: PhotoQueue::default(),
                renewals: Mutex::default(),
            })
        })
    }

    pub fn forget(&self, key: &UserKey) {
        if let Some(user) = self.users.remove(key) {
            user.is_forgotten.store(true, Ordering::SeqCst);
        }
        // Unlike `invalidate`, this waits for a `put` that has begun.
        self.by_user
            .entry_by_ref(key)
            .and_compute_with(|_| Op::Remove);
    }

    /// Drops the replies whose path has one of these segments.
    pub fn clear(&self, user: &User, segments: &[&str]) {
        user.writes.fetch_add(1, Ordering::SeqCst);
        user.renewals.lock().clear();
        // This waits for a `put` that has begun.
        let entry = self.by_user.entry_by_ref(&user.key);
        entry.and_compute_with(|known| {
            if let Some(known) = known {
                known.value().user_cache.lock().clear(segments);
            }
            Op::Nop
        });
    }

    pub fn bytes(&self) -> u64 {
        self.by_user.run_pending_tasks();
        self.by_user.weighted_size()
    }

    /// A reply that is no older than `life`.
    pub fn fresh(
        &self,
        user: &User,
        found: &FoundCache,
        key: &str,
        life: Duration,
    ) -> Option<Held<Packed>> {
        let fresh = |user_cache: &mut UserCache| user_cache.fresh(key, life, (self.now)());
        let writes = user.writes();
        // Its removal from `by_user` takes effect only later, so what outdates it is checked too.
        let is_current = |then| then == writes && !user.is_forgotten.load(Ordering::SeqCst);
        let known = found.0.get().filter(|(then, _)| is_current(*then));
        let known = known.and_then(|(_, user_cache)| user_cache.upgrade());
        known
            .and_then(|user_cache| fresh(&mut user_cache.lock()))
            .or_else(|| {
                let user_cache = self.by_user.get(&user.key)?.user_cache;
                _ = found.0.set((writes, Arc::downgrade(&user_cache)));
                fresh(&mut user_cache.lock())
            })
    }

    pub fn last_data(&self, user: &User, key: &str) -> Option<Held<Packed>> {
        self.with_user_cache(user, |user_cache| user_cache.last_data(key, (self.now)()))?
    }

    pub fn doubt(&self, user: &User, key: &str) {
        self.with_user_cache(user, |user_cache| user_cache.doubt(key));
    }

    pub fn withdraw_last_data(&self, user: &User) {
        self.with_user_cache(user, UserCache::withdraw_last_data);
    }

    fn with_user_cache<T>(&self, user: &User, act: impl FnOnce(&mut UserCache) -> T) -> Option<T> {
        let weighed = self.by_user.get(&user.key)?;
        let mut user_cache = weighed.user_cache.lock();
        Some(act(&mut user_cache))
    }

    pub fn put(&self, user: &User, label: Label, outcome: &Outcome) {
        self.put_since(user.writes(), user, label, outcome);
    }

    /// `writes` is the user's count from when the reply was asked for.
    pub fn put_since(&self, writes: u64, user: &User, label: Label, outcome: &Outcome) {
        let held = Held {
            outcome: outcome.as_ref().map(Packed::new).map_err(Clone::clone),
            fetched: (self.now)(),
        };
        let entry = self.by_user.entry_by_ref(&user.key);
        entry.and_compute_with(|known| {
            if user.is_forgotten.load(Ordering::SeqCst) || user.writes() != writes {
                return Op::Nop;
            }
            let Weighed { user_cache, .. } = known.map(moka::Entry::into_value).unwrap_or_default();
            let bytes = {
                let mut user_cache = user_cache.lock();
                user_cache.put(label, held, self.bytes_per_user);
                u32::try_from(USER_CACHE_OVERHEAD + user_cache.bytes()).unwrap_or(u32::MAX)
            };
            Op::Put(Weighed { user_cache, bytes })
        });
    }
}

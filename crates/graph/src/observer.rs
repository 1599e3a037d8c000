use std::{fmt::Debug, time::Duration};

use uuid::Uuid;

/// Ties the client to its host's logs and metrics.
pub trait Observer: Debug + Send + Sync {
    /// Asked when a loader is made. All of its round trips carry this as `client-request-id`.
    fn request_id(&self) -> Uuid {
        Uuid::new_v4()
    }

    /// There is no status if no whole reply came.
    fn round_trip(&self, _status: Option<u16>, _took: Duration) {}

    /// Graph throttled a call, alone or in a batch.
    fn throttled(&self) {}
}

#[derive(Debug)]
pub(crate) struct Unobserved;

impl Observer for Unobserved {}

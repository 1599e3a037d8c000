//! The client against a scripted Graph on loopback, and against Microsoft's example replies.
#![expect(clippy::unwrap_used, reason = "test helpers fail by panicking")]

mod batching;
mod caching;
mod challenges;
mod failures;
mod last_data;
mod memory;
mod paging;
mod photos;
mod samples;
mod schedule;
mod script;

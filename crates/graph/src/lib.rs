//! A Microsoft Graph client for rendering pages.
//!
//! One [`Graph`] serves the process. Each incoming request makes a [`Loader`], which answers from
//! the user's cache, merges duplicates and sends what is left in as few round trips as it can.
//! Replies stay [text](Json), and count against the request's [`Meter`] from their first byte.

mod batch;
mod cache;
mod card;
mod challenge;
mod client;
mod download_urls;
mod driver;
mod error;
mod freshness;
mod gather;
mod holds;
mod json;
mod json_scan;
mod known_users;
mod loader;
mod memory;
pub mod model;
mod observer;
mod packed;
mod paging;
mod path;
mod photos;
mod query;
mod queue;
mod reply;
mod request;
mod token;
mod transport;
mod user_cache;
mod write;

pub use card::MOST_CALLS;
pub use client::{Graph, GraphOptions};
pub use error::{ErrorKind, GraphError};
pub use freshness::Freshness;
pub use json::{Fields, Json, tree_size};
pub use loader::Loader;
pub use memory::{Charge, MemoryLimits, MemoryUse, Meter, ORDINARY_BYTES};
pub use observer::Observer;
pub use paging::{Page, Window};
pub use path::Path;
pub use photos::{Photo, PhotoOf, PhotoSize};
pub use query::{
    Among, Calendar, FEW_ATTENDEES, Found, MailQuery, MeetingResponse, Membership, SearchQuery,
    TaskEdit, TaskHome, USER_FIELDS, is_object_id,
};
pub use query::{Drive, IfTaken, InDrive, Insight};
pub use request::Request;
pub use token::{TokenError, TokenSource, UserKey};
pub use write::Write;

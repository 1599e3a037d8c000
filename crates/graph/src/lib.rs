//! A Microsoft Graph client for rendering pages.
//!
//! One [`Graph`] serves the process. Each incoming request makes a [`Loader`], which answers from
//! the user's cache, merges duplicates and sends what is left in as few round trips as it can.

mod batch;
mod cache;
mod challenge;
mod client;
mod driver;
mod error;
mod freshness;
mod gather;
mod holds;
mod in_hand;
mod loader;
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
mod shelf;
mod token;
mod transport;
mod write;

pub use client::{Graph, GraphOptions};
pub use error::{ErrorKind, GraphError};
pub use freshness::Freshness;
pub use loader::{Loader, MOST_CALLS};
pub use observer::Observer;
pub use paging::{Page, Window};
pub use path::Path;
pub use photos::{Photo, PhotoOf, PhotoSize};
pub use query::{
    Among, Calendar, Found, MailQuery, MeetingResponse, Membership, SearchQuery, TaskEdit,
    TaskHome, USER_FIELDS, is_object_id,
};
pub use query::{Drive, IfTaken, InDrive, Insight};
pub use request::Request;
pub use token::{TokenError, TokenSource, UserKey};
pub use write::Write;

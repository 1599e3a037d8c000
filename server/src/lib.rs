//! The Dayboard server. Each of these modules uses only those listed after it: `cli`, `router`,
//! `features`, `auth`, `http`.

pub mod auth;
pub mod cli;
pub mod features;
mod http;
pub mod router;

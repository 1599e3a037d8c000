//! Credentials, and the commands for operators and scripts.

mod clouds;
mod credentials;
mod doctor;
mod login;
mod manifest;
pub mod support;
mod troubleshooting;

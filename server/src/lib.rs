//! The Dayboard server: commands, settings, sign-in, storage and routes.

mod actions;
mod api;
mod assets;
pub mod auth;
pub mod clock;
pub mod commands;
pub mod config;
mod connector;
mod edge;
mod embed;
mod error;
pub mod flows;
mod health;
mod home;
mod icons;
pub mod logging;
mod notice;
mod pages;
mod random;
#[cfg(test)]
mod reference;
mod router;
mod saved;
mod security;
pub mod server;
mod site;
pub mod state;
pub mod storage;
mod studio;
mod text_file;

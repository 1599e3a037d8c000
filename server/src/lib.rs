//! The Dayboard server: commands, settings, sign-in, storage and routes.

mod actions;
mod api;
mod assets;
pub mod auth;
pub mod clock;
pub mod commands;
pub mod config;
mod connector;
pub mod edge;
mod embed;
pub mod error;
pub mod flows;
mod health;
mod home;
mod icons;
pub mod logging;
mod notice;
mod pages;
mod router;
pub mod saved;
pub mod security;
pub mod server;
pub mod site;
pub mod state;
pub mod storage;
mod studio;
pub mod text_file;

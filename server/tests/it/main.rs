//! The real app and a sandbox tenant, over HTTP on loopback.
#![expect(clippy::unwrap_used, reason = "test helpers fail by panicking")]

mod access;
mod api;
mod binary;
mod browser;
mod callback;
mod embed;
mod flows;
mod harness;
mod home;
mod http;
mod islands;
mod layers;
mod outages;
mod package;
mod pages;
mod postgres;
mod promises;
mod release;
mod renewal;
mod replies;
mod saved;
mod security;
mod sessions;
mod sign_in;
mod site;
mod storage;
mod studio;
mod tasks;
mod tools;
mod writes;

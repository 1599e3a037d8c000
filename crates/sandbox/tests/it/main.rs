//! Each rule of the sandbox refuses what it should, and lets the corrected request through.

#![expect(clippy::unwrap_used, reason = "a failed step should fail its test")]

mod authorize;
mod batch;
mod calendar;
mod chaos;
mod consent;
mod control;
mod credentials;
mod directory;
mod flows;
mod harness;
mod hosts;
mod mail;
mod people;
mod public_clients;
mod reference;
mod step_up;
mod tenants;
mod token;

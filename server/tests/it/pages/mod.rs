//! What signed-in people are sent, and what it costs in Graph calls.

mod assets;
mod content;
mod moves;
mod on_item;
mod privacy;
mod round_trips;
mod streaming;

use dayboard_sandbox::{LogEntry, Service};

use crate::harness::TestApp;

pub fn graph_trips(app: &TestApp) -> Vec<LogEntry> {
    let mut log = app.control.log();
    log.retain(|entry| entry.service == Service::Graph);
    log
}

/// Every piece of `text` that lies between `start` and `end`.
pub fn between<'a>(text: &'a str, start: &str, end: &str) -> Vec<&'a str> {
    text.split(start)
        .skip(1)
        .filter_map(|rest| Some(rest.split_once(end)?.0))
        .collect()
}

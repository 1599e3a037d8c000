//! Proxies, TLS, limits, stopping, logs and metrics.

mod limits;
#[cfg(unix)]
mod logs;
mod memory;
mod metrics;
mod panics;
mod proxies;
mod settings;
mod stopping;
mod support;
mod timeouts;
mod tls;

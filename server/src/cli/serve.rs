use dayboard_config::Config;
use dayboard_model::Clock;
use tokio::net::TcpListener;

use super::{logging, server};
use crate::http::assets;
use crate::router::AppState;

pub async fn run(config: Config) -> anyhow::Result<()> {
    let listener = server::bind(config.listen).await?;
    let (public, local) = (config.public_origin(), listener.local_addr()?);
    let banner = format!("Dayboard: {public} (listening on {local})");
    until_stopped(listener, config, &banner).await
}

/// Prints `banner` once requests will be answered, so that scripts can wait for it.
pub async fn until_stopped(
    listener: TcpListener,
    config: Config,
    banner: &str,
) -> anyhow::Result<()> {
    logging::start_serving(config.http.log_format)?;
    let stop = server::stop_signal()?;
    let state = AppState::new(config, Clock::system()).await?;
    if !assets::HYDRATES {
        tracing::warn!(
            "this build has no WebAssembly, so pages have no behaviour in the browser, and forms \
             and links work as plain pages; to add it, run `rustup target add \
             wasm32-unknown-unknown`, or on Debian install rustc-web, cargo-web and rust-web-src, \
             and build again"
        );
    }
    let server = server::Server::prepare(listener, state).await?;
    if let Some(address) = server.metrics_address() {
        tracing::info!("metrics are at http://{address}/metrics");
    }
    println!("{banner}");
    server.run(stop).await
}

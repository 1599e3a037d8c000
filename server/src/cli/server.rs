//! Runs the app on a socket until told to stop.

use std::net::SocketAddr;
use std::sync::atomic::Ordering;
use std::time::Duration;

use anyhow::Context;
use tokio::net::TcpListener;
use tokio::sync::oneshot;

use crate::http::listener::Listener;
use crate::http::metrics;
use crate::router;
use crate::router::AppState;

const CLEAN_UP_EVERY: Duration = Duration::from_secs(10 * 60);

pub async fn bind(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| {
        format!(
            "cannot listen on {address}; choose another address with --listen or DAYBOARD_LISTEN"
        )
    })
}

/// Serves until `stop` completes, then gives the requests under way a while to finish.
pub async fn run(
    listener: TcpListener,
    state: AppState,
    stop: impl Future<Output = ()> + Send + 'static,
) -> anyhow::Result<()> {
    Server::prepare(listener, state).await?.run(stop).await
}

/// A server that has all it needs to start.
pub struct Server {
    state: AppState,
    public: Listener,
    metrics: Option<Listener>,
}

impl Server {
    pub async fn prepare(listener: TcpListener, state: AppState) -> anyhow::Result<Self> {
        let config = &state.config.http;
        let mut public = Listener::new(listener, config.request_timeout);
        if let Some(files) = &config.tls {
            public = public.with_tls(files)?;
        }
        let identity = public.identity().into_iter();
        for warning in identity.flat_map(|identity| identity.warnings(&state.config.public_url)) {
            tracing::warn!("{warning}");
        }
        let mut metrics = None;
        if let Some(address) = config.metrics_listen {
            let socket = TcpListener::bind(address).await.with_context(|| {
                format!("cannot listen on {address}; choose another in DAYBOARD_METRICS_LISTEN")
            })?;
            metrics = Some(Listener::new(socket, config.request_timeout));
        }
        Ok(Self {
            state,
            public,
            metrics,
        })
    }

    pub fn metrics_address(&self) -> Option<SocketAddr> {
        self.metrics.as_ref()?.address().ok()
    }

    pub async fn run(self, stop: impl Future<Output = ()> + Send + 'static) -> anyhow::Result<()> {
        let state = self.state;
        let cleaning = tokio::spawn(clean_up(state.clone()));
        let watching = tokio::spawn(state.site.clone().watch());
        // Metrics stay up until the last request has ended.
        let (_stops_metrics_when_dropped, has_ended) = oneshot::channel::<()>();
        if let Some(listener) = self.metrics {
            let has_ended = async { has_ended.await.unwrap_or_default() };
            let router = metrics::router(state.http.metrics.clone(), state.graph.clone());
            tokio::spawn(listener.serve(router, has_ended));
        }

        let stop = warn_load_balancers(state.clone(), stop);
        let outcome = self.public.serve(router::build(&state), stop).await;
        cleaning.abort();
        watching.abort();
        state.storage.close().await;
        outcome.context("the server stopped")
    }
}

/// After `stop`, fails `/readyz` for a while in which everything else is still answered.
async fn warn_load_balancers(state: AppState, stop: impl Future<Output = ()>) {
    stop.await;
    state.http.is_stopping.store(true, Ordering::Relaxed);
    tracing::info!("stopping");
    tokio::time::sleep(state.config.http.shutdown_delay).await;
}

async fn clean_up(state: AppState) {
    loop {
        if let Err(error) = state.remove_expired().await {
            tracing::warn!(%error, "cannot remove expired sessions");
        }
        tokio::time::sleep(CLEAN_UP_EVERY).await;
    }
}

/// Completes on Ctrl-C or SIGTERM. Both are caught from this call on, not from the first poll.
#[cfg(unix)]
pub fn stop_signal() -> std::io::Result<impl Future<Output = ()> + Send + 'static> {
    use tokio::signal::unix::{SignalKind, signal};

    let mut interrupt = signal(SignalKind::interrupt())?;
    let mut terminate = signal(SignalKind::terminate())?;
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

/// Completes on Ctrl-C.
#[cfg(windows)]
pub fn stop_signal() -> std::io::Result<impl Future<Output = ()> + Send + 'static> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move {
        interrupt.recv().await;
    })
}

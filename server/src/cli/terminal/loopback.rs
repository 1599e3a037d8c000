//! Receives the browser's return from Entra, on this machine only.

use std::net::Ipv4Addr;
use std::time::Duration;

use anyhow::Context;
use axum::Router;
use axum::extract::Query;
use axum::http::{StatusCode, header};
use axum::routing::get;
use dayboard_config::LOOPBACK_REDIRECT_URI;
use serde::Deserialize;
use tokio::net::TcpListener;
use tokio::sync::{mpsc, oneshot};
use tokio::time::timeout;
use url::Url;

const PATIENCE: Duration = Duration::from_secs(10 * 60);
/// Browsers keep spare connections open, which would hold up the exit.
const CLOSING_TIME: Duration = Duration::from_secs(1);

const SIGNED_IN: &str = "You are signed in to Dayboard in the terminal. You can close this tab.";
const FAILED: &str = "The sign-in failed. The terminal says why.";
const STRAY: &str = "This is not the sign-in that the terminal is waiting for.";

#[derive(Deserialize)]
pub struct Callback {
    state: Option<String>,
    pub code: Option<String>,
    pub error: Option<String>,
    pub error_description: Option<String>,
}

pub struct Loopback(TcpListener);

impl Loopback {
    pub async fn bind() -> anyhow::Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await;
        let listener = listener.context("cannot listen on 127.0.0.1; use --device-code")?;
        Ok(Self(listener))
    }

    pub fn redirect_uri(&self) -> anyhow::Result<Url> {
        let port = self.0.local_addr()?.port();
        Ok(format!("{LOOPBACK_REDIRECT_URI}:{port}").parse()?)
    }

    /// Waits for the callback that carries `state`, and tells the browser how `finish` went.
    pub async fn receive<T>(
        self,
        state: &str,
        finish: impl AsyncFnOnce(Callback) -> anyhow::Result<T>,
    ) -> anyhow::Result<T> {
        let (arrivals, mut arrived) = mpsc::channel(1);
        let state = state.to_owned();
        let answer = move |Query(callback): Query<Callback>| async move {
            let (tell, told) = oneshot::channel();
            if callback.state == Some(state) {
                // If the terminal has stopped waiting, `tell` is dropped, which says so below.
                drop(arrivals.send((callback, tell)).await);
            } else {
                drop(tell);
            }
            let (status, text) = told.await.unwrap_or((StatusCode::BAD_REQUEST, STRAY));
            (status, [(header::CACHE_CONTROL, "no-store")], text)
        };
        let (stop, stopped) = oneshot::channel::<()>();
        let server = axum::serve(self.0, Router::new().route("/", get(answer)))
            .with_graceful_shutdown(async { drop(stopped.await) });
        let server = tokio::spawn(server.into_future());

        let arrival = timeout(PATIENCE, arrived.recv()).await.ok().flatten();
        let (callback, tell) = arrival.context(
            "The browser did not come back within ten minutes. If it runs on another machine, \
             use `dayboard login --device-code`.",
        )?;
        let outcome = finish(callback).await;
        let page = match outcome {
            Ok(_) => (StatusCode::OK, SIGNED_IN),
            Err(_) => (StatusCode::BAD_REQUEST, FAILED),
        };
        // The outcome stands even if the tab has been closed.
        tell.send(page).unwrap_or_default();
        drop((stop, arrived));
        drop(timeout(CLOSING_TIME, server).await);
        outcome
    }
}

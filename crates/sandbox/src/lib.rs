//! A strict stand-in for Entra ID and Microsoft Graph, with a fictional company in it.
//!
//! It shares no code with Dayboard's clients, so that it can disagree with them. The manual is
//! `crates/sandbox/README.md`.
//!
//! ```
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), dayboard_sandbox::StartError> {
//! use dayboard_sandbox::{Options, Sandbox};
//!
//! let sandbox = Sandbox::start(Options {
//!     redirect_uris: vec!["http://127.0.0.1:3000/auth/callback".into()],
//!     ..Options::default()
//! })
//! .await?;
//! assert!(sandbox.authority_host().starts_with("http://127.0.0.1:"));
//! # Ok(())
//! # }
//! ```

mod company;
mod control;
mod entra;
mod fixtures;
mod flows;
mod graph;
mod hosts;
mod http;
mod random;
mod server;
mod tenant;

use std::io;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::Arc;

use jiff::Timestamp;
use tokio::net::TcpListener;
use tokio::sync::watch;

pub use company::{StaffError, set_staff};
pub use control::{
    BatchItem, Chaos, Control, ControlError, Damage, Fault, FlowCall, FlowPatch, LogEntry, Service,
    Settings, SettingsPatch, StepUp, StrayRequest, TaskChange,
};
pub use entra::Api;
pub use fixtures::*;
use server::Site;
use tenant::Tenant;

/// How to start a [`Sandbox`].
#[derive(Debug, Clone)]
pub struct Options {
    /// A loopback address. Port 0 picks a free one.
    pub listen: SocketAddr,
    /// The app's registered Web URIs, valid as `redirect_uri` and `post_logout_redirect_uri`.
    pub redirect_uris: Vec<String>,
    /// The moment that mail and calendars are arranged around; by default, the start.
    /// Tokens do not use it.
    pub now: Option<Timestamp>,
    /// Graph scopes that have admin consent beside the usual ones, after a reset too.
    pub also_consented: Vec<String>,
    /// The origin of a proxy in front of Graph. Scopes and links then name it, and not the sandbox.
    pub graph_origin: Option<String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            listen: (Ipv4Addr::LOCALHOST, 0).into(),
            redirect_uris: Vec::new(),
            now: None,
            also_consented: Vec::new(),
            graph_origin: None,
        }
    }
}

/// Why a [`Sandbox`] did not start.
#[derive(Debug, thiserror::Error)]
pub enum StartError {
    #[error(
        "the sandbox lets anyone sign in, so it listens on loopback only, not on {0}; use 127.0.0.1"
    )]
    NotLoopback(SocketAddr),
    #[error("the redirect URI {uri:?} cannot be registered: {reason}")]
    RedirectUri { uri: String, reason: &'static str },
    #[error("the sandbox cannot listen on {address}: {source}")]
    Listen {
        address: SocketAddr,
        source: io::Error,
    },
    #[error("the sandbox could not generate its signing keys")]
    Keys,
}

/// A running tenant. It stops serving when dropped.
pub struct Sandbox {
    tenant: Arc<Tenant>,
    _stop_on_drop: watch::Sender<()>,
}

impl Sandbox {
    /// Starts serving on the current Tokio runtime.
    pub async fn start(options: Options) -> Result<Sandbox, StartError> {
        let address = options.listen;
        if !address.ip().is_loopback() {
            return Err(StartError::NotLoopback(address));
        }
        for uri in &options.redirect_uris {
            entra::check_registrable(uri).map_err(|reason| StartError::RedirectUri {
                uri: uri.clone(),
                reason,
            })?;
        }
        let (listener, origin) = listen(address).await?;
        let any_port = SocketAddr::new(address.ip(), 0);
        let (trigger_listener, triggers) = listen(any_port).await?;
        let (dataverse_listener, dataverse) = listen(any_port).await?;
        let (unlisted_listener, unlisted) = listen(any_port).await?;
        let flows = flows::Flows::new(flows::Origins {
            triggers,
            dataverse,
            unlisted,
        });
        let keys = tokio::task::spawn_blocking(entra::KeyRing::new).await;
        let keys = keys.ok().flatten().ok_or(StartError::Keys)?;

        let anchor = options.now.unwrap_or_else(Timestamp::now);
        let mut tenant = Tenant::new(origin, options.redirect_uris, anchor, keys, flows);
        tenant.also_consented = options.also_consented;
        if let Some(origin) = options.graph_origin {
            tenant.graph_origin = origin;
        }
        tenant.reset_settings();
        let tenant = Arc::new(tenant);
        let (stop, stopped) = watch::channel(());
        for (site, listener) in [
            (Site::Main, listener),
            (Site::Triggers, trigger_listener),
            (Site::Dataverse, dataverse_listener),
            (Site::Unlisted, unlisted_listener),
        ] {
            tokio::spawn(server::serve(
                site,
                listener,
                tenant.clone(),
                stopped.clone(),
            ));
        }
        Ok(Sandbox {
            tenant,
            _stop_on_drop: stop,
        })
    }

    /// The origin to use as `AZURE_AUTHORITY_HOST`.
    pub fn authority_host(&self) -> String {
        self.tenant.origin.clone()
    }

    /// The origin to use as `DAYBOARD_GRAPH_URL`. Graph is under `/v1.0`.
    pub fn graph_url(&self) -> String {
        self.tenant.graph_origin.clone()
    }

    /// Dayboard's settings for the sandbox's flows, as TOML.
    pub fn flow_config(&self) -> String {
        flows::config(&self.tenant)
    }

    /// The origin to use as `DAYBOARD_DATAVERSE_URL`.
    pub fn dataverse_url(&self) -> String {
        self.tenant.flows.origins.dataverse.clone()
    }

    /// The stand-in hosts, which frame the Dayboard at the origin `dayboard`. Serve them over TLS,
    /// on loopback, as another site than it.
    pub fn hosts(&self, dayboard: &str) -> axum::Router {
        hosts::router(self.tenant.clone(), dayboard.to_owned())
    }

    /// The in-process twin of the HTTP control API.
    pub fn control(&self) -> Control {
        Control::new(self.tenant.clone())
    }
}

/// A listener and its origin.
async fn listen(address: SocketAddr) -> Result<(TcpListener, String), StartError> {
    let cannot_listen = |source| StartError::Listen { address, source };
    let listener = TcpListener::bind(address).await.map_err(cannot_listen)?;
    let origin = format!("http://{}", listener.local_addr().map_err(cannot_listen)?);
    Ok((listener, origin))
}

impl std::fmt::Debug for Sandbox {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter
            .debug_tuple("Sandbox")
            .field(&self.tenant.origin)
            .finish()
    }
}

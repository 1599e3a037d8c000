//! Serves any router on a socket, over HTTP/1.1 and HTTP/2, with or without TLS.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use axum::Router;
use axum_server::accept::NoDelayAcceptor;
use axum_server::tls_rustls::{RustlsAcceptor, RustlsConfig};
use axum_server::{Handle, Server};
use dayboard_config::{TlsError, TlsFiles, TlsIdentity};
use tokio::net::TcpListener;
use tokio::task::JoinSet;

use super::tls;

/// Longer than a round trip to Graph may take.
const SHUTDOWN_GRACE: Duration = Duration::from_secs(20);

pub struct Listener {
    socket: TcpListener,
    tls: Option<(TlsFiles, TlsIdentity)>,
    patience: Duration,
}

impl Listener {
    /// `patience` is how long a connection may take to send a request's headers, or stay idle.
    pub fn new(socket: TcpListener, patience: Duration) -> Self {
        Self {
            socket,
            tls: None,
            patience,
        }
    }

    /// Speaks only TLS, and follows renewals of the files.
    pub fn with_tls(mut self, files: &TlsFiles) -> Result<Self, TlsError> {
        self.tls = Some((files.clone(), files.load()?));
        Ok(self)
    }

    pub fn identity(&self) -> Option<&TlsIdentity> {
        self.tls.as_ref().map(|(_, identity)| identity)
    }

    pub fn address(&self) -> io::Result<SocketAddr> {
        self.socket.local_addr()
    }

    /// Accepts until `stop` completes, then gives the requests under way a while to finish.
    pub async fn serve(
        self,
        router: Router,
        stop: impl Future<Output = ()> + Send + 'static,
    ) -> io::Result<()> {
        let handle = Handle::new();
        let mut server = Server::<SocketAddr>::from_listener(self.socket)
            .handle(handle.clone())
            // hyper's own timer starts only once the protocol is known.
            .first_request_timeout(self.patience)
            .accept_error_handler(|peer, error| match peer {
                Some(_) => tracing::debug!(%error, "a connection ended in its handshake"),
                None => tracing::warn!(%error, "cannot accept a connection"),
            });
        let http = server.http_builder();
        http.http1().header_read_timeout(self.patience);
        http.http2().keep_alive_interval(self.patience);

        let mut helpers = JoinSet::new();
        helpers.spawn(async move {
            stop.await;
            handle.graceful_shutdown(None);
            tokio::time::sleep(SHUTDOWN_GRACE).await;
            tracing::warn!("stopping with requests still under way");
            handle.shutdown();
        });
        let service = router.into_make_service_with_connect_info::<SocketAddr>();
        // Pages stream in small pieces, which Nagle's algorithm would hold back.
        let plain = NoDelayAcceptor::new();
        match self.tls {
            None => server.acceptor(plain).serve(service).await,
            Some((files, identity)) => {
                let served = RustlsConfig::from_config(identity.server.clone());
                helpers.spawn(tls::follow(files, identity, served.clone()));
                let secure = RustlsAcceptor::new(served).acceptor(plain);
                server.acceptor(secure).serve(service).await
            }
        }
    }
}

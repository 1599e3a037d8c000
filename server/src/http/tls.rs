//! Follows renewals of the TLS certificate.

use std::time::Duration;

use axum_server::tls_rustls::RustlsConfig;
use dayboard_config::{TlsFiles, TlsIdentity};

const LOOK_EVERY: Duration = Duration::from_secs(2);

/// Gives new connections what the files hold now. Goes by content, since renewals often swap
/// links, and keeps the last good pair while only one file has been replaced.
pub(super) async fn follow(files: TlsFiles, mut current: TlsIdentity, served: RustlsConfig) {
    let mut reported = None;
    loop {
        tokio::time::sleep(LOOK_EVERY).await;
        let files = files.clone();
        let Ok(loaded) = tokio::task::spawn_blocking(move || files.load()).await else {
            continue;
        };
        match loaded {
            Ok(renewed) => {
                reported = None;
                if renewed.chain != current.chain {
                    served.reload_from_config(renewed.server.clone());
                    tracing::info!(expires = %renewed.expires, "serving a new TLS certificate");
                    current = renewed;
                }
            }
            Err(fault) if reported.as_ref() == Some(&fault) => {}
            Err(fault) => {
                tracing::warn!("keeping the previous TLS certificate: {fault}");
                reported = Some(fault);
            }
        }
    }
}

//! What `demo --hosts` adds: TLS, and the stand-in hosts on another site than Dayboard.

use std::fs;
use std::net::{IpAddr, Ipv4Addr, Ipv6Addr, SocketAddr};
use std::time::Duration;

use anyhow::{Context, ensure};
use dayboard_config::{TlsFiles, setting};
use dayboard_sandbox::Sandbox;
use tempfile::TempDir;
use url::Url;

use super::server;
use crate::http::listener::Listener;

const PATIENCE: Duration = Duration::from_secs(60);

/// Browsers count `localhost` and `127.0.0.1` as two sites, so no name has to be set up.
pub fn public_url(dayboard: SocketAddr) -> anyhow::Result<Url> {
    let localhost: [IpAddr; 2] = [Ipv4Addr::LOCALHOST.into(), Ipv6Addr::LOCALHOST.into()];
    let port = dayboard.port();
    ensure!(
        localhost.contains(&dayboard.ip()),
        "with --hosts the demo is opened as localhost, which does not lead to {}; use --listen \
         127.0.0.1:{port}",
        dayboard.ip()
    );
    Ok(Url::parse(&format!("https://localhost:{port}"))?)
}

pub struct StandInHosts {
    pub origin: String,
    tls: TlsFiles,
    _removed_on_drop: TempDir,
}

impl StandInHosts {
    /// Serves them until the process ends.
    pub async fn start(sandbox: &Sandbox, public_url: &Url) -> anyhow::Result<Self> {
        let folder = TempDir::with_prefix("dayboard-demo-tls-")
            .context("cannot make a temporary folder for the demo's certificate")?;
        let tls = TlsFiles {
            certificate: folder.path().join("certificate.pem"),
            key: folder.path().join("key.pem"),
        };
        let made = rcgen::generate_simple_self_signed(["localhost".into(), "127.0.0.1".into()])?;
        fs::write(&tls.certificate, made.cert.pem())?;
        fs::write(&tls.key, made.signing_key.serialize_pem())?;

        let socket = server::bind((Ipv4Addr::LOCALHOST, 0).into()).await?;
        let listener = Listener::new(socket, PATIENCE).with_tls(&tls)?;
        let origin = format!("https://{}", listener.address()?);
        let pages = sandbox.hosts(&public_url.origin().ascii_serialization());
        tokio::spawn(listener.serve(pages, std::future::pending()));
        Ok(Self {
            origin,
            tls,
            _removed_on_drop: folder,
        })
    }

    /// The environment that lets these hosts, and no others, frame Dayboard.
    pub fn settings(&self) -> [(String, String); 7] {
        let (origin, TlsFiles { certificate, key }) = (&self.origin, &self.tls);
        [
            (
                setting::TLS_CERTIFICATE_PATH,
                certificate.display().to_string(),
            ),
            (setting::TLS_KEY_PATH, key.display().to_string()),
            (
                setting::EMBED_HOSTS,
                "teams,office,outlook,power-apps".into(),
            ),
            (setting::TEAMS_ORIGINS, origin.clone()),
            (setting::OFFICE_ORIGINS, origin.clone()),
            (setting::POWER_APPS_ORIGINS, origin.clone()),
            (setting::OFFICE_SCRIPT_URL, format!("{origin}/office.js")),
        ]
        .map(|(setting, value)| (setting.variable.to_owned(), value))
    }
}

//! A certificate and its key, from PEM files that may be renewed while the server runs.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use dayboard_entra::Certificate;
use jiff::Timestamp;
use rustls::pki_types::pem::{self, PemObject};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, ServerName};
use rustls::server::ParsedCertificate;
use rustls::{InconsistentKeys, ServerConfig};
use url::Url;

use crate::text_file;

/// The two may be one file.
#[derive(Clone, Debug)]
pub struct TlsFiles {
    /// The server's certificate, then its intermediates.
    pub certificate: PathBuf,
    pub key: PathBuf,
}

/// Each text completes the sentence "FILE …".
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TlsError {
    #[error("the TLS certificate file {0}")]
    Certificate(String),
    #[error("the TLS key file {0}")]
    Key(String),
}

/// What the files held when they were read.
pub struct TlsIdentity {
    pub chain: Vec<CertificateDer<'static>>,
    pub expires: Timestamp,
    pub server: Arc<ServerConfig>,
}

impl TlsFiles {
    pub fn load(&self) -> Result<TlsIdentity, TlsError> {
        let chain = read_chain(&self.certificate).map_err(TlsError::Certificate)?;
        let damaged = || TlsError::Certificate("holds a damaged certificate".into());
        let expires = Certificate::expiry_of(&chain[0]).ok_or_else(damaged)?;
        let key = read_key(&self.key).map_err(TlsError::Key)?;

        let provider = Arc::new(rustls::crypto::aws_lc_rs::default_provider());
        let server = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .and_then(|builder| {
                let builder = builder.with_no_client_auth();
                builder.with_single_cert(chain.clone(), key)
            });
        let mut server = server.map_err(|error| {
            match error {
            rustls::Error::InconsistentKeys(InconsistentKeys::KeyMismatch) => TlsError::Key(
                "holds a key that does not belong to the first certificate in the chain".into(),
            ),
            rustls::Error::InvalidCertificate(_) => TlsError::Certificate(
                "holds a certificate that is damaged, or is not X.509 version 3".into(),
            ),
            _ => TlsError::Key(
                "holds a key that is damaged, or is not ECDSA, Ed25519, or RSA of 2048 bits or more"
                    .into(),
            ),
        }
        })?;
        server.alpn_protocols = vec![b"h2".into(), b"http/1.1".into()];
        Ok(TlsIdentity {
            chain,
            expires,
            server: Arc::new(server),
        })
    }
}

impl TlsIdentity {
    /// Why a browser would refuse it. These stop nothing, since a proxy in front may not mind.
    pub fn warnings(&self, public_url: &Url) -> Vec<String> {
        let host = public_url.host_str().unwrap_or_default();
        let name = ServerName::try_from(host.trim_matches(['[', ']'])).ok();
        let parsed = ParsedCertificate::try_from(&self.chain[0]).ok();
        let is_named = parsed.zip(name).is_some_and(|(certificate, name)| {
            rustls::client::verify_server_name(&certificate, &name).is_ok()
        });
        let mut warnings = Vec::new();
        if !is_named {
            warnings.push(format!(
                "The TLS certificate does not name {host}, so browsers will refuse it. Get one \
                 with that name among its subject alternative names."
            ));
        }
        if self.expires < Timestamp::now() {
            let day = self.expires.strftime("%F");
            warnings.push(format!("The TLS certificate expired on {day}. Renew it."));
        }
        warnings
    }
}

fn read_pem(path: &Path) -> Result<String, String> {
    let bytes = std::fs::read(path).map_err(|error| format!("cannot be read: {error}"))?;
    Certificate::refuse_binary(&bytes).map_err(|fault| fault.to_string())?;
    Ok(text_file::decode(&bytes).ok_or("is not text")?.text)
}

/// Never empty.
fn read_chain(path: &Path) -> Result<Vec<CertificateDer<'static>>, String> {
    let text = read_pem(path)?;
    let chain: Result<Vec<_>, _> = CertificateDer::pem_slice_iter(text.as_bytes()).collect();
    match chain {
        Ok(chain) if chain.is_empty() => Err("holds no certificate".into()),
        Ok(chain) => Ok(chain),
        Err(_) => Err("is cut short or damaged".into()),
    }
}

fn read_key(path: &Path) -> Result<PrivateKeyDer<'static>, String> {
    let text = read_pem(path)?;
    if text.contains("BEGIN ENCRYPTED") || text.contains("Proc-Type: 4,ENCRYPTED") {
        return Err(dayboard_entra::CertificateError::EncryptedKey.to_string());
    }
    // The library's own errors quote the file.
    PrivateKeyDer::from_pem_slice(text.as_bytes()).map_err(|error| match error {
        pem::Error::NoItemsFound => "holds no private key".into(),
        _ => "is cut short or damaged".into(),
    })
}

//! A certificate with its private key, and the client assertions that it signs.

use std::fmt;
use std::sync::Arc;

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, SHA256, digest};
use aws_lc_rs::rand::SystemRandom;
use aws_lc_rs::rsa::KeyPair;
use aws_lc_rs::signature::{KeyPair as _, RSA_PSS_SHA256};
use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD};
use jiff::Timestamp;
use serde_json::json;
use uuid::Uuid;

use crate::{Error, x509};

const ASSERTION_SECONDS: i64 = 600;
const DER_SEQUENCE: u8 = 0x30;

#[derive(Clone)]
pub struct Certificate {
    pub not_before: Timestamp,
    pub not_after: Timestamp,
    der: Vec<u8>,
    key: Arc<KeyPair>,
}

/// Each completes the sentence "The file …".
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum CertificateError {
    #[error(
        "is PFX or DER, not PEM; convert a PFX with `openssl pkcs12 -in app.pfx -out app.pem -nodes`"
    )]
    Binary,
    #[error("holds an encrypted key; put the output of `openssl pkey -in FILE` in its place")]
    EncryptedKey,
    #[error("holds no private key")]
    NoKey,
    #[error("holds no certificate")]
    NoCertificate,
    #[error("holds a key that is damaged, or is not RSA with 2048 to 8192 bits")]
    UnusableKey,
    #[error("holds a damaged certificate")]
    DamagedCertificate,
    #[error("holds a key that does not belong to its certificate")]
    Mismatch,
}

impl Certificate {
    /// Reads a PKCS#8 or PKCS#1 key and its certificate, in any order, among any others of a chain.
    pub fn from_pem(pem: &str) -> Result<Self, CertificateError> {
        let key = private_key(pem)?;
        let mut fault = CertificateError::NoCertificate;
        for body in blocks(pem, "CERTIFICATE") {
            let der = decode(body).ok_or(CertificateError::DamagedCertificate)?;
            let fields = x509::fields(&der).ok_or(CertificateError::DamagedCertificate)?;
            if fields.public_key == key.public_key().as_ref() {
                let (not_before, not_after) = (fields.not_before, fields.not_after);
                return Ok(Self {
                    not_before,
                    not_after,
                    der,
                    key: Arc::new(key),
                });
            }
            fault = CertificateError::Mismatch;
        }
        Err(fault)
    }

    /// When any certificate ends. `None` if it is damaged.
    pub fn expiry_of(der: &[u8]) -> Option<Timestamp> {
        Some(x509::fields(der)?.not_after)
    }

    /// Tells a PFX or DER file from text, before anything tries to decode it as text.
    pub fn refuse_binary(file: &[u8]) -> Result<(), CertificateError> {
        match file {
            [DER_SEQUENCE, 0x80..=0x84, ..] => Err(CertificateError::Binary),
            _ => Ok(()),
        }
    }

    /// SHA-1 in hexadecimal, as the admin centre lists certificates.
    pub fn thumbprint(&self) -> String {
        let hash = digest(&SHA1_FOR_LEGACY_USE_ONLY, &self.der);
        let digits = hash.as_ref().iter().map(|byte| format!("{byte:02X}"));
        digits.collect()
    }

    pub(crate) fn assertion(
        &self,
        client_id: &str,
        endpoint: &str,
        now: Timestamp,
    ) -> Result<String, Error> {
        let thumbprint = URL_SAFE_NO_PAD.encode(digest(&SHA256, &self.der));
        let header = json!({ "alg": "PS256", "typ": "JWT", "x5t#S256": thumbprint });
        let now = now.as_second();
        let claims = json!({
            "aud": endpoint, "iss": client_id, "sub": client_id, "jti": Uuid::new_v4(),
            "nbf": now, "iat": now, "exp": now + ASSERTION_SECONDS,
        });
        let message = [header, claims]
            .map(|part| URL_SAFE_NO_PAD.encode(part.to_string()))
            .join(".");

        let (random, mut signature) = (SystemRandom::new(), vec![0; self.key.public_modulus_len()]);
        self.key
            .sign(&RSA_PSS_SHA256, &random, message.as_bytes(), &mut signature)
            .map_err(|_| Error::Credential("the certificate's key cannot sign".into()))?;
        Ok(format!("{message}.{}", URL_SAFE_NO_PAD.encode(signature)))
    }
}

impl fmt::Debug for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Certificate({})", self.thumbprint())
    }
}

fn private_key(pem: &str) -> Result<KeyPair, CertificateError> {
    let first = |label| blocks(pem, label).next();
    let key = if let Some(body) = first("PRIVATE KEY") {
        decode(body).and_then(|der| KeyPair::from_pkcs8(&der).ok())
    } else if first("ENCRYPTED PRIVATE KEY").is_some() || pem.contains("4,ENCRYPTED") {
        return Err(CertificateError::EncryptedKey);
    } else if let Some(body) = first("RSA PRIVATE KEY") {
        decode(body).and_then(|der| KeyPair::from_der(&der).ok())
    } else if pem.contains("PRIVATE KEY-----") {
        None
    } else {
        return Err(CertificateError::NoKey);
    };
    key.ok_or(CertificateError::UnusableKey)
}

fn blocks<'a>(pem: &'a str, label: &'a str) -> impl Iterator<Item = &'a str> {
    pem.split("-----BEGIN ").skip(1).filter_map(move |block| {
        let rest = block.strip_prefix(label)?.strip_prefix("-----")?;
        rest.split("-----END ").next()
    })
}

fn decode(body: &str) -> Option<Vec<u8>> {
    let text: String = body.split_whitespace().collect();
    STANDARD.decode(text).ok()
}

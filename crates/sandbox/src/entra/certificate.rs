//! The certificates uploaded to the app registration.

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, SHA256, digest};
use aws_lc_rs::signature::{
    RSA_PKCS1_2048_8192_SHA256, RSA_PSS_2048_8192_SHA256, UnparsedPublicKey,
};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use yasna::{ASN1Result, BERReader, Tag};

use super::jwt::Jwt;

const RSA_ENCRYPTION: [u64; 7] = [1, 2, 840, 113549, 1, 1, 1];

pub struct Certificate {
    sha1_thumbprint: String,
    sha256_thumbprint: String,
    public_key: Vec<u8>,
}

impl Certificate {
    pub fn parse(der: &[u8]) -> Option<Self> {
        Some(Self {
            sha1_thumbprint: URL_SAFE_NO_PAD.encode(digest(&SHA1_FOR_LEGACY_USE_ONLY, der)),
            sha256_thumbprint: URL_SAFE_NO_PAD.encode(digest(&SHA256, der)),
            public_key: rsa_public_key(der)?,
        })
    }

    /// Whether the header names this certificate, and its key made the signature.
    pub(super) fn signed(&self, jwt: &Jwt) -> bool {
        let header = &jwt.header;
        let algorithm = match header["alg"].as_str() {
            Some("PS256") if header["x5t#S256"] == self.sha256_thumbprint => {
                &RSA_PSS_2048_8192_SHA256
            }
            Some("RS256") if header["x5t"] == self.sha1_thumbprint => &RSA_PKCS1_2048_8192_SHA256,
            _ => return false,
        };
        UnparsedPublicKey::new(algorithm, &self.public_key)
            .verify(jwt.signed.as_bytes(), &jwt.signature)
            .is_ok()
    }
}

/// Walks to `subjectPublicKey` (RFC 5280, section 4.1).
fn rsa_public_key(der: &[u8]) -> Option<Vec<u8>> {
    let fields = elements(elements(der)?.first()?)?;
    // Counting from the serial number skips the optional version.
    let mut fields = fields
        .iter()
        .skip_while(|field| yasna::parse_der(field, is_version) == Ok(true));
    let [algorithm, key] = elements(fields.nth(5)?)?.try_into().ok()?;
    let algorithm = yasna::parse_der(elements(&algorithm)?.first()?, |id| id.read_oid()).ok()?;
    let (key, _bits) = yasna::parse_der(&key, |bits| bits.read_bitvec_bytes()).ok()?;
    (algorithm.components() == &RSA_ENCRYPTION).then_some(key)
}

fn is_version(field: BERReader) -> ASN1Result<bool> {
    Ok(field.read_tagged_der()?.tag() == Tag::context(0))
}

fn elements(sequence: &[u8]) -> Option<Vec<Vec<u8>>> {
    yasna::parse_der(sequence, |all| {
        all.collect_sequence_of(|one| one.read_der())
    })
    .ok()
}

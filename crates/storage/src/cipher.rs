use std::fmt;
use std::sync::Arc;

use aws_lc_rs::aead::{AES_256_GCM_SIV, Aad, LessSafeKey, NONCE_LEN, Nonce, UnboundKey};
use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};
use secrecy::{ExposeSecret, SecretString};
use serde::Serialize;
use serde::de::DeserializeOwned;

/// Encrypts values so that they can be neither read, changed nor moved to another owner.
///
/// GCM-SIV, because anyone can have sign-in cookies sealed without limit, and plain GCM fails
/// badly once two random nonces meet.
#[derive(Clone)]
pub struct Cipher {
    key: Arc<LessSafeKey>,
    /// Opens, and never seals.
    fallback: Option<Arc<LessSafeKey>>,
}

impl Cipher {
    /// The key depends on the app too, so that a session made in the demo opens nothing when
    /// the same data folder later serves a real tenant.
    pub fn new(secret_key: &SecretString, client_id: &str) -> anyhow::Result<Self> {
        let key: UnboundKey = Salt::new(HKDF_SHA256, b"dayboard storage 1")
            .extract(secret_key.expose_secret().as_bytes())
            .expand(&[client_id.as_bytes()], &AES_256_GCM_SIV)?
            .into();
        Ok(Self {
            key: Arc::new(LessSafeKey::new(key)),
            fallback: None,
        })
    }

    /// Also opens what `other` has sealed.
    pub fn falling_back_on(self, other: Self) -> Self {
        Self {
            fallback: Some(other.key),
            ..self
        }
    }

    /// `context` says what the value is and whose. The same must be given to open it.
    pub fn seal(&self, context: &[&str], value: &impl Serialize) -> anyhow::Result<Vec<u8>> {
        self.seal_bytes(context, serde_json::to_vec(value)?)
    }

    pub fn seal_bytes(&self, context: &[&str], mut body: Vec<u8>) -> anyhow::Result<Vec<u8>> {
        let mut nonce = [0; NONCE_LEN];
        aws_lc_rs::rand::fill(&mut nonce)?;
        let unique = Nonce::assume_unique_for_key(nonce);
        self.key
            .seal_in_place_append_tag(unique, bound_to(context), &mut body)?;
        Ok([&nonce[..], &body].concat())
    }

    /// `None` if the value was damaged, or sealed with another key or context.
    pub fn open<T: DeserializeOwned>(&self, context: &[&str], sealed: &[u8]) -> Option<T> {
        serde_json::from_slice(&self.open_bytes(context, sealed)?).ok()
    }

    pub fn open_bytes(&self, context: &[&str], sealed: &[u8]) -> Option<Vec<u8>> {
        open_with(&self.key, context, sealed)
            .or_else(|| open_with(self.fallback.as_ref()?, context, sealed))
    }

    pub fn is_under_current_key(&self, context: &[&str], sealed: &[u8]) -> bool {
        open_with(&self.key, context, sealed).is_some()
    }
}

fn open_with(key: &LessSafeKey, context: &[&str], sealed: &[u8]) -> Option<Vec<u8>> {
    let (nonce, body) = sealed.split_first_chunk::<NONCE_LEN>()?;
    let (nonce, mut body) = (Nonce::assume_unique_for_key(*nonce), body.to_vec());
    let opened = key.open_in_place(nonce, bound_to(context), &mut body);
    Some(opened.ok()?.to_vec())
}

fn bound_to(context: &[&str]) -> Aad<String> {
    Aad::from(context.join("\0"))
}

impl fmt::Debug for Cipher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Cipher").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_opens_only_whole_and_with_its_key_app_and_context() {
        let cipher = |key: &str, app| Cipher::new(&key.into(), app).unwrap();
        let ours = cipher("key", "app");
        let sealed = ours.seal(&["ana"], &7).unwrap();
        assert_eq!(ours.open(&["ana"], &sealed), Some(7));
        assert_ne!(ours.seal(&["ana"], &7).unwrap(), sealed);

        assert_eq!(ours.open::<u8>(&["ben"], &sealed), None);
        assert_eq!(cipher("other", "app").open::<u8>(&["ana"], &sealed), None);
        assert_eq!(cipher("key", "other").open::<u8>(&["ana"], &sealed), None);
        for length in 0..sealed.len() {
            assert_eq!(ours.open::<u8>(&["ana"], &sealed[..length]), None);
        }
    }
}

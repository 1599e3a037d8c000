//! Tokens for resources other than Graph, such as Power Automate. They stay in memory.

use std::collections::HashMap;

use async_trait::async_trait;
use dayboard_entra::{AccessToken, Error};
use jiff::Timestamp;
use secrecy::SecretString;

/// Acts for one person, whether they came with a session or a bearer token.
#[async_trait]
pub trait Delegation: Send + Sync {
    /// A refusal here is about this resource alone, and ends no session.
    async fn token_for(&self, scope: &str) -> Result<SecretString, DelegationError>;
}

#[derive(Debug, thiserror::Error)]
pub enum DelegationError {
    #[error("the person has no sign-in to exchange")]
    SignedOut,
    #[error("the stored sign-in cannot be read just now")]
    Unavailable,
    #[error(transparent)]
    Entra(#[from] Error),
}

#[derive(Default)]
pub struct TokensByScope(HashMap<String, AccessToken>);

impl TokensByScope {
    pub fn fresh(&self, scope: &str, now: Timestamp) -> Option<SecretString> {
        let token = self.0.get(scope).filter(|token| now < token.renew_at)?;
        Some(token.secret.clone())
    }

    pub fn keep(&mut self, scope: &str, token: AccessToken) -> SecretString {
        let secret = token.secret.clone();
        self.0.insert(scope.to_owned(), token);
        secret
    }
}

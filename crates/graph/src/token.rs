use async_trait::async_trait;
use secrecy::SecretString;

/// Who a cache entry or token belongs to. Names and addresses change; these do not.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct UserKey {
    pub tenant_id: String,
    pub object_id: String,
}

/// Supplies one user's access token for Graph.
#[async_trait]
pub trait TokenSource: Send + Sync {
    async fn access_token(&self) -> Result<SecretString, TokenError>;

    /// Graph refused this token, so it must not be handed out again. `claims` is the JSON of its
    /// challenge, which the request for the next token should carry.
    async fn discard(&self, token: &SecretString, claims: Option<&str>);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum TokenError {
    #[error("the user must sign in again")]
    SignInNeeded,
    #[error("the app lacks consent to call Graph")]
    ConsentNeeded,
    #[error("no token can be had just now")]
    Unavailable,
}

use crate::{Challenge, IdTokenError, OAuthError, OAuthErrorKind};

/// Why no token came. The text of these errors is safe to log.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    /// No answer, a timeout, throttling or a server fault.
    #[error("Entra ID is not answering: {0}")]
    Unavailable(String),
    /// An answer that is not in the protocol, such as a proxy's block page.
    #[error("Entra ID's reply could not be read: {0}")]
    BadReply(String),
    #[error("the tenant's discovery document cannot be used: {0}")]
    Discovery(String),
    #[error("the app's credential cannot be used: {0}")]
    Credential(String),
    #[error("Entra ID refused: {0}")]
    Refused(Box<OAuthError>),
    #[error("the ID token is not valid: {0}")]
    IdToken(#[from] IdTokenError),
}

impl Error {
    /// What Conditional Access wants of a new sign-in, if that is why Entra refused.
    pub fn challenge(&self) -> Option<Challenge> {
        match self {
            Self::Refused(refusal) if refusal.kind() == OAuthErrorKind::SignInNeeded => {
                Challenge::parse(refusal.claims.as_deref()?)
            }
            _ => None,
        }
    }

    /// What kind of refusal this is, if Entra refused.
    pub fn refusal_kind(&self) -> Option<OAuthErrorKind> {
        match self {
            Self::Refused(refusal) => Some(refusal.kind()),
            _ => None,
        }
    }
}

impl From<OAuthError> for Error {
    fn from(refusal: OAuthError) -> Self {
        Self::Refused(Box::new(refusal))
    }
}

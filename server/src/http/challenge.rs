//! `WWW-Authenticate`, as RFC 6750 and Entra's claims challenges define it.

use axum::http::HeaderValue;
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dayboard_config::Config;
use dayboard_entra::API_SCOPE;

#[derive(Clone)]
pub enum Challenge {
    /// The request had no token, which RFC 6750 does not count as an error.
    Missing,
    InvalidRequest,
    /// With the reason.
    InvalidToken(String),
    InsufficientScope,
    /// With Entra's JSON, for the caller to pass to its next sign-in.
    InsufficientClaims(String),
}

impl Challenge {
    pub fn header(&self, config: &Config) -> Option<HeaderValue> {
        let Config {
            authority_host,
            tenant,
            client_id,
            ..
        } = config;
        let error = match self {
            Self::Missing => String::new(),
            Self::InvalidRequest => r#", error="invalid_request""#.to_owned(),
            Self::InvalidToken(reason) => {
                let may_be_quoted = |c: char| matches!(c, ' '..='~') && !matches!(c, '"' | '\\');
                let reason = reason.replace(|c| !may_be_quoted(c), "");
                format!(r#", error="invalid_token", error_description="{reason}""#)
            }
            Self::InsufficientScope => {
                format!(r#", error="insufficient_scope", scope="{API_SCOPE}""#)
            }
            Self::InsufficientClaims(claims) => {
                let claims = STANDARD.encode(claims);
                format!(r#", error="insufficient_claims", claims="{claims}""#)
            }
        };
        let authorize = format!("{authority_host}{tenant}/oauth2/v2.0/authorize");
        let header = format!(
            r#"Bearer realm="{tenant}", authorization_uri="{authorize}", client_id="{client_id}"{error}"#
        );
        header.try_into().ok()
    }
}

//! Gets and checks Microsoft Entra ID tokens for a server or a terminal.
//!
//! A sign-in is [`Entra::begin_sign_in`], a trip through the browser, then
//! [`Entra::finish_sign_in`]. That yields a token for the app's own API, which
//! [`Entra::on_behalf_of`] exchanges for one to another resource and [`Entra::refresh`] renews.
//!
//! The crate stores no tokens and never reads the clock: callers pass the time in.

mod admin_consent;
mod advice;
mod any_resource;
mod bearer;
mod certificate;
mod claims;
mod client;
mod credential;
mod device_code;
mod discovery;
mod error;
mod grants;
mod http;
mod id_token;
mod keys;
mod oauth_error;
mod probe;
mod sign_in;
mod unverified;
mod x509;

pub use advice::Advice;
pub use bearer::{API_SCOPE, Bearer, BearerError};
pub use certificate::{Certificate, CertificateError};
pub use claims::Challenge;
pub use client::{Entra, Registration};
pub use credential::Credential;
pub use device_code::{AccountLabel, DeviceSignIn};
pub use discovery::ANY_ORGANISATION;
pub use error::Error;
pub use grants::{AccessToken, Refreshed, Tokens};
pub use http::is_loopback;
pub use id_token::{IdTokenError, Identity};
pub use oauth_error::{OAuthError, OAuthErrorKind};
pub use sign_in::{PendingSignIn, SignInOptions};

/// Adds without overflow, since lifetimes come from the network.
fn after(time: jiff::Timestamp, wait: jiff::SignedDuration) -> jiff::Timestamp {
    time.checked_add(wait).unwrap_or(jiff::Timestamp::MAX)
}

//! Each way a sign-in can fail, and the page that says what to do about it.

use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use dayboard_config::Config;
use dayboard_entra::{Error, OAuthError, OAuthErrorKind};

use super::intent::{Intent, Purpose};
use super::{ADMIN_CONSENT_PATH, consent, step_up};
use crate::http::NoticePage;

const FAILED: &str = "Sign-in did not work";
const UNREACHABLE: &str = "Microsoft sign-in is not answering";
const TRY_LATER: &str = "Dayboard could not get an answer from Microsoft. Try again in a minute.";
const TELL_OPERATOR: &str = "Dayboard's connection to your organisation is not set up correctly. \
                             Pass the details below to whoever runs it.";

#[derive(Debug, thiserror::Error)]
pub enum SignInError {
    #[error("the callback repeats a parameter")]
    RepeatedParameter,
    #[error("the callback has no state")]
    MissingState,
    #[error("the callback has no code")]
    MissingCode,
    #[error("the callback matches no sign-in begun in this browser")]
    UnknownAttempt,
    #[error("the sign-in attempt has expired")]
    ExpiredAttempt,
    #[error("the session was lost straight after signing in, twice")]
    SessionNotKept,
    #[error("the exchange is still challenged after a step-up: {0}")]
    StillChallenged(Error),
    #[error(transparent)]
    Entra(#[from] Error),
}

impl SignInError {
    /// Logs the failure and makes its page.
    pub fn explain(self, config: &Config, intent: &Intent) -> Response {
        tracing::warn!("sign-in failed: {self}");
        let refusal = match &self {
            Self::Entra(Error::Refused(refusal)) => Some(refusal),
            _ => None,
        };
        let kind = refusal.map(|refusal| refusal.kind());
        // Leaving the "Need admin approval" page can come back as a plain cancellation.
        let may_lack_consent = matches!(
            kind,
            Some(OAuthErrorKind::ConsentNeeded | OAuthErrorKind::Cancelled)
        );
        let return_to = &intent.return_to;
        let mut page = match (&intent.purpose, refusal) {
            (Purpose::Consent(scope), Some(refusal)) if may_lack_consent => {
                return consent::not_given(config, intent, scope, refusal).into_response();
            }
            // The card there has the challenge, and offers it again.
            (Purpose::StepUp, _) => self.page().action("Go back", return_to.as_str()),
            _ => self.page().action("Try again", intent.retry_href()),
        };
        if may_lack_consent && intent.purpose == Purpose::FullAccess {
            page = page.action("Continue with basic access", intent.basic_access_href());
        }
        let asked_for_consent = intent.purpose != Purpose::StepUp;
        if kind == Some(OAuthErrorKind::ConsentNeeded) || (may_lack_consent && asked_for_consent) {
            page = page.action("Admin consent link", return_to.via(ADMIN_CONSENT_PATH));
        }
        if may_lack_consent || kind == Some(OAuthErrorKind::Blocked) {
            page = page.action("Use another account", intent.switch_account_href());
        }
        page.into_response()
    }

    fn page(&self) -> NoticePage {
        let explanation = match self {
            Self::Entra(error) => return entra_page(error),
            Self::StillChallenged(error) => return step_up::not_enough().detail(error.to_string()),
            Self::RepeatedParameter | Self::MissingState | Self::MissingCode => {
                "The address that brought you here is incomplete or damaged. Start again."
            }
            Self::UnknownAttempt => {
                "This sign-in was already used, or began in another browser, or your browser \
                 refused its cookie. Allow cookies for this site and start again."
            }
            Self::ExpiredAttempt => "The sign-in took too long. Start again.",
            Self::SessionNotKept => {
                "You signed in, but the session ended at once. Allow cookies for this site and \
                 try again. If it keeps happening, tell whoever runs Dayboard."
            }
        };
        NoticePage::new(StatusCode::BAD_REQUEST, FAILED, explanation).detail(self.to_string())
    }
}

fn entra_page(error: &Error) -> NoticePage {
    match error {
        Error::Refused(refusal) => refusal_page(refusal),
        // The causes can name proxies and internal hosts, so they stay in the log.
        Error::Unavailable(_) | Error::BadReply(_) => {
            NoticePage::new(StatusCode::SERVICE_UNAVAILABLE, UNREACHABLE, TRY_LATER)
        }
        // The cause names a file on the server, so it stays in the log.
        Error::Credential(_) => NoticePage::new(StatusCode::BAD_GATEWAY, FAILED, TELL_OPERATOR),
        Error::Discovery(_) => NoticePage::new(StatusCode::BAD_GATEWAY, FAILED, TELL_OPERATOR)
            .detail(error.to_string()),
        Error::IdToken(_) => {
            let explanation = "Dayboard could not confirm who you are. Try again, and if it \
                               keeps happening, pass the details below to whoever runs it.";
            NoticePage::new(StatusCode::BAD_REQUEST, FAILED, explanation).detail(error.to_string())
        }
    }
}

fn refusal_page(refusal: &OAuthError) -> NoticePage {
    let (status, title, general) = match refusal.kind() {
        OAuthErrorKind::Cancelled => (
            StatusCode::FORBIDDEN,
            "Sign-in was cancelled",
            "Dayboard needs you to sign in with your work account before it can show your day. \
             If Microsoft asked for an administrator's approval, send your IT team the admin \
             consent link.",
        ),
        OAuthErrorKind::ConsentNeeded => (
            StatusCode::FORBIDDEN,
            "Dayboard needs permission",
            "Accept the permissions when you sign in, or ask an administrator to grant them.",
        ),
        OAuthErrorKind::Blocked => (
            StatusCode::FORBIDDEN,
            "This account cannot use Dayboard",
            "Ask an administrator for access.",
        ),
        OAuthErrorKind::SignInNeeded => (
            StatusCode::BAD_REQUEST,
            FAILED,
            "Microsoft did not accept this sign-in. Start again.",
        ),
        OAuthErrorKind::Temporary => (StatusCode::SERVICE_UNAVAILABLE, UNREACHABLE, TRY_LATER),
        OAuthErrorKind::Misconfigured => (StatusCode::BAD_GATEWAY, FAILED, TELL_OPERATOR),
    };
    let explanation = match refusal.advice() {
        Some(advice) => format!("{} {}", advice.cause, advice.fix),
        None => general.to_owned(),
    };
    NoticePage::new(status, title, explanation).detail(refusal.reference())
}

//! Sign-in, sessions and the tokens behind them. `docs/operate/security.md` is the manual.

mod account_guard;
mod admission;
mod attempt;
pub mod audience;
pub(crate) mod bearer;
mod browser_name;
mod callback;
mod consent;
mod error;
mod exchanges;
pub(crate) mod handoff;
mod intent;
mod login;
mod logout;
mod loop_guard;
mod membership;
mod replace_session;
mod return_to;
mod session_layer;
mod sessions;
mod signed_in;
mod state;
mod step_up;
mod tokens;
mod unattended;

use axum::Router;
use axum::routing::{get, post};
use url::Url;

pub(crate) use self::handoff::Handoff;
pub(crate) use self::intent::{Intent, Purpose};
pub(crate) use self::login::{Prompt, send_to_entra};
pub(crate) use self::membership::Membership;
pub(crate) use self::replace_session::replace_session;
pub use self::return_to::ReturnTo;
pub(crate) use self::session_layer::with_sessions;
pub(crate) use self::sessions::tidy_up_after;
pub use self::signed_in::SignedIn;
pub(crate) use self::signed_in::identify;
pub(crate) use self::state::AuthState;
pub(crate) use self::tokens::{
    Delegation, DelegationError, MIN_DISCARD_GAP, TokenCache, TokensByScope, token_error,
};

const LOGIN_PATH: &str = "/auth/login";
pub(crate) const CALLBACK_PATH: &str = "/auth/callback";
pub(crate) const CONSENT_PATH: &str = "/auth/consent";
const ADMIN_CONSENT_PATH: &str = "/auth/admin-consent";
const STEP_UP_PATH: &str = "/auth/step-up";
const LOGOUT_EVERYWHERE_PATH: &str = "/auth/logout-everywhere";
const SIGNED_OUT_PATH: &str = "/auth/signed-out";

pub(crate) fn router() -> Router<AuthState> {
    Router::new()
        .route(LOGIN_PATH, get(login::login))
        .route(CALLBACK_PATH, get(callback::callback))
        .route(CONSENT_PATH, get(consent::ask_person))
        .route(ADMIN_CONSENT_PATH, get(consent::ask_admin))
        .route(STEP_UP_PATH, get(step_up::step_up))
        .route("/auth/sessions/end", post(sessions::end_one))
        .route(LOGOUT_EVERYWHERE_PATH, post(sessions::end_all))
        .route(
            "/auth/frontchannel-logout",
            get(sessions::front_channel_logout),
        )
        .route("/auth/logout", post(logout::logout))
        .route(SIGNED_OUT_PATH, get(logout::signed_out))
}

/// The redirect URIs that the app registration must list.
pub fn redirect_uris(public_url: &Url) -> Vec<String> {
    let origin = public_url.origin().ascii_serialization();
    [CALLBACK_PATH, SIGNED_OUT_PATH]
        .map(|path| format!("{origin}{path}"))
        .into()
}

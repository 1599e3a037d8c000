//! Dayboard inside Teams, Office and Power Apps. `docs/integrate/embedding.md` is the manual.

mod binding;
mod popup;
mod session;
mod shell;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};

use crate::auth::AuthState;

/// Nobody is signed in yet, so there is nobody to charge a large body to.
const LONGEST_CODE: usize = 4096;

pub(crate) fn router() -> Router<AuthState> {
    Router::new()
        .route("/embed/{host}", get(shell::shell))
        .route("/embed/{host}/relay", get(popup::relay))
        .route("/embed/{host}/sign-in", get(popup::begin))
        .route("/auth/frame/user", get(session::current_user))
        .route("/auth/frame/binding", post(binding::bind))
        .route(
            "/auth/frame/redeem",
            post(session::redeem).layer(DefaultBodyLimit::max(LONGEST_CODE)),
        )
}

//! Dayboard inside Teams, Office and Power Apps. `docs/integrate/embedding.md` is the manual.

mod binding;
mod framing;
mod handoff;
mod page;
mod session;

use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::routing::{get, post};

pub(crate) use self::framing::{Framing, asking_host, is_framed, partition};
pub(crate) use self::handoff::{Handoff, hand_over_failure};
pub(crate) use self::page::HostPage;
use crate::state::AppState;

/// Nobody is signed in yet, so there is nobody to charge a large body to.
const LONGEST_CODE: usize = 4096;

pub(crate) fn router() -> Router<AppState> {
    Router::new()
        .route("/embed/{host}", get(page::shell))
        .route("/embed/{host}/relay", get(handoff::relay))
        .route("/embed/{host}/sign-in", get(handoff::begin))
        .route("/auth/frame/user", get(session::current_user))
        .route("/auth/frame/binding", post(binding::bind))
        .route(
            "/auth/frame/redeem",
            post(session::redeem).layer(DefaultBodyLimit::max(LONGEST_CODE)),
        )
}

//! The HTTP API. `docs/integrate/api.md` is the manual.

mod bearer;
mod challenge;
mod conditions;
mod cors;
mod exchanges;
mod list;
mod meeting_schemas;
pub(crate) mod microsoft365;
mod openapi;
mod operation;
mod problem;
mod query;
mod session;
mod table;
mod templates;

use axum::Router;
use axum::http::{HeaderMap, Uri};

pub(crate) use self::bearer::{has_bearer, identify_bearer};
pub(crate) use self::cors::allow_listed_origins;
pub(crate) use self::exchanges::Exchanges;
pub(crate) use self::list::List;
pub(crate) use self::microsoft365::{ListReply, Reply};
pub(crate) use self::problem::Problem;
pub(crate) use self::problem::errors_as_problems;
pub(crate) use self::query::{DEFAULT_TOP, Query, SKIP, TOP, bad_parameter};
pub(crate) use self::session::check_for_session;
use crate::state::AppState;

pub(crate) fn router() -> Router<AppState> {
    let operations = table::operations().into_iter();
    operations.fold(crate::connector::router(), |router, operation| {
        router.route(operation.path, operation.handler)
    })
}

/// Whether the caller is a program, which wants problem details and no redirect.
pub(crate) fn covers(uri: &Uri) -> bool {
    is_below_api(uri) || uri.path() == session::PATH
}

/// Whether a bearer token alone says who is calling. The cookie then counts for nothing.
pub(crate) fn goes_by_bearer(uri: &Uri, headers: &HeaderMap) -> bool {
    is_below_api(uri) && bearer::has_bearer(headers)
}

fn is_below_api(uri: &Uri) -> bool {
    uri.path() == "/api" || uri.path().starts_with("/api/")
}

/// Whether a request has no need of the origin check, since no other site can have forged it.
///
/// `/auth/session` sets a cookie, so there a token excuses only a caller that is no browser.
pub(crate) fn is_unforgeable(uri: &Uri, headers: &HeaderMap) -> bool {
    let is_from_browser = headers.contains_key("origin") || headers.contains_key("sec-fetch-site");
    goes_by_bearer(uri, headers) || (uri.path() == session::PATH && !is_from_browser)
}

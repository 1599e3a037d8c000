//! What stands between the network and the routes: the listener, middleware, limits and error pages.

pub(crate) mod assets;
mod bodies;
mod body_limit;
mod caller;
mod challenge;
pub(crate) mod cookies;
mod csrf;
mod error;
mod framing;
mod headers;
pub(crate) mod health;
mod host_page;
pub(crate) mod icons;
pub(crate) mod listener;
pub(crate) mod metrics;
pub(crate) mod notice;
mod observe;
mod overload;
mod problem;
mod proxies;
pub(crate) mod random;
mod rate_limit;
mod renders;
mod request_kind;
mod server_fn;
mod state;
mod streamed;
mod timeout;
mod tls;

pub(crate) use self::bodies::{charge_bodies, charge_bodies_to};
pub(crate) use self::body_limit::{BODY_TOO_LARGE, MAX_BODY_BYTES, refuse_large_body};
pub(crate) use self::caller::request_id;
pub(crate) use self::challenge::Challenge;
pub(crate) use self::csrf::check_origin;
pub(crate) use self::error::{ServerError, not_found, panicked};
pub(crate) use self::framing::{Framing, asking_host, is_framed, not_enabled, partition};
pub(crate) use self::headers::{FramedByAuthority, PageDocument, finish_response};
pub(crate) use self::host_page::HostPage;
pub(crate) use self::notice::NoticePage;
pub(crate) use self::observe::observe;
pub(crate) use self::overload::shed_load;
pub(crate) use self::problem::{Problem, errors_as_problems};
pub(crate) use self::rate_limit::{RateLimits, limit_sign_in};
pub(crate) use self::renders::{RenderPermit, Renders};
pub(crate) use self::request_kind::{
    SESSION_PATH, UPLOAD_PATH, UPLOAD_TIMEOUT, bearer_tokens, goes_by_bearer, has_bearer, is_api,
    is_below_api, is_server_fn, is_unforgeable, is_upload, wants_json,
};
pub(crate) use self::server_fn::{ServerFnCall, call_error};
pub(crate) use self::state::{HttpState, from_ref};
pub(crate) use self::streamed::{from_task, until_sent};
pub(crate) use self::timeout::time_out;

fn is_health_check(path: &str) -> bool {
    matches!(path, "/healthz" | "/readyz")
}

/// Health checks and the embedded files, which take next to no work.
fn is_routine(path: &str) -> bool {
    is_health_check(path) || path.starts_with(assets::PREFIX)
}

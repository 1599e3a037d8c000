//! The HTTP API. `docs/integrate/api.md` is the manual.

mod conditions;
mod cors;
pub(crate) mod json_schema;
mod list;
mod meeting_schemas;
pub(crate) mod microsoft365;
mod openapi;
mod parameters;
mod query;
mod schemas;
mod session;
mod templates;

use std::sync::Arc;

use axum::Router;
use dayboard_config::Config;
use dayboard_graph::Graph;
use dayboard_model::Clock;
use dayboard_storage::Storage;
use utoipa_axum::{router::OpenApiRouter, routes};

pub(crate) use self::cors::allow_listed_origins;
pub(crate) use self::list::List;
pub(crate) use self::meeting_schemas::StoredSchema;
pub(crate) use self::microsoft365::{ListReply, Reply};
pub(crate) use self::query::{DEFAULT_TOP, Query, SKIP, TOP, bad_parameter};
pub(crate) use self::session::check_for_session;
use crate::auth::AuthState;
use crate::features::saved::SavedState;
use crate::http::from_ref;

/// Handlers take its parts, and none takes the whole.
#[derive(Clone)]
pub(crate) struct ApiState {
    pub auth: AuthState,
    pub saved: SavedState,
}

from_ref!(ApiState {
    auth: AuthState,
    saved: SavedState,
    saved.config: Arc<Config>,
    saved.clock: Clock,
    saved.graph: Graph,
    saved.storage: Arc<Storage>,
});

pub(crate) fn router() -> Router<ApiState> {
    operations().into()
}

/// A line for each path. A handler's attribute gives both its route and its description.
fn operations() -> OpenApiRouter<ApiState> {
    OpenApiRouter::new()
        .routes(routes!(microsoft365::me))
        .routes(routes!(microsoft365::photo))
        .routes(routes!(microsoft365::messages))
        .routes(routes!(microsoft365::events))
        .routes(routes!(microsoft365::members))
        .routes(routes!(templates::list))
        .routes(routes!(
            templates::read,
            templates::write,
            templates::delete
        ))
        .routes(routes!(templates::history))
        .routes(routes!(templates::read_version))
        .routes(routes!(meeting_schemas::list))
        .routes(routes!(
            meeting_schemas::read,
            meeting_schemas::write,
            meeting_schemas::delete
        ))
        .routes(routes!(session::start))
        .routes(routes!(openapi::document))
}

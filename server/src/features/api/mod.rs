//! The HTTP API. `docs/integrate/api.md` is the manual.

mod conditions;
mod cors;
pub(crate) mod json_schema;
mod list;
mod meeting_schemas;
pub(crate) mod microsoft365;
mod openapi;
mod operation;
mod query;
mod session;
mod table;
mod templates;

use std::sync::Arc;

use axum::Router;
use dayboard_config::Config;
use dayboard_graph::Graph;
use dayboard_model::Clock;
use dayboard_storage::Storage;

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
    let operations = table::operations().into_iter();
    operations.fold(Router::new(), |router, operation| {
        router.route(operation.path, operation.handler)
    })
}

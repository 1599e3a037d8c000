//! The custom connector for Power Automate and Power Apps. See `docs/integrate/api.md`.

mod definition;
mod lists;
mod meeting;
mod meetings;
mod role_keys;
mod shapes;
mod table;

use axum::Router;
use axum::routing::get;

pub(crate) use self::definition::{api_properties, swagger};
use crate::features::api::ApiState;

const BASE_PATH: &str = "/api/v1/connector";

pub(crate) fn router() -> Router<ApiState> {
    let public = Router::new().route(&format!("{BASE_PATH}/swagger.json"), get(definition::serve));
    table::actions().into_iter().fold(public, |router, action| {
        router.route(&format!("{BASE_PATH}{}", action.path), action.handler)
    })
}

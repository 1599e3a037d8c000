//! A page of a list as the API sends it. Its items stay text, and only one is parsed at a time.

use axum::response::{IntoResponse, Response};
use dayboard_graph::{GraphError, Json, Meter};

use crate::http::Problem;

pub(crate) struct List {
    pub items: Vec<Json>,
    pub next_link: Option<String>,
    pub meter: Meter,
}

impl List {
    pub fn map(
        mut self,
        reshape: impl Fn(&Json) -> Result<serde_json::Value, GraphError>,
    ) -> Result<Self, GraphError> {
        for item in &mut self.items {
            *item = Json::of(&reshape(item)?);
            self.meter.keep(item.size())?;
        }
        Ok(self)
    }
}

#[derive(serde::Serialize)]
#[serde(rename_all = "camelCase")]
struct Body<'a> {
    value: &'a [Json],
    #[serde(skip_serializing_if = "Option::is_none")]
    next_link: Option<&'a str>,
}

impl IntoResponse for List {
    fn into_response(self) -> Response {
        let size = self.items.iter().map(Json::size).sum();
        if let Err(limit) = self.meter.keep(size) {
            return Problem::from(GraphError::from(limit)).into_response();
        }
        let (value, next_link) = (&self.items[..], self.next_link.as_deref());
        axum::Json(Body { value, next_link }).into_response()
    }
}

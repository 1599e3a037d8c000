//! One row of the table that the router and the OpenAPI description are both made from.

use axum::handler::Handler;
use axum::http::Method;
use axum::routing::{MethodFilter, MethodRouter, on};
use serde_json::{Map, Value, json};

use super::ApiState;

pub(super) struct Operation {
    pub path: &'static str,
    pub method: Method,
    pub handler: MethodRouter<ApiState>,
    pub description: Value,
}

impl Operation {
    #[expect(clippy::expect_used, reason = "the table has standard methods only")]
    pub fn new<H: Handler<T, ApiState>, T: 'static>(
        method: Method,
        path: &'static str,
        handler: H,
    ) -> Self {
        let filter = MethodFilter::try_from(method.clone()).expect("a standard method");
        let in_path = path.split('/').filter_map(|segment| {
            let name = segment.strip_prefix('{')?.strip_suffix('}')?;
            Some(reference("parameters", name))
        });
        Self {
            path,
            method,
            handler: on(filter, handler),
            description: json!({
                "parameters": in_path.collect::<Value>(),
                "responses": { "default": reference("responses", "Problem") },
            }),
        }
    }

    pub fn named(mut self, id: &str, summary: &str) -> Self {
        self.description["operationId"] = id.into();
        self.description["summary"] = summary.into();
        self
    }

    /// Parameters outside the path, by their names among the components.
    pub fn takes(mut self, parameters: &[&str]) -> Self {
        if let Some(list) = self.description["parameters"].as_array_mut() {
            list.extend(parameters.iter().map(|name| reference("parameters", name)));
        }
        self
    }

    pub fn body(mut self, content: Content) -> Self {
        self.description["requestBody"] =
            json!({ "required": true, "content": content.describe() });
        self
    }

    pub fn replies(mut self, status: u16, meaning: &str, content: Content) -> Self {
        let reply = json!({ "description": meaning, "content": content.describe() });
        self.description["responses"][status.to_string()] = reply;
        self
    }

    /// In place of the default, which is any of the schemes. None makes the operation public.
    pub fn secured_by(mut self, schemes: &[&str]) -> Self {
        let alternatives = schemes.iter().map(|scheme| json!({ *scheme: [] }));
        self.description["security"] = alternatives.collect();
        self
    }
}

#[derive(Clone, Copy)]
pub(super) enum Content {
    Nothing,
    /// By the schema's name among the components.
    Json(&'static str),
    Markup,
    Image,
}

impl Content {
    fn describe(self) -> Value {
        match self {
            Self::Nothing => Map::new().into(),
            Self::Json(schema) => {
                json!({ "application/json": { "schema": reference("schemas", schema) } })
            }
            Self::Markup => json!({ "text/html": { "schema": { "type": "string" } } }),
            Self::Image => {
                json!({ "image/*": { "schema": { "type": "string", "format": "binary" } } })
            }
        }
    }
}

pub(super) fn reference(kind: &str, name: &str) -> Value {
    json!({ "$ref": format!("#/components/{kind}/{name}") })
}

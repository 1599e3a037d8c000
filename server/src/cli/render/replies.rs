//! A Graph on loopback that answers from a file of paths and bodies.

use std::collections::HashMap;
use std::net::Ipv4Addr;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, anyhow, bail};
use axum::http::{HeaderMap, StatusCode, Uri, header};
use axum::response::{IntoResponse, Response};
use axum::{Json, Router};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use bytes::Bytes;
use dayboard_app::Viewer;
use dayboard_config::text_file;
use percent_encoding::percent_decode_str;
use serde_json::{Value, json};
use tokio::net::TcpListener;
use tokio::task::JoinSet;
use url::{Position, Url, form_urlencoded};
use uuid::Uuid;

use super::account::Account;

const EXAMPLE: &str = r#"{ "/me": { "displayName": "Ana" } }"#;

pub struct Replies(HashMap<Address, Value>);

/// A Graph path in the one spelling that lets two be compared.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Address {
    path: String,
    query: Vec<(String, String)>,
}

impl Address {
    fn parse(text: &str) -> Self {
        let text = text.trim();
        let url = Url::parse(text).ok().filter(Url::has_host);
        let text = url
            .as_ref()
            .map_or(text, |url| &url[Position::BeforePath..]);
        let (path, query) = text.split_once('?').unwrap_or((text, ""));
        let path = percent_decode_str(path).decode_utf8_lossy().to_lowercase();
        let path = path.trim_matches('/');
        let path = path
            .strip_prefix("v1.0/")
            .or(path.strip_prefix("beta/"))
            .unwrap_or(path);
        let mut query: Vec<_> = form_urlencoded::parse(query.as_bytes())
            .map(|(name, value)| (name.to_lowercase(), value.to_lowercase()))
            .collect();
        query.sort();
        Self {
            path: path.to_owned(),
            query,
        }
    }
}

impl Replies {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let name = path.display();
        let text = text_file::read(path).with_context(|| format!("{name}: cannot be read"))?;
        let parsed = serde_json::from_str(&text).map_err(|error| {
            let (line, column) = (error.line(), error.column().max(1));
            let cause = error.to_string();
            let cause = cause.split(" at line ").next().unwrap_or_default();
            anyhow!("{name}:{line}:{column}: not valid JSON ({cause})")
        })?;
        let Value::Object(bodies) = parsed else {
            bail!("{name}:1:1: not an object of Graph paths and their bodies, such as {EXAMPLE}");
        };
        let addressed = bodies
            .into_iter()
            .map(|(path, body)| (Address::parse(&path), body));
        Ok(Self(addressed.collect()))
    }

    pub async fn serve(mut self) -> anyhow::Result<Account> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).await?;
        let graph_url = Url::parse(&format!("http://{}", listener.local_addr()?))?;
        self.0
            .values_mut()
            .for_each(|body| point_links_at(&graph_url, body));
        let viewer = self.viewer();

        // The file may hold real mail, and anyone on this machine can reach the port.
        let token = Uuid::new_v4().to_string();
        let (replies, expected) = (Arc::new(self), format!("Bearer {token}"));
        let answer = async move |uri: Uri, headers: HeaderMap, body: Bytes| match headers
            .get(header::AUTHORIZATION)
        {
            Some(given) if *given == expected => replies.answer(&uri.to_string(), &body),
            _ => StatusCode::UNAUTHORIZED.into_response(),
        };
        let mut server = JoinSet::new();
        server.spawn(axum::serve(listener, Router::new().fallback(answer)).into_future());
        Ok(Account {
            viewer,
            graph_url,
            token: token.into(),
            _server: Box::new(server),
        })
    }

    fn viewer(&self) -> Viewer {
        let field = |name| Some(self.find("/me")?[name].as_str()?.to_owned());
        Viewer {
            id: field("id").unwrap_or_else(|| Uuid::nil().to_string()),
            name: field("displayName").unwrap_or_default(),
            username: field("userPrincipalName").unwrap_or_default(),
            ..Viewer::default()
        }
    }

    fn find(&self, target: &str) -> Option<&Value> {
        let mut address = Address::parse(target);
        self.0.get(&address).or_else(|| {
            address.query.clear();
            self.0.get(&address)
        })
    }

    fn answer(&self, target: &str, request: &[u8]) -> Response {
        if Address::parse(target).path == "$batch" {
            let batch: Value = serde_json::from_slice(request).unwrap_or_default();
            let items = batch["requests"].as_array().into_iter().flatten();
            let responses: Vec<_> = items.map(|item| self.answer_item(item)).collect();
            return Json(json!({ "responses": responses })).into_response();
        }
        match self.find(target) {
            Some(body) => match picture_in(body) {
                Some(bytes) => bytes.into_response(),
                None => Json(body).into_response(),
            },
            None => (StatusCode::NOT_FOUND, Json(not_found())).into_response(),
        }
    }

    fn answer_item(&self, item: &Value) -> Value {
        let (status, body) = match self.find(item["url"].as_str().unwrap_or_default()) {
            Some(body) => {
                let picture = picture_in(body).map(|bytes| STANDARD.encode(bytes).into());
                (200, picture.unwrap_or_else(|| body.clone()))
            }
            None => (404, not_found()),
        };
        json!({ "id": item["id"], "status": status, "body": body })
    }
}

/// JSON has no bytes, so a photo is given as a `data:` URL.
fn picture_in(body: &Value) -> Option<Vec<u8>> {
    let (_, base64) = body
        .as_str()?
        .strip_prefix("data:")?
        .split_once(";base64,")?;
    STANDARD.decode(base64).ok()
}

fn not_found() -> Value {
    let message = "The replies file has no such path.";
    json!({ "error": { "code": "ResourceNotFound", "message": message } })
}

/// A recorded link names the real Graph, and the client follows none to another origin.
fn point_links_at(origin: &Url, body: &mut Value) {
    for name in ["@odata.nextLink", "@odata.deltaLink"] {
        if let Some(Value::String(link)) = body.get_mut(name) {
            let rest = match Url::parse(link) {
                Ok(url) => url[Position::BeforePath..].to_owned(),
                Err(_) => format!(
                    "/v1.0/{}",
                    link.trim_start_matches('/').trim_start_matches("v1.0/")
                ),
            };
            *link = format!("{}{rest}", origin.origin().ascii_serialization());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_address_are_equal() {
        let plain = Address::parse("/me/messages?$top=2&$filter=a eq 'b'");
        for text in [
            "me/Messages?$filter=a%20eq%20%27b%27&%24top=2",
            "/v1.0/me/messages/?$TOP=2&$filter=a+eq+'b'",
            "beta/me/messages?$top=2&$filter=a eq 'b'",
            "https://graph.example/v1.0/me/messages?$top=2&$filter=a eq 'b'",
        ] {
            assert_eq!(Address::parse(text), plain, "{text}");
        }
        assert_ne!(
            Address::parse("/me/messages?$top=3&$filter=a eq 'b'"),
            plain
        );
    }
}

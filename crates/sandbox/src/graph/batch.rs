//! JSON batching.

use std::collections::{BTreeMap, HashMap};

use axum::http::{HeaderMap, HeaderName, HeaderValue, Method};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use futures::future::join_all;
use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::{Visit, error};
use crate::control::BatchItem;
use crate::http::{Body, Outcome, Reply, Request};
use crate::random::Dice;

const MOST_ITEMS: usize = 20;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Batch {
    requests: Vec<Item>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Item {
    id: String,
    method: String,
    url: String,
    #[serde(default)]
    headers: BTreeMap<String, String>,
    body: Option<Value>,
    #[serde(default)]
    depends_on: Vec<String>,
}

impl Item {
    /// The batch's own headers are not inherited.
    fn request(&self, version: &str) -> Outcome<Request> {
        let invalid =
            |problem: &str| error::bad_request(format!("Request '{}' {problem}.", self.id));
        let method = Method::try_from(self.method.to_ascii_uppercase().as_str())
            .map_err(|_| invalid("has an invalid method"))?;
        if self.url.is_empty() || url::Url::parse(&self.url).is_ok() {
            return Err(invalid("must have a relative URL"));
        }
        let headers = self.headers.iter().map(|(name, value)| {
            HeaderName::try_from(name)
                .ok()
                .zip(HeaderValue::try_from(value).ok())
        });
        let headers = headers
            .collect::<Option<HeaderMap>>()
            .ok_or_else(|| invalid("has an invalid header"))?;
        if self.body.is_some() && !headers.contains_key("content-type") {
            return Err(invalid("has a body but no Content-Type header"));
        }
        let url = self.url.split('#').next().unwrap_or_default();
        Ok(Request {
            method,
            target: format!("/{version}/{}", url.strip_prefix('/').unwrap_or(url)),
            headers,
            body: self
                .body
                .as_ref()
                .map(Value::to_string)
                .unwrap_or_default()
                .into(),
        })
    }
}

pub async fn run(visit: &Visit, request: &Request) -> Outcome<(Reply, Vec<BatchItem>)> {
    let items = parse(request)?;
    let dependencies = dependencies(&items)?;
    let version = request.path().split('/').nth(1).unwrap_or_default();
    let requests = items
        .iter()
        .map(|item| item.request(version))
        .collect::<Outcome<Vec<_>>>()?;

    let mut waiting: Vec<(usize, Request)> = requests.into_iter().enumerate().collect();
    let mut replies: BTreeMap<usize, Reply> = BTreeMap::new();
    while !waiting.is_empty() {
        let is_ready = |(index, _): &mut (usize, Request)| {
            dependencies[*index].is_none_or(|first| replies.contains_key(&first))
        };
        let wave: Vec<_> = waiting.extract_if(.., is_ready).collect();
        let answers = wave.into_iter().map(|(index, request)| {
            let blocked = dependencies[index].is_some_and(|first| replies[&first].status >= 400);
            async move {
                if blocked {
                    (
                        index,
                        error::reply(
                            424,
                            "FailedDependency",
                            "A request that this one depends on failed.",
                        ),
                    )
                } else {
                    (index, visit.call(request).await)
                }
            }
        });
        let answers = join_all(answers).await;
        replies.extend(answers);
    }

    let log = items
        .iter()
        .zip(replies.values())
        .map(|(item, reply)| BatchItem::new(&item.method, &item.url, Some(reply)));
    let log = log.collect();
    let mut responses: Vec<Value> = replies
        .into_iter()
        .filter(|(_, reply)| !matches!(reply.body, Body::Cut(_)))
        .map(|(index, reply)| response(&items[index].id, index, reply))
        .collect();
    // With the first reply last, the order is never the one that was sent.
    if !responses.is_empty() {
        Dice::new(&items[0].url).shuffle(&mut responses[1..]);
        responses.rotate_left(1);
    }
    Ok((Reply::json(200, json!({ "responses": responses })), log))
}

/// For the log, which must show a batch's items even if it is never run.
pub fn unanswered_items(request: &Request) -> Vec<BatchItem> {
    let items = parse(request).unwrap_or_default();
    let unanswered = |item: &Item| BatchItem::new(&item.method, &item.url, None);
    items.iter().map(unanswered).collect()
}

fn parse(request: &Request) -> Outcome<Vec<Item>> {
    if request.method != Method::POST {
        return Err(error::wrong_method());
    }
    if !request.has_content_type("application/json") || !request.query().is_empty() {
        return Err(error::bad_request(
            "A batch must be sent as application/json, without query options.",
        ));
    }
    let batch: Batch = serde_json::from_slice(&request.body).map_err(|problem| {
        error::bad_request(format!("Invalid batch payload format: {problem}."))
    })?;
    if !(1..=MOST_ITEMS).contains(&batch.requests.len()) {
        return Err(error::bad_request(format!(
            "A batch must hold from 1 to {MOST_ITEMS} requests."
        )));
    }
    Ok(batch.requests)
}

/// For each item, the position of the one it waits for. There are no cycles among them.
fn dependencies(items: &[Item]) -> Outcome<Vec<Option<usize>>> {
    let mut earlier = HashMap::new();
    let mut dependencies = Vec::new();
    for (index, item) in items.iter().enumerate() {
        let invalid =
            |problem: &str| error::bad_request(format!("Request '{}' {problem}.", item.id));
        dependencies.push(match item.depends_on.as_slice() {
            [] => None,
            [id] => Some(
                *earlier
                    .get(&id.to_lowercase())
                    .ok_or_else(|| invalid("must depend on an earlier request"))?,
            ),
            _ => return Err(invalid("can depend on only one other request")),
        });
        if item.id.is_empty() || earlier.insert(item.id.to_lowercase(), index).is_some() {
            return Err(invalid("must have an id that is unique in the batch"));
        }
    }
    let independent = dependencies
        .iter()
        .filter(|dependency| dependency.is_none())
        .count();
    if independent != 1 && independent != items.len() {
        return Err(error::bad_request(
            "A batch must be either fully sequential or fully parallel.",
        ));
    }
    Ok(dependencies)
}

fn response(id: &str, position: usize, reply: Reply) -> Value {
    let content_type = reply
        .body
        .content_type()
        .map(|value| ("Content-Type", value.to_owned()));
    let headers: Map<String, Value> = (reply.headers.into_iter().chain(content_type))
        .map(|(name, value)| {
            let name = if position.is_multiple_of(2) {
                name.to_ascii_lowercase()
            } else {
                name.to_owned()
            };
            (name, value.into())
        })
        .collect();
    let body = match reply.body {
        Body::Empty | Body::Cut(_) => Value::Null,
        Body::Json(body) if body["error"]["code"] == "ImageNotFound" && position % 3 == 2 => {
            Value::Null
        }
        Body::Json(body) => body,
        Body::Other { bytes, .. } => STANDARD.encode(bytes).into(),
    };
    let mut response = json!({ "id": id, "status": reply.status, "body": body });
    if !headers.is_empty() {
        response["headers"] = headers.into();
    }
    response
}

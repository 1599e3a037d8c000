//! A Graph that answers as each test tells it to, and records what it was asked.

use std::sync::{
    Arc,
    atomic::{AtomicUsize, Ordering},
};

use async_trait::async_trait;
use axum::{
    Router,
    extract::Request as Incoming,
    http::StatusCode,
    response::{IntoResponse, Response},
};
use base64::{Engine, prelude::BASE64_STANDARD};
use dayboard_graph::{
    Graph, GraphError, GraphOptions, Loader, Path, Request, TokenError, TokenSource, UserKey,
};
use parking_lot::Mutex;
use secrecy::SecretString;
use serde_json::{Value, json};

pub const VIEWER: &str = "00000000-0000-4000-8000-00000000beef";

pub struct Asked<'a> {
    /// Below the version, decoded.
    pub url: &'a str,
    /// How often this URL was asked for before.
    pub repeat: usize,
    pub token: &'a str,
    pub body: &'a Value,
    pub origin: &'a str,
}

pub fn ok(body: Value) -> Value {
    json!({ "status": 200, "body": body })
}

pub fn refusal(status: u16, code: &str) -> Value {
    json!({ "status": status, "body": { "error": { "code": code, "message": "secret subject" } } })
}

pub fn with_header(mut reply: Value, name: &str, value: &str) -> Value {
    reply["headers"][name] = value.into();
    reply
}

#[derive(Default)]
pub struct Record {
    /// The URLs of each round trip.
    pub trips: Mutex<Vec<Vec<String>>>,
    busy: AtomicUsize,
    /// The most calls under way at once, counting a batch as up to four.
    pub most_busy: AtomicUsize,
}

pub struct Scripted {
    pub graph: Graph,
    pub record: Arc<Record>,
    pub origin: String,
    pub tokens: Arc<Tokens>,
}

type Script = Arc<dyn Fn(Asked<'_>) -> Value + Send + Sync>;

impl Scripted {
    /// The script returns a reply in the shape of a batch item.
    pub async fn start(script: impl Fn(Asked<'_>) -> Value + Send + Sync + 'static) -> Self {
        Self::start_with(GraphOptions::default(), script).await
    }

    pub async fn start_with(
        options: GraphOptions,
        script: impl Fn(Asked<'_>) -> Value + Send + Sync + 'static,
    ) -> Self {
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        let record = Arc::new(Record::default());
        let shared = (Arc::new(script) as Script, record.clone(), origin.clone());
        let router = Router::new().fallback(move |request| answer(shared.clone(), request));
        tokio::spawn(async { axum::serve(listener, router).await });
        let graph = Graph::new(origin.parse().unwrap(), options).unwrap();
        Self {
            graph,
            record,
            origin,
            tokens: Arc::default(),
        }
    }

    pub fn loader(&self) -> Loader {
        self.graph
            .loader(&user("tenant", VIEWER), self.tokens.clone())
    }

    /// Runs `work` as one incoming request would.
    pub async fn run<T>(&self, work: impl AsyncFnOnce(&Loader) -> T) -> T {
        let loader = self.loader();
        loader.drive(work(&loader)).await
    }

    pub async fn get(&self, path: &'static str) -> Result<Arc<Value>, GraphError> {
        self.run(async |loader| loader.json(get(path)).await).await
    }

    pub fn trips(&self) -> Vec<Vec<String>> {
        self.record.trips.lock().clone()
    }

    /// How many calls each round trip held, largest first.
    pub fn trip_sizes(&self) -> Vec<usize> {
        let mut sizes: Vec<_> = self.trips().iter().map(Vec::len).collect();
        sizes.sort_by(|a, b| b.cmp(a));
        sizes
    }
}

pub fn get(path: &'static str) -> Request {
    Request::get(Path::new(path))
}

pub fn user(tenant: &str, object: &str) -> UserKey {
    UserKey {
        tenant_id: tenant.into(),
        object_id: object.into(),
    }
}

pub fn guid(number: usize) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

async fn answer(
    (script, record, origin): (Script, Arc<Record>, String),
    request: Incoming,
) -> Response {
    let token = request.headers()["authorization"]
        .to_str()
        .unwrap()
        .to_owned();
    let url = request
        .uri()
        .to_string()
        .trim_start_matches("/v1.0")
        .to_owned();
    let bytes = axum::body::to_bytes(request.into_body(), usize::MAX)
        .await
        .unwrap();
    let body = serde_json::from_slice(&bytes).unwrap_or(Value::Null);
    let items = match body.get("requests") {
        Some(items) => items.as_array().unwrap().clone(),
        None => vec![json!({ "url": url, "body": body })],
    };
    let decode = |item: &Value| {
        percent_encoding::percent_decode_str(item["url"].as_str().unwrap())
            .decode_utf8_lossy()
            .into_owned()
    };
    let before = record.trips.lock().concat();
    record.trips.lock().push(items.iter().map(decode).collect());

    let mut replies: Vec<_> = items
        .iter()
        .map(|item| {
            let url = &decode(item);
            let repeat = before.iter().filter(|earlier| *earlier == url).count();
            let mut reply = script(Asked {
                url,
                repeat,
                token: &token,
                body: &item["body"],
                origin: &origin,
            });
            reply["id"] = item["id"].clone();
            reply
        })
        .collect();

    let weight = items.len().min(4);
    record.most_busy.fetch_max(
        record.busy.fetch_add(weight, Ordering::SeqCst) + weight,
        Ordering::SeqCst,
    );
    let delay = replies
        .iter()
        .filter_map(|reply| reply["delay_ms"].as_u64())
        .max()
        .unwrap_or(0);
    tokio::time::sleep(std::time::Duration::from_millis(delay)).await;
    record.busy.fetch_sub(weight, Ordering::SeqCst);

    if url == "/$batch" {
        replies.reverse();
        return json!({ "responses": replies }).to_string().into_response();
    }
    alone(&replies[0])
}

fn alone(reply: &Value) -> Response {
    let bytes = match &reply["body"] {
        Value::Null => Vec::new(),
        Value::String(base64) => BASE64_STANDARD.decode(base64).unwrap(),
        body => body.to_string().into_bytes(),
    };
    let status = StatusCode::from_u16(reply["status"].as_u64().unwrap() as u16).unwrap();
    let headers = reply["headers"].as_object().cloned().unwrap_or_default();
    let headers = headers
        .into_iter()
        .map(|(name, value)| (name, value.as_str().unwrap().to_owned()));
    (status, axum::response::AppendHeaders(headers), bytes).into_response()
}

/// Hands out `token-N`, where N counts the tokens discarded so far, and keeps their challenges.
#[derive(Default)]
pub struct Tokens(pub AtomicUsize, pub Mutex<Vec<String>>);

#[async_trait]
impl TokenSource for Tokens {
    async fn access_token(&self) -> Result<SecretString, TokenError> {
        Ok(format!("token-{}", self.0.load(Ordering::SeqCst)).into())
    }

    async fn discard(&self, _: &SecretString, claims: Option<&str>) {
        self.1.lock().extend(claims.map(str::to_owned));
        self.0.fetch_add(1, Ordering::SeqCst);
    }
}

/// Text that does not compress.
pub fn noise(length: usize) -> String {
    let states = std::iter::successors(Some(1_u64), |state| {
        Some(
            state
                .wrapping_mul(6_364_136_223_846_793_005)
                .wrapping_add(1),
        )
    });
    let letter = |state: u64| char::from(b'?' + (state >> 58) as u8 % 60);
    states.take(length).map(letter).collect()
}

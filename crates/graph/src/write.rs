//! Changes. Unlike a read, each travels alone and is never sent again on the chance that it failed.

use std::{sync::Arc, time::Duration};

use reqwest::{Method, header};
use secrecy::{ExposeSecret, SecretString};
use serde_json::Value;

use crate::{
    ErrorKind, GraphError, Loader, Meter, Path, Request, reply::Reply, transport::Transport,
};

/// An upload goes at the pace of the person's own connection.
const UPLOAD_TIMEOUT: Duration = Duration::from_secs(600);

/// One change to Microsoft 365. No [`Request`] can be turned into one.
pub struct Write {
    method: Method,
    target: Request,
    content: Content,
    if_match: Option<String>,
    clears: &'static [&'static str],
}

enum Content {
    None,
    Json(Value),
    Stream {
        media_type: String,
        length: u64,
        /// Gone once it has been sent.
        body: Option<reqwest::Body>,
    },
}

impl Write {
    fn new(method: Method, path: Path, content: Content) -> Self {
        Self {
            method,
            target: Request::get(path),
            content,
            if_match: None,
            clears: &[],
        }
    }

    pub fn post(path: Path, body: Value) -> Self {
        Self::new(Method::POST, path, Content::Json(body))
    }

    pub fn patch(path: Path, body: Value) -> Self {
        Self::new(Method::PATCH, path, Content::Json(body))
    }

    pub fn delete(path: Path) -> Self {
        Self::new(Method::DELETE, path, Content::None)
    }

    pub fn put_stream(
        path: Path,
        media_type: impl Into<String>,
        length: u64,
        body: reqwest::Body,
    ) -> Self {
        let content = Content::Stream {
            media_type: media_type.into(),
            length,
            body: Some(body),
        };
        Self::new(Method::PUT, path, content)
    }

    /// Fails with [`ErrorKind::Conflict`] if the item has changed since it had this tag.
    pub fn if_match(mut self, etag: impl Into<String>) -> Self {
        self.if_match = Some(etag.into());
        self
    }

    /// Whatever the outcome, drops the user's cached replies whose path has one of these segments.
    pub fn clears(mut self, segments: &'static [&'static str]) -> Self {
        self.clears = segments;
        self
    }
}

/// Clears when dropped, since a write that is abandoned may have taken effect too.
struct Clearing<'a>(&'a Loader, &'static [&'static str]);

impl Drop for Clearing<'_> {
    fn drop(&mut self) {
        self.0.clear(self.1);
    }
}

impl Loader {
    /// Sends at once, with no need for [`Loader::drive`]. `None` is a reply without content.
    ///
    /// After an error that [is passing](ErrorKind::is_passing), other than throttling, nobody
    /// knows whether the change was made.
    pub async fn write(&self, write: Write) -> Result<Option<Arc<Value>>, GraphError> {
        let _clearing = Clearing(self, write.clears);
        let outcome = Box::pin(self.transport.write(write)).await;
        outcome.inspect_err(|error| tracing::warn!(%error, "Graph write failed"))
    }
}

impl Transport {
    async fn write(&self, mut write: Write) -> Result<Option<Arc<Value>>, GraphError> {
        let mut may_repeat = !matches!(write.content, Content::Stream { .. });
        loop {
            let token = self.tokens.access_token().await?;
            let reply = self.send_once(&mut write, &token).await?;
            if (200..300).contains(&reply.status) {
                return Ok((!reply.body.is_null()).then(|| Arc::new(reply.body.to_tree())));
            }
            let error = reply.error(write.target.uses_mailbox());
            match error.kind {
                // Graph turned the token away, so it has done nothing.
                ErrorKind::SignInNeeded | ErrorKind::StepUpNeeded => {
                    self.tokens.discard(&token, error.claims.as_deref()).await;
                    if std::mem::take(&mut may_repeat) {
                        continue;
                    }
                }
                ErrorKind::Throttled => self.graph.0.options.observer.throttled(),
                _ => {}
            }
            return Err(error);
        }
    }

    async fn send_once(
        &self,
        write: &mut Write,
        token: &SecretString,
    ) -> Result<Reply, GraphError> {
        let graph = &self.graph.0;
        let places = u32::from(write.target.uses_mailbox());
        let turn = self.user.mailbox.acquire_many(places);
        let turn = tokio::time::timeout(graph.options.timeout, turn).await;
        let _place = turn.map_err(|_| ErrorKind::Throttled)?;

        let origin = graph.origin.origin().ascii_serialization();
        let address = format!("{origin}/{}{}", write.target.version, write.target.url);
        let mut outgoing = graph
            .http
            .request(write.method.clone(), address)
            .bearer_auth(token.expose_secret())
            .header("client-request-id", self.request_id.to_string());
        if let Some(etag) = &write.if_match {
            outgoing = outgoing.header(header::IF_MATCH, etag);
        }
        let outgoing = match &mut write.content {
            Content::None => outgoing,
            Content::Json(body) => outgoing.json(body),
            Content::Stream {
                media_type,
                length,
                body,
            } => outgoing
                .header(header::CONTENT_TYPE, media_type.as_str())
                .header(header::CONTENT_LENGTH, *length)
                .timeout(UPLOAD_TIMEOUT)
                .body(body.take().ok_or(ErrorKind::Refused)?),
        };
        // A tag or a media type that no header can hold.
        let outgoing = outgoing.build().map_err(|_| ErrorKind::Refused)?;
        // By the time of the reply the change is made, and a refusal would hide that.
        let meter = Meter::unlimited(&self.user.key);
        let started = std::time::Instant::now();
        let reply =
            async { Reply::read(graph.http.execute(outgoing).await?, &write.target, &meter).await }
                .await;
        let status = reply.as_ref().ok().map(|reply| reply.status);
        graph.options.observer.round_trip(status, started.elapsed());
        reply
    }
}

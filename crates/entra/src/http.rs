//! The one way out to the network, shared by oauth2 and our own requests.

use std::pin::Pin;
use std::time::Duration;

use oauth2::{AsyncHttpClient, HttpRequest, HttpResponse};
use reqwest::{Client, RequestBuilder, StatusCode, header, redirect};
use serde::de::DeserializeOwned;
use url::{Host, Url};

use crate::{Error, OAuthError};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(5);
const TIMEOUT: Duration = Duration::from_secs(10);
const MAX_REPLY_BYTES: usize = 1024 * 1024;

/// Whether an address stays on this machine.
pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Domain(name)) => name == "localhost",
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        None => false,
    }
}

pub(crate) struct Http(Client);

impl Http {
    pub fn new(authority_host: &Url) -> Result<Self, reqwest::Error> {
        let mut builder = Client::builder()
            // A redirect would carry the client secret to wherever it points.
            .redirect(redirect::Policy::none())
            .connect_timeout(CONNECT_TIMEOUT)
            .timeout(TIMEOUT)
            .user_agent(concat!("dayboard/", env!("CARGO_PKG_VERSION")));
        if is_loopback(authority_host) {
            builder = builder.no_proxy();
        }
        builder.build().map(Self)
    }

    pub async fn get<T: DeserializeOwned>(&self, url: &Url) -> Result<T, Error> {
        json(self.0.get(url.clone())).await
    }

    /// The `Date` of the reply, whatever its status.
    pub async fn date_header(&self, url: &Url) -> Result<Option<String>, Error> {
        let response = self.0.get(url.clone()).send().await.map_err(unavailable)?;
        let date = response.headers().get(header::DATE);
        Ok(date.and_then(|date| Some(date.to_str().ok()?.to_owned())))
    }

    pub async fn post_form<T: DeserializeOwned>(
        &self,
        url: &Url,
        form: &[(&str, &str)],
    ) -> Result<T, Error> {
        json(self.0.post(url.clone()).form(form)).await
    }
}

impl<'c> AsyncHttpClient<'c> for Http {
    type Error = Error;
    type Future = Pin<Box<dyn Future<Output = Result<HttpResponse, Error>> + Send + 'c>>;

    fn call(&'c self, request: HttpRequest) -> Self::Future {
        let (head, body) = request.into_parts();
        let request = self
            .0
            .request(head.method, head.uri.to_string())
            .headers(head.headers)
            .body(body);
        Box::pin(async move { send(request).await.map(HttpResponse::new) })
    }
}

async fn json<T: DeserializeOwned>(request: RequestBuilder) -> Result<T, Error> {
    let body = send(request.header(header::ACCEPT, "application/json")).await?;
    // serde's own message quotes values, and those may be tokens.
    serde_json::from_slice(&body).map_err(|_| unexpected_json())
}

pub(crate) fn unexpected_json() -> Error {
    Error::BadReply("it is not the JSON that the protocol describes".into())
}

/// Returns the body of a 200, and turns every other outcome into its error.
async fn send(request: RequestBuilder) -> Result<Vec<u8>, Error> {
    let mut response = request.send().await.map_err(unavailable)?;
    let status = response.status();
    if status.is_server_error() || status == StatusCode::TOO_MANY_REQUESTS {
        return Err(Error::Unavailable(format!("status {status}")));
    }

    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await.map_err(unavailable)? {
        if body.len() + chunk.len() > MAX_REPLY_BYTES {
            return Err(Error::BadReply("it is larger than 1 MB".into()));
        }
        body.extend_from_slice(&chunk);
    }

    if status == StatusCode::OK {
        return Ok(body);
    }
    Err(match serde_json::from_slice::<OAuthError>(&body) {
        Ok(refusal) => refusal.into(),
        Err(_) => Error::BadReply(format!("status {status} without an OAuth error")),
    })
}

/// Keeps the whole chain, since the useful part (DNS, TLS, proxy) is at its end.
fn unavailable(error: reqwest::Error) -> Error {
    let first: &dyn std::error::Error = &error;
    let chain = std::iter::successors(Some(first), |error| error.source());
    Error::Unavailable(chain.map(|e| e.to_string()).collect::<Vec<_>>().join(": "))
}

use std::sync::Arc;

use anyhow::Context;
use axum::extract::{FromRef, FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::Response;
use dayboard_app::HtmlDocument;
use dayboard_config::{Config, Host};

use super::{Framing, HostPage, HttpState, ServerError, assets, notice, random};

/// Set on every response that does not have its own.
const DEFAULT_HEADERS: [(&str, &str); 8] = [
    ("cache-control", "no-store"),
    // By this an open page learns that the server has been upgraded.
    ("dayboard-assets", assets::PREFIX),
    ("cross-origin-opener-policy", "same-origin"),
    ("cross-origin-resource-policy", "same-origin"),
    (
        "permissions-policy",
        "camera=(), geolocation=(), microphone=()",
    ),
    // `no-referrer` would also blank the Origin of our own form posts.
    ("referrer-policy", "same-origin"),
    ("x-content-type-options", "nosniff"),
    ("x-frame-options", "DENY"),
];

/// Any other opener policy, even on a redirect, would cut a popup off from its frame.
const HOST_PAGE_HEADERS: [(&str, &str); 2] = [
    ("cross-origin-opener-policy", "unsafe-none"),
    ("cross-origin-resource-policy", "cross-origin"),
];

#[derive(Clone)]
struct Nonce(String);

/// Marks a response that the sign-in service, and nobody else, may show in a frame.
#[derive(Clone, Copy)]
pub struct FramedByAuthority;

/// What a page needs to draw its shell, including the nonce in this response's policy.
pub struct PageDocument(pub HtmlDocument);

impl<S: Send + Sync> FromRequestParts<S> for PageDocument
where
    Arc<Config>: FromRef<S>,
{
    type Rejection = ServerError;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, ServerError> {
        let nonce = parts.extensions.get::<Nonce>();
        let nonce = nonce.context("the route is outside the security middleware")?;
        let is_framed = parts.extensions.get::<Framing>().is_some();
        let document = document(nonce, &Arc::<Config>::from_ref(state));
        Ok(Self(if is_framed {
            document.framed(false)
        } else {
            document
        }))
    }
}

/// Gives the request a nonce, and its response the security headers and any notice's body.
pub async fn finish_response(
    State(state): State<Arc<HttpState>>,
    mut request: Request,
    next: Next,
) -> Result<Response, ServerError> {
    let nonce = Nonce(random::token::<18>()?);
    request.extensions_mut().insert(nonce.clone());
    let framing = Framing::of(&state.config, request.headers());
    if let Some(framing) = &framing {
        request.extensions_mut().insert(framing.clone());
    }

    let mut response = next.run(request).await;
    let is_signed_out = response.status() == StatusCode::UNAUTHORIZED;
    notice::render(&mut response, || match &framing {
        Some(_) => document(&nonce, &state.config).framed(is_signed_out),
        None => document(&nonce, &state.config),
    });

    let is_framed = response.extensions().get::<FramedByAuthority>().is_some();
    let host_page = response.extensions().get::<HostPage>().copied();
    let hosts = match (host_page, framing) {
        (Some(page), _) => vec![page.host],
        (None, Some(framing)) => framing.hosts(&state.config),
        (None, None) => Vec::new(),
    };
    let headers = response.headers_mut();
    if host_page.is_some() {
        for (name, value) in HOST_PAGE_HEADERS {
            headers.insert(name, HeaderValue::from_static(value));
        }
    }
    for (name, value) in DEFAULT_HEADERS {
        let value = HeaderValue::from_static(value);
        headers.entry(name).or_insert(value);
    }
    let has_own_policy = headers.contains_key(header::CONTENT_SECURITY_POLICY);
    if is_framed || !(hosts.is_empty() || has_own_policy) {
        // This older header cannot name an origin.
        headers.remove(header::X_FRAME_OPTIONS);
    }
    let policy = if is_framed {
        let authority = state.config.authority_host.origin().ascii_serialization();
        format!("default-src 'none'; frame-ancestors {authority}").try_into()?
    } else {
        content_security_policy(&nonce, &state, &hosts, host_page).try_into()?
    };
    headers
        .entry(header::CONTENT_SECURITY_POLICY)
        .or_insert(policy);
    if state.config.is_https() {
        let one_year = HeaderValue::from_static("max-age=31536000");
        headers.insert(header::STRICT_TRANSPORT_SECURITY, one_year);
    }
    Ok(response)
}

fn document(nonce: &Nonce, config: &Config) -> HtmlDocument {
    HtmlDocument::new(
        nonce.0.clone(),
        assets::PREFIX,
        assets::HYDRATES,
        config.demo,
    )
}

/// Our own origin is among them because the shell frames the page.
fn frame_ancestors(config: &Config, hosts: &[Host]) -> String {
    if hosts.is_empty() {
        return "'none'".to_owned();
    }
    let mut sources = vec!["'self'"];
    for origin in hosts.iter().flat_map(|host| config.embed.ancestors(*host)) {
        if !sources.contains(&origin.as_str()) {
            sources.push(origin);
        }
    }
    sources.join(" ")
}

/// Browsers apply `form-action` to redirects as well, and sign-out redirects to the authority.
fn content_security_policy(
    Nonce(nonce): &Nonce,
    state: &HttpState,
    hosts: &[Host],
    host_page: Option<HostPage>,
) -> String {
    let authority = state.config.authority_host.origin().ascii_serialization();
    let images = (state.image_origins)();
    let images: String = images.iter().flat_map(|origin| [" ", origin]).collect();
    let ancestors = frame_ancestors(&state.config, hosts);
    let scripts = host_page.map(|page| page.script_sources(&state.config));
    // The silent sign-in goes through the authority in a hidden frame.
    let frames = host_page.map(|_| format!("; frame-src 'self' {authority}"));
    let (scripts, frames) = (scripts.unwrap_or_default(), frames.unwrap_or_default());
    format!(
        "default-src 'self'; script-src 'nonce-{nonce}' 'self' 'wasm-unsafe-eval'{scripts}; \
         style-src 'self' 'unsafe-inline'; img-src 'self' data:{images}; object-src 'none'; \
         base-uri 'none'; frame-ancestors {ancestors}; form-action 'self' {authority}{frames}"
    )
}

//! Refuses a request from a page that was drawn for one account, once another has the session.
//!
//! A form names its account in a field or in its address, and script in a header. A request that
//! names none is not from our pages, and goes through.

use axum::body::{Body, Bytes};
use axum::extract::{FromRequest, FromRequestParts, Request, State};
use axum::http::request::Parts;
use axum::http::{HeaderValue, Method, StatusCode, header};
use axum::middleware::Next;
use axum::response::{Html, IntoResponse, Response};
use dayboard_app::{ACCOUNT_FIELD, AccountChanged, PAGE_FIELD};
use dayboard_storage::SessionUser;
use serde_json::json;
use tower_sessions::Session;
use url::form_urlencoded;

use super::{AuthState, ReturnTo, SignedIn, identify};
use crate::http::{self, PageDocument, Problem, ServerError};

/// `head.js` sends it with every `fetch`. On a refusal it tells script what kind this is.
const HEADER: &str = "dayboard-account";
/// Far more than any of our forms has.
const MOST_FIELDS_HANDED_BACK: usize = 2000;

/// Marks a request whose account could not be checked, with the cause. Nobody is signed in for it.
#[derive(Clone)]
pub(super) struct SessionUnreadable(pub String);

pub(super) async fn check(
    State(app): State<AuthState>,
    session: Session,
    mut request: Request,
    next: Next,
) -> Result<Response, ServerError> {
    let has_form = has_form(&request);
    let may_name_one = has_form || named_outside_body(&request).is_some();
    if !may_name_one || http::goes_by_bearer(request.uri(), request.headers()) {
        return Ok(next.run(request).await);
    }
    // The route has its own answer for someone who is signed out, and for a database that is down.
    let user = match session.get::<SessionUser>(SessionUser::FIELD).await {
        Ok(Some(user)) => user,
        Ok(None) => return Ok(next.run(request).await),
        Err(error) => {
            request
                .extensions_mut()
                .insert(SessionUnreadable(error.to_string()));
            return Ok(next.run(request).await);
        }
    };

    let outside_body = named_outside_body(&request);
    let (mut parts, mut body) = request.into_parts();
    http::charge_bodies_to(&parts, &app.graph, &user.key());
    let mut form = Bytes::new();
    if has_form {
        form = match Bytes::from_request(Request::from_parts(parts.clone(), body), &()).await {
            Ok(form) => form,
            Err(rejection) => return Ok(rejection.into_response()),
        };
        body = Body::from(form.clone());
        // Routes lead back to the referrer, which for a form that is sent again is our refusal.
        if let Some(page) = field(&form, PAGE_FIELD).and_then(|page| page.parse().ok()) {
            parts.headers.insert(header::REFERER, page);
        }
    }

    let mut named = outside_body.into_iter().chain(field(&form, ACCOUNT_FIELD));
    if named.any(|account| account != user.object_id)
        && let Some(person) = identify(&parts, &app).await?
    {
        return refuse(&app, parts, &person, &form).await;
    }
    Ok(next.run(Request::from_parts(parts, body)).await)
}

/// An upload or a template may be sent under a form's media type, as curl does by default.
fn has_form(request: &Request) -> bool {
    let media_type = request.headers().get(header::CONTENT_TYPE);
    let is_form = |value: &HeaderValue| {
        value
            .as_bytes()
            .starts_with(b"application/x-www-form-urlencoded")
    };
    request.method() == Method::POST
        && media_type.is_some_and(is_form)
        && !http::is_api(request.uri())
        && !http::is_upload(request)
}

fn named_outside_body(request: &Request) -> Option<String> {
    let query = request.uri().query().unwrap_or_default();
    let by_script = || Some(request.headers().get(HEADER)?.to_str().ok()?.to_owned());
    field(query.as_bytes(), ACCOUNT_FIELD).or_else(by_script)
}

fn field(form: &[u8], name: &str) -> Option<String> {
    let (_, value) = form_urlencoded::parse(form).find(|(key, _)| key == name)?;
    Some(value.into_owned()).filter(|value| !value.is_empty())
}

async fn refuse(
    app: &AuthState,
    mut request: Parts,
    person: &SignedIn,
    form: &[u8],
) -> Result<Response, ServerError> {
    if let Err(refusal) = app.rate_limits.count(&mut request, Some(&person.key)) {
        return Ok(refusal.into_response());
    }
    let referrer = request.headers.get(header::REFERER);
    let referrer = referrer.and_then(|referrer| referrer.to_str().ok());
    let page = ReturnTo::new(referrer.unwrap_or("/"), &app.config.public_url);
    let fields = || form_urlencoded::parse(form).into_owned();
    let can_be_sent_again = (1..=MOST_FIELDS_HANDED_BACK).contains(&fields().count());
    let refusal = AccountChanged {
        name: person.name.clone(),
        page: page.as_str().to_owned(),
        switch_account: page.switch_account_href(),
        form: can_be_sent_again.then(|| (request.uri.to_string(), fields().collect())),
    };
    let mark = [(HEADER, "changed")];
    if http::is_api(&request.uri)
        || http::is_server_fn(&request.uri)
        || http::wants_json(&request.headers)
    {
        let link = json!({ "label": "Switch account", "href": refusal.switch_account });
        let problem = Problem::new(StatusCode::FORBIDDEN, refusal.explanation())
            .with("code", "account_changed")
            .with("link", link);
        return Ok((mark, problem).into_response());
    }
    let PageDocument(document) = PageDocument::from_request_parts(&mut request, app).await?;
    Ok((StatusCode::FORBIDDEN, mark, Html(refusal.page(&document))).into_response())
}

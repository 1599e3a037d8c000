//! The browser's sign-in to Entra itself, which outlives the app's session unless it is ended.

use url::Url;

use super::discovery::{Version, issuer};
use super::grants::SignIn;
use super::{Authority, Refusal, claims, pages, redirect_uri};
use crate::company::Person;
use crate::http::{Form, Reply, Request};
use crate::random::opaque_token;
use crate::tenant::Tenant;

/// Cookies ignore ports, so the name tells sandboxes on one host apart.
fn cookie_name(tenant: &Tenant) -> String {
    format!(
        "sandbox_entra_{}",
        tenant.origin.rsplit(':').next().unwrap_or_default()
    )
}

/// The path keeps the cookie away from an app on the same host.
fn set_cookie(tenant: &Tenant, request: &Request, value: &str) -> String {
    let authority = request
        .path()
        .split('/')
        .find(|segment| !segment.is_empty())
        .unwrap_or_default();
    // Hosts frame only an https app. Elsewhere `Secure` would just lose the cookie in the browsers
    // that refuse it from http on loopback.
    let mut uris = tenant.redirect_uris.iter();
    let reach = if uris.any(|uri| uri.starts_with("https:")) {
        "SameSite=None; Secure"
    } else {
        "SameSite=Lax"
    };
    let name = cookie_name(tenant);
    format!("{name}={value}; Path=/{authority}; HttpOnly; {reach}")
}

fn cookie<'a>(tenant: &Tenant, request: &'a Request) -> Option<&'a str> {
    let prefix = format!("{}=", cookie_name(tenant));
    request
        .header("cookie")?
        .split(';')
        .find_map(|pair| pair.trim().strip_prefix(&prefix))
}

pub fn current(tenant: &Tenant, request: &Request) -> Option<SignIn> {
    tenant
        .grants
        .lock()
        .sessions
        .get(cookie(tenant, request)?)
        .cloned()
}

/// Signs the browser in as `user`, and gives the `Set-Cookie` value that keeps it so.
pub fn begin(
    tenant: &Tenant,
    request: &Request,
    user: &'static Person,
    steps_up: bool,
) -> (SignIn, String) {
    let sessions = &mut tenant.grants.lock().sessions;
    let existing = cookie(tenant, request).and_then(|value| sessions.remove_entry(value));
    // The same person keeps their cookie, since several frames may present it at once.
    let (value, mut sign_in) = existing
        .filter(|(_, sign_in)| sign_in.user.id == user.id)
        .unwrap_or_else(|| (opaque_token(""), SignIn::new(user)));
    sign_in.stepped_up |= steps_up;
    sessions.insert(value.clone(), sign_in.clone());
    (sign_in, set_cookie(tenant, request, &value))
}

fn end(tenant: &Tenant, request: &Request) -> Option<SignIn> {
    tenant
        .grants
        .lock()
        .sessions
        .remove(cookie(tenant, request)?)
}

pub fn log_out(tenant: &Tenant, request: &Request) -> Result<Reply, Refusal> {
    let query = Form::parse(request.query());
    if query
        .get("logout_hint")
        .is_some_and(|hint| claims::person_with_hint_claim(hint).is_none())
    {
        let message = "logout_hint must be the login_hint claim of an ID token.";
        return Err(Refusal::new("invalid_request", 90023, message));
    }
    let frame = end(tenant, request).and_then(|sign_in| front_channel_url(tenant, &sign_in));
    let mut destination = query
        .get("post_logout_redirect_uri")
        .and_then(|uri| redirect_uri::registered(&tenant.redirect_uris, uri));
    if let (Some(url), Some(state)) = (&mut destination, query.get("state")) {
        url.query_pairs_mut().append_pair("state", state);
    }
    let reply = match (frame, destination) {
        (Some(frame), destination) => pages::signing_out(&frame, destination.as_ref()),
        (None, Some(url)) => Reply::redirect(url),
        (None, None) => pages::finished("You have signed out"),
    };
    Ok(reply.with_header(
        "Set-Cookie",
        format!("{}; Max-Age=0", set_cookie(tenant, request, "")),
    ))
}

fn front_channel_url(tenant: &Tenant, sign_in: &SignIn) -> Option<Url> {
    if !tenant.settings.lock().front_channel_logout {
        return None;
    }
    let app = Url::parse(tenant.redirect_uris.first()?).ok()?;
    let mut url = app.join("/auth/frontchannel-logout").ok()?;
    url.query_pairs_mut()
        .append_pair("sid", &sign_in.session_id)
        .append_pair(
            "iss",
            &issuer(tenant, Authority::of(sign_in.user), Version::V2),
        );
    Some(url)
}

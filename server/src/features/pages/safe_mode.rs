//! Safe mode: pages without saved templates, until `?safe=0` or the browser is closed.

use axum::http::{HeaderMap, HeaderName, header};
use dayboard_app::Params;

use crate::http::cookies::cookie;

const COOKIE: &str = "dayboard-safe";

fn asked_for(params: &Params) -> Option<bool> {
    let is_off = |value| matches!(value, "0" | "off" | "false");
    params.text("safe").map(|value| !is_off(value))
}

pub(super) fn is_on(headers: &HeaderMap, params: &Params) -> bool {
    asked_for(params).unwrap_or_else(|| cookie(headers, COOKIE).is_some())
}

pub(super) fn cookie_to_set(params: &Params) -> Option<(HeaderName, String)> {
    let value = if asked_for(params)? {
        "1"
    } else {
        "; Max-Age=0"
    };
    let cookie = format!("{COOKIE}={value}; Path=/; HttpOnly; SameSite=Lax");
    Some((header::SET_COOKIE, cookie))
}

//! Turns a setting's text into its value. Each error completes the sentence "SETTING …", and
//! never quotes the text, which may be a secret pasted into the wrong place.

use std::net::SocketAddr;

use dayboard_entra::{ANY_ORGANISATION, is_loopback};
use jiff::{SignedDuration, Span, SpanRelativeTo};
use secrecy::SecretString;
use url::Url;
use uuid::Uuid;

use crate::MIN_SECRET_KEY_LENGTH;

/// Entra's refresh tokens last no longer.
const MAX_SESSION: SignedDuration = SignedDuration::from_hours(90 * 24);

/// Each entry of a list, with its place, by which an error names it.
pub fn entries(text: &str) -> impl Iterator<Item = (&str, usize)> {
    let entries = text.split(|c: char| c.is_whitespace() || c == ',');
    entries.filter(|entry| !entry.is_empty()).zip(1..)
}

pub fn guid(text: &str) -> Result<String, String> {
    let guid = Uuid::try_parse(text).map_err(|_| "is not a GUID")?;
    Ok(guid.to_string())
}

pub fn tenant(text: &str) -> Result<String, String> {
    let name = text.trim_end_matches('/').to_ascii_lowercase();
    match name.as_str() {
        // `common` only adds personal accounts, which no list of tenants would let in.
        "common" | ANY_ORGANISATION => return Ok(ANY_ORGANISATION.into()),
        "consumers" => return Err("is \"consumers\", but Dayboard needs work accounts".into()),
        _ => {}
    }
    let is_label = |label: &str| {
        !label.is_empty()
            && label
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    if name.contains('.') && name.split('.').all(is_label) {
        return Ok(name);
    }
    guid(&name).map_err(|_| "is neither a GUID nor a domain".into())
}

pub fn client_secret(text: &str) -> Result<SecretString, String> {
    match text.lines().count() {
        0 => Err("is empty".into()),
        1 => Ok(text.into()),
        _ => Err("has more than one line".into()),
    }
}

pub fn secret_key(text: &str) -> Result<SecretString, String> {
    if text.len() < MIN_SECRET_KEY_LENGTH {
        return Err(format!(
            "is shorter than {MIN_SECRET_KEY_LENGTH} characters"
        ));
    }
    Ok(text.into())
}

/// A scheme, a host and perhaps a port.
pub fn origin(text: &str) -> Result<Url, String> {
    let mut url = Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "http" | "https"))
        .ok_or("is not an address that starts with https://")?;
    if url.scheme() == "http" && !is_loopback(&url) {
        return Err("uses plain http, which is only safe for localhost".into());
    }
    if !url.username().is_empty() || url.password().is_some() {
        return Err("holds a user name or password".into());
    }
    if !url.path().trim_matches('/').is_empty() || url.query().is_some() || url.fragment().is_some()
    {
        return Err("has a path or query, but must end after the host and port".into());
    }
    url.set_path("/");
    Ok(url)
}

pub fn origins(text: &str) -> Result<Vec<String>, String> {
    if text.contains('*') {
        return Err("holds a wildcard".into());
    }
    entries(text)
        .map(|(entry, place)| match origin(entry) {
            Ok(url) => Ok(url.origin().ascii_serialization()),
            Err(fault) => Err(format!("has an entry {place} that {fault}")),
        })
        .collect()
}

/// Azure's own libraries accept this setting without a scheme.
pub fn authority_host(text: &str) -> Result<Url, String> {
    if text.contains("://") || !text.contains('.') {
        origin(text)
    } else {
        origin(&format!("https://{text}"))
    }
}

pub fn socket_address(text: &str) -> Result<SocketAddr, String> {
    let address = match text.strip_prefix("localhost:") {
        Some(port) => format!("127.0.0.1:{port}").parse(),
        None => text.parse(),
    };
    address.map_err(|_| "is not an address with a port".into())
}

pub fn scopes(text: &str) -> Result<Vec<String>, String> {
    let names: Vec<_> = entries(text).map(|(name, _)| name).collect();
    let is_permission = |name: &&str| {
        name.starts_with(|c: char| c.is_ascii_alphabetic())
            && name
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b".-_".contains(&b))
    };
    if let Some(index) = names.iter().position(|name| !is_permission(name)) {
        return Err(format!("has no permission's name as entry {}", index + 1));
    }
    if !names
        .iter()
        .any(|name| name.eq_ignore_ascii_case("User.Read"))
    {
        return Err("lacks User.Read, which every page needs".into());
    }
    Ok(names.into_iter().map(str::to_owned).collect())
}

pub fn role(text: &str) -> Result<String, String> {
    if text.contains(char::is_whitespace) {
        return Err("holds a space, which a role's value cannot".into());
    }
    Ok(text.to_owned())
}

pub fn guids(text: &str) -> Result<Vec<String>, String> {
    entries(text)
        .map(|(entry, place)| guid(entry).map_err(|_| format!("has no GUID as entry {place}")))
        .collect()
}

/// For a list that limits access, where an empty one must not pass for no limit.
pub fn some_guids(text: &str) -> Result<Vec<String>, String> {
    not_empty(guids(text)?)
}

pub fn roles(text: &str) -> Result<Vec<String>, String> {
    not_empty(entries(text).map(|(entry, _)| entry.to_owned()).collect())
}

fn not_empty(entries: Vec<String>) -> Result<Vec<String>, String> {
    if entries.is_empty() {
        return Err("is an empty list".into());
    }
    Ok(entries)
}

pub fn switch(text: &str) -> Result<bool, String> {
    match text.to_ascii_lowercase().as_str() {
        "on" | "true" | "yes" | "1" => Ok(true),
        "off" | "false" | "no" | "0" => Ok(false),
        _ => Err("is neither on nor off".into()),
    }
}

pub fn graph_timeout(text: &str) -> Result<std::time::Duration, String> {
    let duration: SignedDuration = text.parse().map_err(|_| "is not a length of time")?;
    if !(100..=30_000).contains(&duration.as_millis()) {
        return Err("is not between 100 ms and 30 seconds".into());
    }
    Ok(duration.unsigned_abs())
}

/// In bytes.
pub fn size(text: &str) -> Result<u64, String> {
    let text = text.to_ascii_uppercase();
    let bytes = [("MB", 1 << 20), ("GB", 1 << 30)]
        .iter()
        .find_map(|(unit, size)| {
            let number: u64 = text.strip_suffix(unit)?.trim_end().parse().ok()?;
            Some(number.saturating_mul(*size))
        });
    match bytes {
        None => Err("is not a size".into()),
        Some(bytes) if ((1 << 20)..=(64 << 30)).contains(&bytes) => Ok(bytes),
        Some(_) => Err("is not between 1 MB and 64 GB".into()),
    }
}

pub fn session_duration(text: &str) -> Result<SignedDuration, String> {
    let duration = text
        .parse::<Span>()
        .and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()))
        .map_err(|_| "is not a length of time")?;
    if duration.as_secs() < 1 || duration > MAX_SESSION {
        return Err("is not between one second and 90 days".into());
    }
    Ok(duration)
}

pub fn redirect_url(text: &str) -> Result<Url, String> {
    let url = Url::parse(text).ok();
    url.filter(|url| url.scheme() == "https" && url.fragment().is_none() && !text.contains('*'))
        .ok_or_else(|| "is not an https address without a fragment or wildcard".into())
}

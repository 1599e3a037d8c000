//! Whoever has a file's download address can fetch it without signing in, so nothing sees one.

use crate::{ErrorKind, Json};

/// As deep as a reply can be parsed.
const DEEPEST: usize = 128;
/// The name, and the escapes that could spell its letters.
const SIGNS: [&str; 4] = ["downloadUrl", "\\u005", "\\u006", "\\u007"];

/// `None` if the reply has none.
pub(crate) fn without_download_urls(json: &Json) -> Result<Option<Json>, ErrorKind> {
    cleaned(json, 0)
}

fn cleaned(json: &Json, depth: usize) -> Result<Option<Json>, ErrorKind> {
    let text = str::from_utf8(json.as_bytes()).map_err(|_| ErrorKind::Garbled)?;
    if !(json.is_object() || json.is_array()) || !SIGNS.iter().any(|sign| text.contains(sign)) {
        return Ok(None);
    }
    if depth == DEEPEST {
        return Err(ErrorKind::Garbled);
    }
    let clean = |part: Json| Ok(cleaned(&part, depth + 1)?.unwrap_or(part));
    if let Some(items) = json.items() {
        let items: Result<Vec<_>, ErrorKind> = items.into_iter().map(clean).collect();
        return Ok(Some(Json::array(&items?)));
    }
    let (fields, mut kept) = (json.fields(), Vec::new());
    for (name, value) in fields.iter() {
        if !(name.starts_with('@') && name.ends_with(".downloadUrl")) {
            kept.push((name, clean(value)?));
        }
    }
    let kept = kept.iter().map(|(name, value)| (*name, value));
    Ok(Some(Json::object(kept)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn without(text: &str) -> Result<Option<Json>, ErrorKind> {
        without_download_urls(&Json::checked(text.to_owned().into()).unwrap())
    }

    #[test]
    fn an_address_goes_at_any_depth_and_in_any_spelling() {
        let reply = r#"{"a":[{"@content.downloadUrl":"x","b":{"@g.download\u0055rl":"x"}}],"c":"downloadUrl"}"#;
        let cleaned = without(reply).unwrap().unwrap();
        assert_eq!(cleaned.as_bytes(), br#"{"a":[{"b":{}}],"c":"downloadUrl"}"#);
        assert_eq!(without(r#"{"name":"x"}"#), Ok(None));
    }

    #[test]
    fn endless_nesting_is_malformed() {
        let nested = format!("{}\"downloadUrl\"{}", "[".repeat(9999), "]".repeat(9999));
        assert_eq!(without(&nested), Err(ErrorKind::Garbled));
    }
}

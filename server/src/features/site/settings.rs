//! `site.toml`: what belongs with the site rather than with one deployment of it.

use dayboard_app::{Diagnostic, Severity, Source};
use dayboard_config::{fix_for_toml_at, offset_of_key, parse};
use figment::providers::{Format, Toml};
use figment::value::{Dict, Value};

const ORIGINS_FIX: &str = "list origins in quotes, as in image_origins = \
                           [\"https://images.example.com\", \"https://*.example.com\"]";
const SYNTAX_FIX: &str =
    "write two delimiters with a space between, as in binding_syntax = \"[[ ]]\"";

#[derive(Clone, Default)]
pub(super) struct Settings {
    /// Each is safe to put in a content security policy.
    pub image_origins: Vec<String>,
    pub binding_syntax: Option<(String, String)>,
}

impl Settings {
    /// Whatever is wrong is reported and left out.
    pub fn parse(source: &Source) -> (Self, Vec<Diagnostic>) {
        let mut settings = Self::default();
        let values: Dict = match Toml::from_str(&source.text) {
            Ok(values) => values,
            Err(error) => {
                let offset = error.span().map_or(0, |span| span.start);
                let message = format!("not valid TOML ({})", error.message().replace('\n', "; "));
                let broken = Diagnostic::new(Severity::Broken, source, offset, message);
                return (
                    settings,
                    vec![broken.hint(fix_for_toml_at(&source.text, offset))],
                );
            }
        };

        let mut mistakes = Vec::new();
        for (key, value) in &values {
            let key_at = offset_of_key(&source.text, key);
            let mut report = |offset, message: String, hint: &str| {
                mistakes
                    .push(Diagnostic::new(Severity::Mistake, source, offset, message).hint(hint));
            };
            match (key.as_str(), words_of(value)) {
                ("image_origins", Some(origins)) => {
                    for text in origins {
                        match image_origin(text) {
                            Ok(origin) => settings.image_origins.push(origin),
                            Err(fault) => {
                                let offset = key_at + source.text[key_at..].find(text).unwrap_or(0);
                                report(offset, format!("this image origin {fault}"), ORIGINS_FIX);
                            }
                        }
                    }
                }
                ("image_origins", None) => {
                    report(
                        key_at,
                        "image_origins is not a list of text".into(),
                        ORIGINS_FIX,
                    );
                }
                ("binding_syntax", words) => match words.as_deref() {
                    Some(&[open, close]) => {
                        settings.binding_syntax = Some((open.into(), close.into()))
                    }
                    _ => report(
                        key_at,
                        "binding_syntax is not two delimiters".into(),
                        SYNTAX_FIX,
                    ),
                },
                _ => {
                    let hint = "use one of: image_origins, binding_syntax";
                    report(key_at, format!("{key} is not a setting of site.toml"), hint);
                }
            }
        }
        (settings, mistakes)
    }
}

/// A list and one string with spaces in it mean the same.
fn words_of(value: &Value) -> Option<Vec<&str>> {
    let texts: Vec<_> = match value.as_array() {
        Some(items) => items.iter().map(Value::as_str).collect::<Option<_>>()?,
        None => vec![value.as_str()?],
    };
    Some(texts.into_iter().flat_map(str::split_whitespace).collect())
}

fn image_origin(text: &str) -> Result<String, String> {
    let url = parse::origin(text)?;
    let host = url.host_str().unwrap_or_default();
    // A URL's host may hold `;` and quotes, which would add to the policy.
    let is_label = |label: &str| {
        !label.is_empty()
            && label
                .bytes()
                .all(|b| b.is_ascii_alphanumeric() || b == b'-')
    };
    let domain = host.strip_prefix("*.").filter(|rest| rest.contains('.'));
    if !domain.unwrap_or(host).split('.').all(is_label) {
        return Err("names neither one host nor the subdomains of one".into());
    }
    Ok(url.origin().ascii_serialization())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_origin_is_written_as_a_policy_needs_it() {
        for (text, origin) in [
            ("HTTPS://Images.Example.com/", "https://images.example.com"),
            ("https://*.example.com:8443", "https://*.example.com:8443"),
            ("https://bücher.example", "https://xn--bcher-kva.example"),
            ("http://localhost:8080", "http://localhost:8080"),
        ] {
            assert_eq!(image_origin(text).as_deref(), Ok(origin));
        }
    }

    #[test]
    fn nothing_else_gets_into_the_policy() {
        for text in [
            "*",
            "https:",
            "https://*",
            "https://*.com",
            "https://a.*.example",
            "https://a.example;script-src",
            "https://a.example,b.example",
            "https://a.example/pictures",
            "http://a.example",
            "'unsafe-inline'",
        ] {
            assert!(image_origin(text).is_err(), "{text}");
        }
    }
}

//! Builds Graph paths so that text from people stays text.

use std::fmt::{Display, Write};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'@')
    .remove(b',');

/// A path and query below Graph's version prefix. Only `&'static str` goes in unescaped.
#[derive(Clone, Debug)]
pub struct Path {
    path: String,
    query: String,
}

impl Path {
    pub fn new(start: &'static str) -> Self {
        Self {
            path: start.to_owned(),
            query: String::new(),
        }
    }

    /// Appends fixed segments, starting with a slash.
    pub fn then(mut self, segments: &'static str) -> Self {
        self.path.push_str(segments);
        self
    }

    /// Picks one item of the collection named so far.
    pub fn key(mut self, key: &str) -> Self {
        // As a segment, these would be read as an OData keyword or a move to another path.
        let needs_quotes = key.starts_with('$') || key.bytes().all(|byte| byte == b'.');
        let _ = if needs_quotes {
            let doubled = key.replace('\'', "''");
            write!(self.path, "('{}')", utf8_percent_encode(&doubled, ESCAPED))
        } else {
            write!(self.path, "/{}", utf8_percent_encode(key, ESCAPED))
        };
        self
    }

    /// Goes down from a drive's folder by names. Without any, it stays there.
    pub(crate) fn below<'a>(
        mut self,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self, crate::GraphError> {
        let mut below = String::new();
        for name in names {
            // Graph decodes a path before it reads it, and no file can have these in its name.
            if matches!(name.trim(), "" | "." | "..") || name.contains(['/', '\\', ':']) {
                return Err(crate::ErrorKind::BadPath.into());
            }
            let _ = write!(below, "/{}", utf8_percent_encode(name, ESCAPED));
        }
        if !below.is_empty() {
            let _ = write!(self.path, ":{below}:");
        }
        Ok(self)
    }

    pub fn option(mut self, name: &'static str, value: impl Display) -> Self {
        let separator = if self.query.is_empty() { '?' } else { '&' };
        let value = value.to_string();
        let _ = write!(
            self.query,
            "{separator}{name}={}",
            utf8_percent_encode(&value, ESCAPED)
        );
        self
    }

    pub(crate) fn finish(self) -> String {
        self.path + &self.query
    }
}

/// A string literal for `$filter`.
pub(crate) fn quoted(text: &str) -> String {
    format!("'{}'", text.replace('\'', "''"))
}

/// One clause of `$search`.
pub(crate) fn search_clause(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use url::Url;

    use super::*;

    fn user(key: &str) -> String {
        Path::new("/users").key(key).then("/manager").finish()
    }

    #[test]
    fn awkward_keys_follow_the_contract() {
        assert_eq!(
            user("a_b.com#EXT#@c.example"),
            "/users/a_b.com%23EXT%23@c.example/manager"
        );
        assert_eq!(
            user("$o'x@c.example"),
            "/users('%24o%27%27x@c.example')/manager"
        );
        assert_eq!(user(".."), "/users('..')/manager");
        assert_eq!(user(""), "/users('')/manager");
    }

    #[test]
    fn quotes_cannot_end_a_literal() {
        assert_eq!(quoted("O'Neil"), "'O''Neil'");
        assert_eq!(search_clause(r#"a\" OR "b"#), r#""a\\\" OR \"b""#);
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_file_name_is_one_segment_or_is_refused(name in "[./\\\\:?#%&'2ea é]{0,6}") {
            let Ok(path) = Path::new("/root").below([name.as_str()]) else {
                prop_assert!(name.contains(['/', '\\', ':']) || name.trim().bytes().all(|byte| byte == b'.'));
                return Ok(());
            };
            let url = Url::parse(&format!("https://graph.example{}", path.then("/content").finish())).unwrap();
            let decoded = |segment| percent_encoding::percent_decode_str(segment).decode_utf8_lossy().into_owned();
            let segments: Vec<_> = url.path_segments().unwrap().map(decoded).collect();
            prop_assert_eq!(segments, ["root:".to_owned(), format!("{name}:"), "content".to_owned()]);
        }

        #[test]
        fn text_cannot_change_the_shape_of_a_url(key in "[./\\\\?#%&=$'2ea-c é\n]{0,8}", value in ".*") {
            let path = Path::new("/users").key(&key).then("/manager").option("$search", &value).finish();
            let url = Url::parse(&format!("https://graph.example/v1.0{path}")).unwrap();
            let segments: Vec<_> = url.path_segments().unwrap().collect();
            match segments[..] {
                ["v1.0", "users", _, "manager"] => {}
                ["v1.0", users, "manager"] => prop_assert!(users.starts_with("users('")),
                _ => prop_assert!(false, "{url}"),
            }
            let options: Vec<_> = url.query_pairs().into_owned().collect();
            prop_assert_eq!(options, [("$search".to_owned(), value)]);
        }
    }
}

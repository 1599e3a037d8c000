//! The site's files that browsers load from memory: its scripts, stylesheet and logo.

use std::collections::BTreeSet;

use aws_lc_rs::digest::{SHA256, digest};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use bytes::Bytes;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

const ESCAPED_IN_PATHS: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b'.')
    .remove(b'-')
    .remove(b'_');

/// What a module cannot use as the name of a variable.
const RESERVED_WORDS: &str = "await break case catch class const continue debugger default delete \
    do else enum export extends false finally for function if implements import in instanceof \
    interface let new null package private protected public return static super switch this throw \
    true try typeof var void while with yield";

#[derive(Clone)]
pub(super) struct ServedFile {
    pub bytes: Bytes,
    pub hash: String,
}

impl ServedFile {
    pub fn new(bytes: Vec<u8>) -> Self {
        let hash = URL_SAFE_NO_PAD.encode(&digest(&SHA256, &bytes).as_ref()[..12]);
        Self {
            bytes: bytes.into(),
            hash,
        }
    }

    /// An address that changes with the content.
    pub fn url(&self, path: &str) -> String {
        format!(
            "{}?v={}",
            utf8_percent_encode(path, ESCAPED_IN_PATHS),
            self.hash
        )
    }
}

/// The line that ends each script. A module's functions are not globals, so it hands them over.
pub(super) fn registration(handler_names: &BTreeSet<&str>) -> String {
    let entries: Vec<_> = handler_names
        .iter()
        .filter(|name| is_identifier(name))
        .map(|name| format!("{name}: typeof {name} === \"undefined\" ? undefined : {name}"))
        .collect();
    format!("window.dayboard.register({{ {} }});", entries.join(", "))
}

fn is_identifier(name: &str) -> bool {
    let is_letter = |c: char| c.is_alphabetic() || c == '_' || c == '$';
    name.starts_with(is_letter)
        && name.chars().all(|c| is_letter(c) || c.is_ascii_digit())
        && !RESERVED_WORDS.split_whitespace().any(|word| word == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_can_name_a_variable_is_registered() {
        let names = ["öffnen", "this", "1st", "a-b", "", "});alert(1)//"];
        assert_eq!(
            registration(&names.into()),
            r#"window.dayboard.register({ öffnen: typeof öffnen === "undefined" ? undefined : öffnen });"#
        );
    }
}

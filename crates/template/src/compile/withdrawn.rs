//! Warns of Graph endpoints that Microsoft has withdrawn.

use super::Compiler;
use crate::{Attribute, AttributeKind, Severity};

/// The end of each path, in lower case, with what to use in its place.
const WITHDRAWN: [(&str, &str); 3] = [
    (
        "drive/recent",
        "list a folder, as in `/me/drive/root/children`, or use <mgt-search-results>",
    ),
    (
        "drive/sharedwithme",
        "use <mgt-search-results>, or <mgt-file-list> with a `group-id` or `site-id`",
    ),
    (
        "insights/shared",
        "use <mgt-search-results>, or the insight `trending`",
    ),
];

impl Compiler<'_> {
    /// `written` may hold bindings.
    pub(super) fn check_withdrawn(&mut self, at: usize, attribute: &Attribute, written: &str) {
        let written = written.trim().to_ascii_lowercase();
        let paths = match (attribute.name, attribute.kind) {
            ("insight-type", _) => format!("insights/{written}"),
            ("file-queries", _) | (_, AttributeKind::GraphPath) => written,
            _ => return,
        };
        for (path, hint) in WITHDRAWN {
            let goes_on = |rest: &str| rest.starts_with(char::is_alphanumeric);
            if paths.split(path).skip(1).any(|rest| !goes_on(rest)) {
                let message =
                    format!("Microsoft has withdrawn `{path}`, so expect no data from it");
                self.report(Severity::Note, at, message, hint);
            }
        }
    }
}

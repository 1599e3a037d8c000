//! Finds the expressions in text and in directives.

use dayboard_expression::{Expr, SyntaxError};

use super::Compiler;
use crate::{
    Severity,
    document::{Binding, Fragment, Interpolated},
    encoding::{Destination, Surroundings},
};

/// The closing delimiter may also occur inside an expression, as in `{{ {a: {b: 1}} }}`.
const MOST_ENDS_TRIED: usize = 16;

/// An expression between delimiters.
struct Found<'t> {
    /// Where its text starts, and where the closing delimiter ends.
    start: usize,
    end: usize,
    text: &'t str,
    parsed: Result<Expr, SyntaxError>,
}

impl Compiler<'_> {
    /// Outside a template, as in the toolkit, delimiters are plain text.
    pub(super) fn interpolate(
        &mut self,
        text: &str,
        near: usize,
        destination: Destination,
    ) -> Interpolated {
        let (open, close) = self.delimiters.clone();
        let (mut fragments, mut surroundings) = (Vec::new(), Surroundings::default());
        let (mut rest, mut cursor) = (text, near);
        while let Some(opens) = rest.find(&open).filter(|_| !self.frames.is_empty()) {
            let Some(found) = enclosed(&rest[opens..], &open, &close) else {
                let hint = format!(
                    "end it with `{close}`; in text, put spaces around `<`, which otherwise starts a tag"
                );
                self.report(
                    Severity::Mistake,
                    self.find(cursor, &open),
                    format!("`{open}` is never closed"),
                    hint,
                );
                break;
            };
            // The toolkit left these as text, and other template languages are full of them.
            if found.parsed.is_err()
                && found
                    .text
                    .trim_start()
                    .starts_with(['@', '#', '/', '>', '^', '%'])
            {
                let hint = "it is shown as written; reach an odd key with this['@odata.count']";
                self.report(
                    Severity::Mistake,
                    self.find(cursor, &rest[opens..opens + found.end]),
                    "this is no expression",
                    hint,
                );
                fragments.push(Fragment::Literal(rest[..opens + found.end].to_owned()));
                rest = &rest[opens + found.end..];
                continue;
            }
            if opens > 0 {
                surroundings.read(&rest[..opens], destination);
                fragments.push(Fragment::Literal(rest[..opens].to_owned()));
            }
            cursor = self.find(cursor, &rest[opens..opens + found.end]) + found.start;
            if let Some(binding) = self.accept(found.text, found.parsed, cursor) {
                let encoded_by_author = found.text.contains("encodeURI");
                fragments.push(Fragment::Binding {
                    binding,
                    encoding: surroundings.binding(destination),
                    encoded_by_author,
                });
            }
            rest = &rest[opens + found.end..];
        }
        if !rest.is_empty() {
            fragments.push(Fragment::Literal(rest.to_owned()));
        }
        Interpolated {
            fragments,
            destination,
        }
    }

    /// Delimiters around a directive's value are optional.
    pub(super) fn undelimited<'t>(&self, text: &'t str) -> &'t str {
        let (open, close) = &self.delimiters;
        let text = text.trim();
        let inner = text
            .strip_prefix(open.as_str())
            .and_then(|rest| rest.strip_suffix(close.as_str()));
        inner.map_or(text, str::trim)
    }

    pub(super) fn expression(&mut self, text: &str, near: usize) -> Option<Binding> {
        let text = self.undelimited(text);
        self.accept(text, Expr::parse(text), self.find(near, text))
    }

    fn accept(
        &mut self,
        text: &str,
        parsed: Result<Expr, SyntaxError>,
        at: usize,
    ) -> Option<Binding> {
        match parsed {
            Ok(expression) => {
                let binding = Binding { expression, at };
                self.check_names(&binding, text);
                Some(binding)
            }
            Err(error) => {
                let hint = error.hint.unwrap_or_else(|| {
                    "write one JavaScript expression; statements belong in context.js".into()
                });
                self.report(Severity::Broken, at + error.at, error.message, hint);
                None
            }
        }
    }
}

/// The expression that `text` opens with. `None` if it is never closed.
fn enclosed<'t>(text: &'t str, open: &str, close: &str) -> Option<Found<'t>> {
    let tripled = (open == "{{" && text.starts_with("{{{"))
        .then(|| {
            // Only among the next few `}}`, or each `{{{a}}` would be followed to the end of the text.
            let near = places(text, "{{{".len(), "}}").take(2 * MOST_ENDS_TRIED);
            let ends = near.filter(|at| text[*at..].starts_with("}}}"));
            between(text, "{{{", "}}}", ends)
        })
        .flatten();
    let ends = places(text, open.len(), close);
    match (tripled, between(text, open, close, ends)) {
        (Some(tripled), Some(plain)) if tripled.parsed.is_err() && plain.parsed.is_ok() => {
            Some(plain)
        }
        (tripled, plain) => tripled.or(plain),
    }
}

/// Where `delimiter` starts, from `start` on. They may overlap.
fn places(text: &str, start: usize, delimiter: &str) -> impl Iterator<Item = usize> {
    text[start..]
        .char_indices()
        .map(move |(at, _)| start + at)
        .filter(move |at| text[*at..].starts_with(delimiter))
}

/// The shortest stretch that parses, or failing that the shortest.
fn between<'t>(
    text: &'t str,
    open: &str,
    close: &str,
    ends: impl Iterator<Item = usize>,
) -> Option<Found<'t>> {
    let start = open.len();
    let mut candidates = ends.take(MOST_ENDS_TRIED).map(|at| Found {
        start,
        end: at + close.len(),
        text: &text[start..at],
        parsed: Expr::parse(&text[start..at]),
    });
    let shortest = candidates.next()?;
    match shortest.parsed {
        Ok(_) => Some(shortest),
        Err(_) => candidates
            .find(|found| found.parsed.is_ok())
            .or(Some(shortest)),
    }
}

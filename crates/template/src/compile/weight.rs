//! What the parts of a document take in memory, as measured on files made of nothing else.

/// The source, and its markup again with escapes.
pub(super) const SOURCE_BYTE: usize = 8;
/// A template, a use of a component, or an element with a directive.
pub(super) const ELEMENT: usize = 700;
/// A word that a template may read, or a name in a path below `$parent`.
pub(super) const MEMBER: usize = 48;
const BINDING: usize = 600;
const TOKEN: usize = 112;

pub(super) fn of_binding(text: &str) -> usize {
    let words = text.split(|letter: char| !letter.is_alphanumeric());
    let signs = text.matches(|letter: char| !letter.is_alphanumeric() && !letter.is_whitespace());
    let tokens = match text.contains('/') {
        // Each letter of a regular expression is a node.
        true => text.len(),
        false => words.filter(|word| !word.is_empty()).count() + signs.count(),
    };
    BINDING + tokens * TOKEN
}

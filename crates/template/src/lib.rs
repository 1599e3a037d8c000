//! Compiles toolkit markup, expands templates and decides the cascade. It does no I/O.
//!
//! [`compile`] turns a file into a [`Document`]. Expanding it, or one of its templates, gives
//! [`Piece`]s: finished markup, and components for the caller to render. A [`Place`] knows where
//! in the page a component is, and so which template each of its parts gets.

mod bookmark;
mod cascade;
mod compile;
mod declaration;
mod diagnostic;
mod document;
mod encoding;
mod expand;
mod explanation;
mod ranking;
mod selector;
mod trust;

pub use bookmark::Bookmark;
pub use cascade::{Ancestor, Choice, Chosen, DEEPEST_COMPONENT, Holder, Layers, Place};
pub use compile::{CompileOptions, Compiled, LARGEST_DOCUMENT, SavedRules, compile};
pub use declaration::{Attribute, AttributeKind, Child, Declaration, Part, Variables, Vocabulary};
pub use diagnostic::{Diagnostic, Severity, Source};
pub use document::{Document, Template};
pub use encoding::escape_html;
pub use expand::{Expansion, Instance, Piece};
pub use explanation::{Candidate, Explanation};
pub use trust::{AllowedPaths, DEFAULT_ALLOWED_PATHS, is_local_picture};

//! Runs the site's `context.js` in a JavaScript engine, with caps and no I/O.
//!
//! A [`Script`] is the checked source. Each request makes its own [`Context`] from it, in an
//! engine that has seen no other request. `docs/customise/site.md` says what it may do.

mod context;
mod cpu_time;
mod crossing;
mod engine;
mod error;
mod prelude;
mod script;
mod selector;
mod source;

pub use context::Context;
pub use error::ScriptError;
pub use script::{Script, check_module_syntax};

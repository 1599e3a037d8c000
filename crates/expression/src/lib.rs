//! Evaluates the JavaScript expressions in templates, under a budget.
//!
//! An expression is parsed once into a flat list of instructions (`syntax`), which a stack machine
//! runs (`machine`). Only function calls recurse. `docs/customise/expressions.md` describes the
//! language.

mod budget;
mod builtins;
mod coerce;
mod date;
mod env;
mod error;
mod expr;
mod function;
mod json;
mod machine;
mod member;
mod nesting;
mod number;
mod operators;
mod read_json;
mod regex;
mod scope;
mod syntax;
mod text;
mod value;

pub use budget::Budget;
pub use builtins::{global_names, method_names};
pub use date::parse_date;
pub use env::Env;
pub use error::{EvalError, SyntaxError};
pub use expr::{Expr, Method, Reference};
pub use function::Function;
pub use member::call_method;
pub use regex::RegExp;
pub use scope::Scope;
pub use value::Value;

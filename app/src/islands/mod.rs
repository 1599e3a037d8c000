//! The parts that run in the browser. Nothing else of this crate is compiled to WebAssembly.

mod dom;
mod flyout;
mod placement;

pub use flyout::{ASK_AGAIN, PersonCardFlyout};

//! The types that settings, storage and pages share, so that the first two build without Leptos.

mod clock;
mod features;
mod layer;
mod open_session;
mod run_error;

pub use self::clock::Clock;
pub use self::features::{Feature, Features};
pub use self::layer::Layer;
pub use self::open_session::OpenSession;
pub use self::run_error::RunError;

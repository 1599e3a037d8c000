//! Templates saved in the studio or through the API: who may change them, and whom they reach.

mod access;
mod compiled;
mod error;
mod in_force;
mod saving;

use std::sync::Arc;

use dayboard_config::Config;
use dayboard_graph::Graph;
use dayboard_model::Clock;
use dayboard_storage::Storage;

pub use self::access::Access;
pub(crate) use self::compiled::CompiledFiles;
pub use self::compiled::compile;
pub use self::error::TemplateError;
pub use self::in_force::{files_of, in_force, with_draft, with_stored_draft, without_files};
pub use self::saving::{delete, file_name, free_name, save};
use crate::features::site::LiveSite;

/// What it takes to read, compile and change saved templates.
#[derive(Clone)]
pub struct SavedState {
    pub config: Arc<Config>,
    pub clock: Clock,
    pub graph: Graph,
    pub storage: Arc<Storage>,
    pub site: LiveSite,
    pub(crate) compiled_files: Arc<CompiledFiles>,
}

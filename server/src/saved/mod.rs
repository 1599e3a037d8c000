//! Templates saved in the studio or through the API: who may change them, and whom they reach.

mod access;
mod compiled;
mod in_force;
mod membership;
mod refusal;
mod saving;

pub use self::access::{Access, LayerKey};
pub(crate) use self::compiled::CompiledFiles;
pub use self::compiled::compile;
pub use self::in_force::{files_of, in_force, with_draft, with_stored_draft, without_files};
pub(crate) use self::membership::Membership;
pub use self::refusal::Refusal;
pub use self::saving::{Expect, delete, file_name, free_name, save};
pub use crate::storage::{Draft, Summary, Version};

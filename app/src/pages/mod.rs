//! The built-in pages. Each is a component that the table in `app.rs` names.

pub(crate) mod agenda;
pub(crate) mod groups;
pub(crate) mod home;
pub(crate) mod mail;
mod mail_folders;
pub(crate) mod on_item;
pub(crate) mod people;
pub(crate) mod search;
mod sessions;
pub(crate) mod settings;
pub(crate) mod site;
pub(crate) mod tasks;

pub use home::{Audience, Customising, Home, Layout, MOST_CARDS};
pub use people::person_flyout;
pub use search::search_results;
pub use sessions::OpenSession;
pub use site::{poll, render_alone};
pub use tasks::chosen_tasks;

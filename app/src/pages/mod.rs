//! The built-in pages. Each returns at once, with its cards still to load.

mod agenda;
mod groups;
mod home;
mod mail;
mod mail_folders;
mod on_item;
mod people;
mod search;
mod sessions;
mod settings;
pub(crate) mod site;
mod tasks;

pub use agenda::agenda;
pub use groups::{group, groups};
pub use home::{Audience, Customising, Layout, MOST_CARDS, customise, home};
pub use mail::mail;
pub use on_item::on_item;
pub use people::{people, person, person_flyout};
pub use search::{search, search_results};
pub use sessions::OpenSession;
pub use settings::settings;
pub use site::{poll, render_alone, site_page};
pub use tasks::{chosen_tasks, tasks};

//! The site folder: an operator's own pages, templates, scripts and assets.
//! `docs/customise/site.md` is the manual.

mod assets;
mod build;
mod files;
mod gallery;
mod listing;
mod live;
mod media_type;
mod routes;
mod served;
mod settings;

pub(crate) use self::build::Builder;
pub(crate) use self::files::Files;
pub(crate) use self::listing::Listing;
pub use self::live::LiveSite;
pub(crate) use self::routes::{SiteState, router};

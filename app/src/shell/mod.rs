//! What surrounds a page's content, and how its cards are loaded.

mod card;
mod document;
mod host_page;
mod live;
mod navigation;
mod notice;
mod page;
mod request;
mod route;
mod safe_mode;

pub(crate) use card::Card;
pub use document::HtmlDocument;
pub(crate) use live::age_button;
pub(crate) use notice::bare_page;
pub use notice::{Notice, notice_page};
pub(crate) use page::Page;
pub use request::{Order, PageError, PageRequest};
pub use route::PageRoute;
pub(crate) use safe_mode::safe_mode_offer;

//! What surrounds a page's content, and how the whole is streamed.

mod document;
mod frame;
mod host_page;
mod live;
mod navigation;
mod notice;
mod safe_mode;
mod stream;

pub use document::Chrome;
pub(crate) use live::age_button;
pub(crate) use navigation::Section;
pub(crate) use notice::bare_page;
pub use notice::{Notice, notice_page};
pub(crate) use safe_mode::safe_mode_offer;
pub(crate) use stream::Slots;
pub use stream::{Order, Page};

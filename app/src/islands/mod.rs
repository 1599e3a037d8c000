//! The parts that run in the browser, with their server functions. Nothing else of this crate is
//! compiled to WebAssembly.
//!
//! Each island is on a page once and listens on the window. So it serves markup that streams in
//! or is fetched later, and a row or a person costs no WebAssembly of its own.

mod call;
mod combobox;
mod component;
mod dom;
mod fetch;
mod files;
mod flow_dialog;
mod flyout;
mod json;
mod layout_editor;
mod page;
mod patch;
mod task;

pub use leptos::server_fn::{self, ServerFn};

#[cfg(feature = "ssr")]
pub use self::call::{CardContext, Service, provider};
pub use self::{
    call::{ACTION_FAILED, CallError, ErrorLink},
    combobox::{Comboboxes, FindOptions, Wanted},
    component::RenderComponent,
    files::FileLists,
    flow_dialog::{DrawPanel, FlowDialogs, FollowRun, PanelRequest},
    flyout::{ASK_AGAIN, PersonCardFlyout},
    layout_editor::LayoutEditor,
    page::{
        LivePage,
        actions::{Outcome, PostedForm, SubmitAction},
        tasks::ChooseTasks,
        updates,
    },
};

//! What keeps a page current without loading it again: refreshing, moving within it, and actions.

pub(super) mod actions;
mod exchange;
mod navigation;
mod part;
mod place;
mod refresh;
pub(super) mod tasks;
mod toasts;
pub mod updates;
mod upgrade;

use leptos::prelude::*;

use self::{
    actions::Actions,
    navigation::Navigator,
    refresh::{Refresher, Standstill},
    toasts::{ToastArea, Toasts},
};
pub(super) use self::{navigation::NAVIGATED, toasts::RemedyLink};

#[island]
pub fn LivePage() -> impl IntoView {
    let (toasts, standstill) = (Toasts::default(), RwSignal::new(None));
    let announcement = RwSignal::new(String::new());
    if cfg!(feature = "hydrate") {
        let refresher = Refresher::start(standstill);
        let navigator = Navigator::start(refresher, announcement);
        Actions::start(toasts, refresher, navigator);
        tasks::listen(toasts);
        toasts.listen();
        upgrade::reload_when_idle();
    }
    view! {
        <ToastArea toasts=toasts />
        <Standstill cause=standstill />
        <div class="db-visually-hidden" data-announcer="" aria-live="polite">
            {move || announcement.get()}
        </div>
    }
}

//! The home page, and the mode in which it is arranged.

mod cards;
mod catalogue;
mod customise;
mod edit;
mod layout;

pub(crate) use customise::CustomisePage;
pub use customise::{Audience, Customising};
pub use layout::{Layout, MOST_CARDS};

use self::catalogue::Catalogue;
use leptos::prelude::*;

use crate::{
    app::CUSTOMISE,
    shell::{Card, Page, PageError, PageRequest},
    site::HOME,
    ui::Skeleton,
};

/// What the server loads for the home page.
pub struct Home {
    pub layout: Layout,
    pub may_customise: bool,
}

#[component]
pub fn HomePage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let cx = &request.cx;
    let Home {
        layout,
        may_customise,
    } = request.data()?;
    if cx.site.pages.contains_key(HOME) {
        return super::site::site_page(cx, HOME);
    }
    let catalogue = Catalogue::with(&cx.viewer.saved.files, cx.deployment.features);
    let greeting = view! { <Card live="greeting" fallback=|| view! { <Skeleton rows=1 /> } load=cards::greeting /> };
    let cards = layout
        .cards
        .iter()
        .filter_map(|placed| Some(cards::card(catalogue.find(&placed.card)?, placed)));
    let cards = cards.collect_view();
    let content = view! {
        <div class="db-home">
            <div class="db-home-greeting">
                {greeting}
                {may_customise
                    .then(|| {
                        view! {
                            <a
                                class="db-button db-customise-link"
                                href=CUSTOMISE.path
                                aria-label="Customise"
                                title="Customise"
                            >
                                <span class="db-icon db-icon-customise" aria-hidden="true"></span>
                                <span>"Customise"</span>
                            </a>
                        }
                    })}
            </div>
            {cards}
        </div>
    };
    Ok(view! { <Page title="Home">{content}</Page> }.into_any())
}

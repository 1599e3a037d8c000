//! The home page, and the mode in which it is arranged.

mod cards;
mod catalogue;
mod customise;
mod edit;
mod layout;

pub use customise::{Audience, Customising, customise};
pub use layout::{Layout, MOST_CARDS};

use self::catalogue::Catalogue;
use crate::{
    Cx, Page,
    shell::{Section, Slots},
    site::HOME,
    ui::skeleton,
};

pub fn home(cx: &Cx, layout: &Layout, may_customise: bool) -> Page {
    if let Some(replacement) = super::site_page(cx, HOME) {
        return replacement;
    }
    let catalogue = Catalogue::with(&cx.viewer.saved.files, cx.viewer.features);
    let mut slots = Slots::new(cx);
    let greeting = slots.live("greeting", skeleton(1), cards::greeting);
    let cards = layout.cards.iter().filter_map(|placed| {
        let card = catalogue.find(&placed.card)?;
        Some(cards::card(&mut slots, card, placed))
    });
    let cards: crate::Html = cards.collect();
    let content = html! {
        <div class="db-home">
            <div class="db-home-greeting">
                {greeting}
                {may_customise.then(|| view! {
                    <a class="db-button db-customise-link" href="/home/customise" aria-label="Customise" title="Customise">
                        <span class="db-icon db-icon-customise" aria-hidden="true"></span>
                        <span>"Customise"</span>
                    </a>
                })}
            </div>
            {cards}
        </div>
    };
    slots.into_page("Home", Section::Home, content)
}

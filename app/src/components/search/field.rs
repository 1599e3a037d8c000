//! `mgt-search-box`: a field that tells the page's script what is typed.

use dayboard_template::{
    Attribute,
    AttributeKind::{Number, Text},
    Declaration,
};

use crate::{
    Cx, Html,
    app::SEARCH,
    markup::Attributes,
    ui::{Icon, IconName},
};

const DEFAULT_DELAY_MS: usize = 300;
const LONGEST_DELAY_MS: usize = 60_000;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-search-box",
    summary: "A search field. Script can read and set its `searchTerm`. Without script, Enter opens the search page.",
    attributes: &[
        Attribute::new("search-term", Text, "What it holds at first"),
        Attribute::new(
            "placeholder",
            Text,
            "Also its accessible name. Default `Search`",
        ),
        Attribute::new(
            "debounce-delay",
            Number,
            "Milliseconds without typing before the event fires. Default 300",
        ),
    ],
    parts: &[],
    children: &[],
    passes_roles: false,
    events: &[(
        "searchTermChanged",
        "Typing has paused, or Enter was pressed; the text",
    )],
    scopes: &[],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let label = attributes.text("placeholder").unwrap_or("Search".into());
    let (name, placeholder) = (label.clone(), label.clone());
    let delay = attributes
        .count("debounce-delay")
        .unwrap_or(DEFAULT_DELAY_MS);
    cx.element(html! {
        <form class="db-field" role="search" aria-label=label action=SEARCH.path data-delay=delay.min(LONGEST_DELAY_MS)>
            <Icon name=IconName::Search />
            <input type="search" name="q" maxlength="200" dir="auto" autocomplete="off"
                value=attributes.text("search-term") placeholder=placeholder aria-label=name />
        </form>
        {cx.needs_script("search.js")}
    })
}

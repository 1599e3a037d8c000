//! Arranging a home page. The whole layout is in one form, and nothing is stored until it is saved.

use super::{
    catalogue::{Card, Catalogue},
    edit::{self, MISSING_TITLE},
    layout::{Height, Layout, MOST_CARDS, Placement, WIDEST, too_many_cards},
};
use leptos::prelude::*;

use crate::{
    Html, Layer, SavedFile,
    app::{self, CUSTOMISE, STUDIO},
    html::maybe,
    islands::LayoutEditor,
    links::Link,
    shell::{Page, PageError, PageRequest},
    site::HOME,
    ui::{Icon, IconName},
};

/// The fragment that gives a button its focus back. Browsers refuse `autofocus` in a host's frame.
const PRESSED: &str = "db-pressed";
const HINT: &str = "Move, resize, add or remove cards, then save.";

/// Those for whom a layout can be set.
#[derive(Clone)]
pub struct Audience {
    pub layer: Layer,
    pub name: String,
}

pub struct Customising {
    pub audience: Audience,
    /// All that the viewer may choose between.
    pub audiences: Vec<Audience>,
    pub layout: Layout,
    /// The files whose cards the audience has.
    pub files: Vec<SavedFile>,
    /// Who saved the audience's own layout, and when. `None` while it follows a default.
    pub saved: Option<(String, jiff::Timestamp)>,
}

#[component]
pub fn CustomisePage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (cx, params) = (&request.cx, &request.params);
    let mut state: Customising = request.data()?;
    let catalogue = Catalogue::with(&state.files, cx.deployment.features);
    let pressed = params.text("do");
    let outcome = pressed.map(|edit| edit::apply(&mut state.layout, &catalogue, edit));
    let outcome = outcome
        .transpose()?
        .map(|outcome| format!("{outcome} Not saved yet."));

    let layout = &state.layout;
    let placed = layout
        .cards
        .iter()
        .map(|placed| tile(&catalogue, placed, true, pressed));
    let spare = catalogue.0.iter().map(|card| &card.at_first);
    let spare = spare.filter(|card| layout.position(&card.card).is_none());
    let tiles: Html = placed
        .chain(spare.map(|card| tile(&catalogue, card, false, None)))
        .collect();
    let replaced = cx.site.pages.contains_key(HOME).then(|| html! {
        <p class="db-note"><Icon name=IconName::Warning /> "This site has a home page of its own, which is shown in place of any layout."</p>
    });
    let content = html! {
        <form class="db-customise" action=CUSTOMISE.path autocomplete="off" data-most-cards=MOST_CARDS data-too-many=too_many_cards()>
            <input type="hidden" name="layer" value=state.audience.layer.to_string() />
            {cx.account_field()}
            <div class="db-page-title">
                <div>
                    <h1>"Customise the home page"</h1>
                    <p class="db-quiet">{standing(&state)}</p>
                </div>
                <div class="db-actions">
                    <button class="db-button db-primary" formmethod="post">"Save"</button>
                    <a class="db-button" href=app::HOME.path>"Cancel"</a>
                    {state.saved.is_some().then(|| view! {
                        <button class="db-button" formmethod="post" formaction="/home/reset">"Reset to default"</button>
                    })}
                </div>
            </div>
            {audiences(&state)}
            {maybe(replaced)}
            {additions(&catalogue, &state)}
            <div class="db-customise-status">
                <p class="db-quiet" role="status">{outcome.unwrap_or_else(|| HINT.into())}</p>
                <button class="db-button db-without-script" name="do" value="resize">"Show sizes"</button>
            </div>
            <p id="db-move-help" hidden>"Drag, or press the arrow keys, to move this card."</p>
            <div class="db-home">
                <div class="db-home-greeting db-quiet">"The greeting always comes first"</div>
                {tiles}
            </div>
        </form>
    };
    Ok(view! { <Page title="Customise">{content} <LayoutEditor /></Page> })
}

fn standing(state: &Customising) -> String {
    let name = &state.audience.name;
    let who = match state.audience.layer {
        Layer::Personal => "Only you see this layout.".to_owned(),
        Layer::Group(_) => format!("For members of {name} who have no layout of their own."),
        Layer::Organisation => {
            "For everyone who has no layout of their own or from a group.".to_owned()
        }
    };
    match (&state.saved, &state.audience.layer) {
        (None, _) => format!("{who} Until it is saved, it follows the default."),
        (Some(_), Layer::Personal) => who,
        (Some((by, at)), _) => format!(
            "{who} Saved by {by} on {}.",
            at.strftime("%Y-%m-%d at %H:%M UTC")
        ),
    }
}

fn audiences(state: &Customising) -> Html {
    let links = state.audiences.iter().map(|audience| {
        let href = Link::to(CUSTOMISE.path)
            .with("layer", &audience.layer)
            .href();
        let current = (audience.layer == state.audience.layer).then_some("true");
        html! { <a href=href aria-current=current>{audience.name.clone()}</a> }
    });
    maybe((state.audiences.len() > 1).then(|| {
        html! { <nav class="db-tabs" aria-label="Whose home page">{links.collect::<Html>()}</nav> }
    }))
}

fn additions(catalogue: &Catalogue, state: &Customising) -> Html {
    let buttons = catalogue.0.iter().map(|card| {
        let key = &card.at_first.card;
        let is_placed = state.layout.position(key).is_some();
        html! {
            <button class="db-button" name="do" value=format!("add {key}") hidden=is_placed aria-label=format!("Add {}", card.title) title=card.origin>
                <span class="db-icon db-icon-add" aria-hidden="true"></span>
                <span>{card.title.clone()}</span>
            </button>
        }
    });
    html! {
        <div class="db-actions db-additions" role="group" aria-label="Add a card">
            <strong>"Add a card"</strong>
            {buttons.collect::<Html>()}
            <span class="db-quiet db-all-placed">"Every card is on the page."</span>
            <a href=STUDIO.path>"Write a card in the studio"</a>
        </div>
    }
}

/// A card that is not placed is in the form too, disabled, so that script can add it at once.
fn tile(catalogue: &Catalogue, placed: &Placement, is_placed: bool, pressed: Option<&str>) -> Html {
    let key = &placed.card;
    let symbol = catalogue.find(key).map_or(IconName::Warning, Card::symbol);
    let (title, origin) = match catalogue.find(key) {
        Some(card) => (card.title.clone(), card.origin.to_owned()),
        None => (
            MISSING_TITLE.to_owned(),
            format!("{key} is skipped, and keeps its place in case it comes back."),
        ),
    };
    let button = |verb: &str, label: String, symbol: &str| {
        let edit = format!("{verb} {key}");
        let was_pressed = pressed == Some(edit.as_str());
        html! {
            <button class="db-tile-button" id=was_pressed.then_some(PRESSED) formaction=format!("{}#{PRESSED}", CUSTOMISE.path)
                name="do" value=edit aria-label=label.clone() title=label>
                <span class=format!("db-icon db-icon-{symbol}") aria-hidden="true"></span>
            </button>
        }
    };
    let widths = (1..=WIDEST).map(|width| {
        let label = format!("{width} column{}", if width == 1 { "" } else { "s" });
        html! { <option value=width selected=width == placed.width>{label}</option> }
    });
    let heights = Height::ALL.into_iter().map(|height| {
        html! { <option value=height.name() selected=height == placed.height>{height.label()}</option> }
    });
    let (widths, heights): (Html, Html) = (widths.collect(), heights.collect());
    let bar = html! {
        <div class="db-tile-bar">
            <button class="db-tile-button db-grip" type="button" aria-label=format!("Move {title}") aria-describedby="db-move-help">
                <span class="db-icon db-icon-grip" aria-hidden="true"></span>
            </button>
            <h2>{title.clone()}</h2>
            {button("earlier", format!("Move {title} earlier"), "previous")}
            {button("later", format!("Move {title} later"), "next")}
            {button("remove", format!("Remove {title}"), "close")}
        </div>
    };
    let sizes = html! {
        <div class="db-tile-sizes">
            <select name="width" aria-label=format!("Width of {title}")>{widths}</select>
            <select name="height" aria-label=format!("Height of {title}")>{heights}</select>
            <p class="db-quiet" title=origin.clone()>{origin.clone()}</p>
        </div>
    };
    html! {
        <fieldset class="db-card db-home-tile" aria-label=title data-width=placed.width data-height=placed.height.name() hidden=!is_placed disabled=!is_placed>
            <input type="hidden" name="card" value=key.clone() />
            {bar}
            {sizes}
            <div class="db-tile-sketch"><Icon name=symbol /></div>
        </fieldset>
    }
}

//! The card's quick message, which `server/src/features/actions/chat.rs` sends.

use dayboard_graph::model::Person;

use crate::{Cx, Feature, Html, components::person::UNNAMED};

pub(super) fn quick_message(cx: &Cx, person: &Person) -> Html {
    // Saved markup could show one person and address another.
    let is_offered = cx.has(Feature::Chat) && !cx.place.is_confined() && !person.is_guest();
    let Some(id) = person
        .directory_id()
        .filter(|id| is_offered && *id != cx.viewer.id)
    else {
        return Html::default();
    };
    let label = format!("Quick message to {}", person.name().unwrap_or(UNNAMED));
    let placeholder = label.clone();
    html! {
        <form class="db-quick-message" method="post" action="/actions/chat" data-action>
            {cx.action_fields()}
            <input type="hidden" name="to" value=id.to_owned() />
            <div class="db-field">
                <input type="text" name="text" required maxlength="1000" dir="auto" autocomplete="off"
                    placeholder=placeholder aria-label=label />
            </div>
            <button class="db-button" type="submit">"Send"</button>
        </form>
    }
}

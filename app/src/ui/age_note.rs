//! Marks a card that shows last data.

use dayboard_graph::Freshness;

use super::{Icon, IconName};
use crate::{Html, islands::updates::age_in_words};

const CAUSE: &str = "Microsoft 365 is slow or not answering.";

/// Content that is a component gets the note inside its element, so that it takes no place of
/// its own in an author's grid or line of text.
pub(crate) fn with_age_note(content: Html, freshness: Freshness) -> Html {
    let Some(age) = freshness.age() else {
        return content;
    };
    if !freshness.is_old || content.is_empty() {
        return content;
    }
    let note = html! {
        <span class="db-old" role="note" data-age=age.as_millis().to_string()>
            <span title=CAUSE>
                <Icon name=IconName::Clock />
                <span class="db-old-text">"Last updated " <span class="db-old-age">{age_in_words(age).unwrap_or_else(|| "a moment".into())}</span> " ago"</span>
                <span class="db-visually-hidden">{format!(". {CAUSE}")}</span>
            </span>
        </span>
    };
    let mut markup = content.into_string();
    let last_tag = markup.rfind('<').unwrap_or_default();
    let is_component = ["</mgt-", "</day-"]
        .iter()
        .any(|closing| markup[last_tag..].starts_with(closing));
    let place = if is_component { last_tag } else { markup.len() };
    markup.insert_str(place, note.as_str());
    Html::trusted(markup)
}

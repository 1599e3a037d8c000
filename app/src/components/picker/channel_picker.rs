//! `mgt-teams-channel-picker`: one channel of the viewer's teams.

use dayboard_graph::{ErrorKind, GraphError, Json};
use dayboard_template::{Declaration, Part};
use futures::future::join_all;
use serde_json::{Value, json};

use super::{DISABLED, LABEL, NAME, PLACEHOLDER, REQUIRED, combobox::Offer, list};
use crate::{
    Cx, Html,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
    ui::Subject,
};

pub(super) const SUBJECT: Subject = Subject {
    name: "your teams’ channels",
    scope: "Channel.ReadBasic.All",
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-teams-channel-picker",
    summary: "A picker for one channel of the viewer's teams. It needs the `channels` feature. Script can read `selectedItem`, and call `selectChannelById(id)` and `clearSelectedItem()`.",
    attributes: &[PLACEHOLDER, LABEL, NAME, REQUIRED, DISABLED],
    parts: &[
        Part::new(
            "default",
            &["teams"],
            "In place of the picker. A team has `item` and `channels`, and each of those an `item`",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[],
    passes_roles: false,
    events: &[(
        "selectionChanged",
        "`team` and `channel`, or `null` once cleared",
    )],
    scopes: &["Team.ReadBasic.All", "Channel.ReadBasic.All"],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    list::render(cx, list::Source::Channels, attributes).await
}

fn text<'a>(item: &'a Value, field: &str) -> &'a str {
    item[field].as_str().unwrap_or_default()
}

pub(super) async fn load(cx: &Cx) -> Result<Vec<Offer>, GraphError> {
    let teams = cx.graph.joined_teams().await?;
    let calls: Vec<_> = teams
        .iter()
        .map(|team| cx.graph.channels(text(team, "id")))
        .collect();
    let replies = join_all(calls).await;
    let (mut choices, mut refusal) = (Vec::new(), None);
    for (team, channels) in teams.iter().zip(replies) {
        match channels {
            Ok(channels) => choices.extend(channels.iter().map(|channel| choice(team, channel))),
            // A team that was just left or deleted can still be listed.
            Err(error) if matches!(error.kind, ErrorKind::NotFound | ErrorKind::Forbidden) => {
                refusal = Some(error);
            }
            Err(error) => return Err(error),
        }
    }
    match refusal {
        Some(error) if choices.is_empty() => Err(error),
        _ => Ok(choices),
    }
}

fn choice(team: &Value, channel: &Value) -> Offer {
    let both = |field, between| [text(team, field), text(channel, field)].join(between);
    Offer {
        value: both("id", "/"),
        label: both("displayName", " › "),
        detail: Json::of(&json!({ "team": team, "channel": channel })),
    }
}

pub(super) fn option(choice: &Offer) -> Html {
    let detail = choice.detail.to_tree();
    let name = |of: &str| text(&detail[of], "displayName").to_owned();
    html! {
        <span class="db-person-lines">
            <span class="db-line1"><bdi>{name("channel")}</bdi></span>
            <span class="db-line2"><bdi>{name("team")}</bdi></span>
        </span>
    }
}

/// In the shape that the toolkit gives its `default` template.
pub(super) fn as_tree(choices: &[Offer]) -> Value {
    choices
        .chunk_by(|one, next| one.detail.field("team") == next.detail.field("team"))
        .map(|of_team| {
            let channels = of_team
                .iter()
                .map(|one| json!({ "item": one.detail.field("channel") }));
            json!({ "item": of_team[0].detail.field("team"), "channels": channels.collect::<Value>() })
        })
        .collect()
}

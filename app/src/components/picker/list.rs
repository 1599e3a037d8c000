//! The pickers that choose one item of a list that is loaded whole.

use dayboard_graph::{GraphError, Json};
use serde_json::Value;

use super::{
    OptionsWanted, VALUES, channel_picker,
    combobox::{Holds, Offer, combobox, note, results},
    has_words, item_picker, taxonomy_picker,
};
use crate::{
    Cx, Feature, Html,
    html::{maybe, together},
    markup::{Attributes, error_fields},
    ui::{self, Subject},
};

const MOST_SHOWN: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    Resource,
    Channels,
    Terms,
}

impl Source {
    pub fn of(tag: &str) -> Option<Self> {
        match tag {
            "mgt-picker" => Some(Self::Resource),
            "mgt-teams-channel-picker" => Some(Self::Channels),
            "mgt-taxonomy-picker" => Some(Self::Terms),
            _ => None,
        }
    }

    /// The choices, or what to show in their place.
    async fn load(self, cx: &Cx, attributes: &Attributes) -> Result<Vec<Offer>, Html> {
        let (subject, loaded): (_, Result<_, GraphError>) = match self {
            Self::Channels if !cx.has(Feature::Channels) => {
                return Err(ui::feature_off(Feature::Channels));
            }
            Self::Terms if !cx.has(Feature::Taxonomy) => {
                return Err(ui::feature_off(Feature::Taxonomy));
            }
            Self::Resource => (Subject::RESOURCE, item_picker::load(cx, attributes).await),
            Self::Channels => (channel_picker::SUBJECT, channel_picker::load(cx).await),
            Self::Terms => (
                taxonomy_picker::SUBJECT,
                taxonomy_picker::load(cx, attributes).await,
            ),
        };
        match loaded {
            Ok(choices) if cx.afford(choices.len() / 8) => Ok(choices),
            Ok(_) => Err(Html::default()),
            // The toolkit gives this one component the fields in a variable.
            Err(error)
                if self == Self::Resource
                    && let Some(part) = cx.part("error") =>
            {
                let mut fields = error_fields(&error);
                fields["error"] = fields.clone();
                Err(part.render_fields(cx.value(&Json::of(&fields))).await)
            }
            Err(error) => Err(cx.failure(subject, &error).await),
        }
    }

    fn prompt(self) -> &'static str {
        match self {
            Self::Resource => "Select an item",
            Self::Channels => "Select a channel",
            Self::Terms => "Select a term",
        }
    }

    async fn option(self, cx: &Cx, choice: &Offer) -> Html {
        let content = match self {
            Self::Terms if let Some(part) = cx.part("term") => {
                part.render([("term", cx.value(&choice.detail))]).await
            }
            Self::Channels => channel_picker::option(choice),
            _ => html! { <bdi>{choice.label.clone()}</bdi> },
        };
        choice.option(cx, content, None)
    }
}

pub(super) async fn render(cx: Cx, source: Source, attributes: Attributes) -> Html {
    let choices = match source.load(&cx, &attributes).await {
        Ok(choices) => choices,
        Err(instead) => return cx.element(instead),
    };
    let content = match source {
        Source::Channels if let Some(part) = cx.part("default") => {
            let teams = channel_picker::as_tree(&choices);
            part.render([("teams", cx.value(&Json::of(&teams)))]).await
        }
        _ if choices.is_empty() => {
            cx.part_or("no-data", || note("There is nothing to choose from"))
                .await
        }
        _ => {
            let chosen = preselected(&choices, &attributes);
            let holds = Holds::OneOf {
                choices: &choices,
                chosen,
            };
            combobox(&cx, &attributes, source.prompt(), holds)
        }
    };
    cx.element(content)
}

fn preselected<'a>(choices: &'a [Offer], attributes: &Attributes) -> Option<&'a Offer> {
    let id_in = |term: &Value| term["id"].as_str().map(str::to_owned);
    let wanted = attributes
        .list(VALUES)
        .and_then(|mut values| values.pop())
        .or(attributes.json("selected-term").and_then(id_in))
        .or(attributes.text("default-selected-term-id"))
        .or(attributes.text("selected-value"))?;
    let by_value = choices.iter().find(|choice| choice.value == wanted);
    by_value.or_else(|| choices.iter().find(|choice| choice.label == wanted))
}

pub(super) async fn options(
    cx: &Cx,
    source: Source,
    attributes: &Attributes,
    wanted: &OptionsWanted,
) -> Html {
    let mut choices = match source.load(cx, attributes).await {
        Ok(choices) => choices,
        Err(instead) => return results(Html::default(), instead),
    };
    choices.retain(|choice| match &wanted.select {
        Some(select) => select
            .ids
            .iter()
            .any(|id| choice.value == *id || choice.detail.to_tree()["channel"]["id"] == *id),
        None => has_words(&choice.label, &wanted.query),
    });
    if choices.is_empty() {
        let nothing = cx.part_or("no-data", || note("Nothing matches")).await;
        return results(Html::default(), nothing);
    }
    let more =
        (choices.len() > MOST_SHOWN).then(|| note("There are more. Type to narrow the list."));
    choices.truncate(MOST_SHOWN);
    let options: Vec<_> = choices
        .iter()
        .map(|choice| source.option(cx, choice))
        .collect();
    results(together(options).await, maybe(more))
}

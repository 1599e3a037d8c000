//! The markup that all pickers share.

use dayboard_graph::Json;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::{IN_FORM, VALUES};
use crate::{Cx, Html, html::maybe, markup::Attributes};

/// How one of our own forms ties a picker to its label and notes.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct InForm {
    pub id: String,
    pub notes: String,
    pub is_required: bool,
    pub is_invalid: bool,
    /// The field keeps what is typed, and the options only complete it.
    pub is_free_text: bool,
}

impl InForm {
    pub(super) fn of(attributes: &Attributes) -> Option<Self> {
        Self::deserialize(attributes.json(IN_FORM)?).ok()
    }
}

/// Something that can be chosen.
pub(super) struct Offer {
    /// What a form sends.
    pub value: String,
    pub label: String,
    /// What script is given.
    pub detail: Json,
}

impl Offer {
    fn detail_text(&self, cx: &Cx) -> Option<String> {
        cx.afford_bytes(self.detail.size())
            .then(|| String::from_utf8_lossy(self.detail.as_bytes()).into_owned())
    }

    pub fn option(&self, cx: &Cx, content: Html, chip: Option<Html>) -> Html {
        let chip = chip.map(|chip| html! { <template data-chip="">{chip}</template> });
        html! {
            <li role="option" data-value=self.value.clone() data-label=self.label.clone() data-detail=self.detail_text(cx)>
                {content} {maybe(chip)}
            </li>
        }
    }

    pub fn chip(&self, cx: &Cx, content: Html) -> Html {
        html! {
            <li class="db-chip" data-value=self.value.clone() data-label=self.label.clone() data-detail=self.detail_text(cx)>
                {content}
                <button type="button" data-remove="" aria-label=format!("Remove {}", self.label)>
                    <span class="db-icon db-icon-close" aria-hidden="true"></span>
                </button>
            </li>
        }
    }
}

/// What a search found, with a note for below the options.
pub(super) fn results(options: Html, note: Html) -> Html {
    html! { <ul data-options="">{options}</ul> <div data-note="">{note}</div> }
}

pub(super) fn note(text: &'static str) -> Html {
    html! { <p class="db-picker-note">{text}</p> }
}

/// What the field holds, which decides what it is without script.
pub(super) enum Holds<'a> {
    /// A text field of values between commas.
    People { values: String, chips: Html },
    /// A `<select>`.
    OneOf {
        choices: &'a [Offer],
        chosen: Option<&'a Offer>,
    },
}

pub(super) fn combobox(cx: &Cx, attributes: &Attributes, prompt: &str, holds: Holds) -> Html {
    let form = InForm::of(attributes);
    let form = form.as_ref();
    // Saved markup must not add to, hold up or submit a form that it is shown in.
    let is_saved = cx.place.is_confined();
    let name = attributes.text("name").filter(|_| !is_saved);
    let owner = is_saved.then_some("no-form");
    let required = attributes.flag("required") && !is_saved;
    let disabled = attributes.flag("disabled");
    let prompt = attributes.text("placeholder").unwrap_or(prompt.to_owned());
    let label = attributes.text("aria-label").unwrap_or(prompt.clone());
    let label = form.is_none().then_some(label);
    let id = form.map(|form| form.id.clone());
    let notes = form.map(|form| form.notes.clone());
    let invalid = form.and_then(|form| form.is_invalid.then_some("true"));
    let needed = form.and_then(|form| form.is_required.then_some("true"));

    let (mode, chosen, field) = match holds {
        Holds::People { values, chips } => {
            let mode = match attributes.choice("selection-mode").as_str() {
                _ if form.is_some_and(|form| form.is_free_text) => "text",
                "single" => "chip",
                _ => "chips",
            };
            let field = html! {
                <ul class="db-chips" data-chips="" aria-label="Selected">{chips}</ul>
                <input type="text" data-plain="" id=id name=name form=owner value=values placeholder=prompt dir="auto"
                    required=required disabled=disabled aria-label=label aria-describedby=notes aria-invalid=invalid aria-required=needed />
            };
            (mode, None, field)
        }
        Holds::OneOf { choices, chosen } => {
            let options = choices.iter().map(|choice| {
                let selected = chosen.is_some_and(|chosen| chosen.value == choice.value);
                html! { <option value=choice.value.clone() selected=selected>{choice.label.clone()}</option> }
            });
            let options: Html = options.collect();
            let field = html! {
                <select data-plain="" id=id name=name form=owner required=required disabled=disabled
                    aria-label=label aria-describedby=notes aria-invalid=invalid aria-required=needed>
                    <option value="">{prompt}</option> {options}
                </select>
            };
            (
                "one",
                chosen.and_then(|chosen| chosen.detail_text(cx)),
                field,
            )
        }
    };
    let loading = cx.part("loading").map(|part| part.render_at_once());
    let loading = loading.unwrap_or_else(|| note("Searching…"));
    let ticket = cx.ticket(attributes.clone().with(VALUES, Value::Null));
    let any_email = attributes.flag("allow-any-email").then_some("");
    let above = (attributes.choice("position") == "above").then_some("");
    html! {
        <db-combobox data-mode=mode data-options-ticket=ticket data-chosen=chosen data-any-email=any_email data-above=above>
            <div class="db-picker-field">{field}</div>
            <template data-loading="">{loading}</template>
            <span class="db-visually-hidden" role="status"></span>
        </db-combobox>
        {cx.needs_script("picker-api.js")}
    }
}

//! `day-flow`: a button that opens a flow's form.
//!
//! The button is only a link. The form opens outside the markup that holds it, so no template can
//! restyle, cover or submit it, and no refresh can wipe it.

use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};

use crate::{
    Cx, Html,
    flows::{Flow, form_link},
    markup::Attributes,
    ui::{self, Icon, IconName},
};

/// Of the link, which carries the preset input. Proxies commonly refuse more than 8 KB.
const LONGEST_LINK: usize = 6000;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "day-flow",
    summary: "A button that opens the form of a [Power Automate flow](../integrate/flows.md), runs it as the viewer and shows how it went.",
    attributes: &[
        Attribute::new("name", Text, "The flow's name in the configuration"),
        Attribute::new(
            "input",
            Json,
            "An object that fills in the form. The viewer sees and may change every value",
        ),
        Attribute::new(
            "label",
            Text,
            "The button's text. Default: the flow's title",
        ),
        Attribute::new("compact", Flag, "A small button, for a row of a list"),
    ],
    parts: &[
        Part::new("progress", &["input", "run"], "While the flow runs"),
        Part::new(
            "result",
            &["result", "input", "run"],
            "Once it has completed. `run` has `id`, `flow`, `title` and `state`",
        ),
        Part::new(
            "error",
            &["code", "cause", "fix", "message", "input", "run"],
            "When it has failed, or its outcome is unknown. `message` is `cause` and `fix` together",
        ),
        Part::new(
            "no-data",
            &[],
            "In place of the button, if there is no such flow or the viewer may not run it",
        ),
    ],
    children: &[],
    passes_roles: false,
    events: &[
        (
            "flowStarted",
            "A run has begun; `id`, `flow` and `state`. It bubbles",
        ),
        (
            "flowCompleted",
            "It has completed; also `result`. It bubbles",
        ),
        (
            "flowFailed",
            "It has failed, or its outcome is unknown; also `error`. It bubbles",
        ),
    ],
    scopes: &[],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let name = attributes.text("name").unwrap_or_default();
    let content = match cx.viewer.flows.named(&name).await {
        Some(flow) => button(&cx, &flow, &attributes),
        None => cx.part_or("no-data", Html::default).await,
    };
    cx.element(content)
}

fn button(cx: &Cx, flow: &Flow, attributes: &Attributes) -> Html {
    let preset = attributes.json("input").filter(|input| input.is_object());
    let href = form_link(&flow.name).with_some("input", preset).href();
    if href.len() > LONGEST_LINK {
        return html! {
            <ui::EmptyState icon=IconName::Warning title=format!("The input for “{}” is too long", flow.title)
                hint="A template may preset 6,000 characters, once encoded for an address. Pass an id in place of long text." />
        };
    }
    let has_templates = ["progress", "result", "error"]
        .into_iter()
        .any(|name| cx.part(name).is_some());
    let ticket = has_templates.then(|| cx.ticket(Attributes::default()));
    let class = match attributes.flag("compact") {
        true => "db-button db-flow-button db-compact",
        false => "db-button db-flow-button",
    };
    let label = attributes
        .text("label")
        .unwrap_or_else(|| flow.title.clone());
    html! {
        <a class=class href=href data-flow=flow.name.clone() data-flow-ticket=ticket.flatten() aria-haspopup="dialog">
            <Icon name=IconName::Flow /> <span>{label}</span>
        </a>
    }
}

//! How a run is going, or how it went.

use serde_json::{Value, json};

use super::{
    Run, RunState,
    field::{as_text, in_words},
    form_link, run_href,
};
use crate::{
    Cx, Html,
    html::maybe,
    ui::{Icon, IconName},
};

impl Run {
    /// A new form with this run's input.
    pub fn form_href(&self) -> String {
        form_link(&self.flow).with("from", &self.id).href()
    }
}

impl RunState {
    fn name(self) -> &'static str {
        match self {
            Self::Starting | Self::Running => "running",
            Self::Completed => "completed",
            Self::Failed => "failed",
            Self::Unknown => "unknown",
        }
    }

    pub(super) fn badge(self) -> Html {
        let (symbol, label) = match self {
            Self::Starting | Self::Running => (IconName::Clock, "Running"),
            Self::Completed => (IconName::Done, "Completed"),
            Self::Failed => (IconName::Warning, "Failed"),
            Self::Unknown => (IconName::Warning, "Outcome unknown"),
        };
        html! { <p class=format!("db-run-state db-run-{}", self.name())><Icon name=symbol /> <span>{label}</span></p> }
    }
}

/// `cx` is inside a `day-flow`. The state and the actions are ours, whatever a template says.
pub(super) async fn view(cx: &Cx, run: &Run, consent_href: Option<String>) -> Html {
    let state = run.state.name();
    let (code, cause, fix) = run.error.as_ref().map_or(("", "", ""), |error| {
        (
            error.code.as_str(),
            error.cause.as_str(),
            error.fix.as_str(),
        )
    });
    let mut variables = json!({
        "input": run.input,
        "run": { "id": run.id, "flow": run.flow, "title": run.title, "state": state },
    });
    let mut detail = json!({ "id": run.id, "flow": run.flow, "state": state });
    let again = |label: &'static str| {
        let href = run.form_href();
        html! { <a class="db-button" href=href data-again="">{label}</a> }
    };
    let (part, built_in, action) = match run.state {
        RunState::Starting | RunState::Running => (
            "progress",
            html! { <p class="db-quiet">"You need not wait. The run carries on, and is listed under Flows."</p> },
            html! { <a class="db-button db-run-check" href=run_href(&run.id)>"Check again"</a> },
        ),
        RunState::Completed => {
            variables["result"] = json!(run.result);
            detail["result"] = json!(run.result);
            (
                "result",
                maybe(run.result.as_ref().map(result)),
                again("Run again"),
            )
        }
        RunState::Failed | RunState::Unknown => {
            detail["error"] = json!({ "code": code, "cause": cause, "fix": fix });
            for (name, text) in [("code", code), ("cause", cause), ("fix", fix)] {
                variables[name] = text.into();
            }
            variables["message"] = format!("{cause} {fix}").into();
            let advice = html! {
                <p>{cause.to_owned()}</p> <p>{fix.to_owned()}</p> <p class="db-flow-hint">{format!("Code: {code}")}</p>
            };
            ("error", advice, again("Back to the form"))
        }
    };
    let content = match cx.part(part) {
        Some(part) => {
            part.render_fields(cx.value(&dayboard_graph::Json::of(&variables)))
                .await
        }
        None => built_in,
    };
    let consent = consent_href
        .map(|href| html! { <a class="db-button db-primary" href=href>"Give permission"</a> });
    html! {
        <div class="db-run" data-run=run_href(&run.id) data-run-id=run.id.clone() data-detail=detail.to_string()>
            <div class="db-run-report">{run.state.badge()} {content}</div>
            <div class="db-actions">{maybe(consent)} {action}</div>
        </div>
    }
}

/// A `message` leads, and the other fields follow as a list.
fn result(result: &Value) -> Html {
    let paragraph = |value: &Value| html! { <p dir="auto">{as_text(value)}</p> };
    match result {
        Value::Null => Html::default(),
        Value::Object(fields) => {
            let rest = facts(fields.iter().filter(|(name, _)| *name != "message"));
            html! { {maybe(fields.get("message").map(paragraph))} {rest} }
        }
        other => paragraph(other),
    }
}

pub(super) fn facts<'a>(fields: impl Iterator<Item = (&'a String, &'a Value)>) -> Html {
    let rows = fields
        .filter(|(_, value)| !value.is_null())
        .map(|(name, value)| {
            let text = match value {
                Value::Bool(true) => "Yes".into(),
                Value::Bool(false) => "No".into(),
                Value::Array(items) => items.iter().map(as_text).collect::<Vec<_>>().join(", "),
                other => as_text(other),
            };
            html! { <dt>{in_words(name)}</dt> <dd><bdi>{text}</bdi></dd> }
        });
    let rows: Html = rows.collect();
    maybe((!rows.is_empty()).then(|| html! { <dl class="db-run-facts">{rows}</dl> }))
}

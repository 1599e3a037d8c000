//! What a flow's page or dialog shows next: its form, or a run.

use axum::http::StatusCode;
use dayboard_app::{
    BadInput, PageError, Params,
    app::FLOWS,
    flows::{Form, Panel, Run},
};
use serde_json::Value;
use uuid::Uuid;

use super::{FlowState, StartError};
use crate::auth::{ReturnTo, SignedIn, audience};
use crate::features::pages::Renderer;
use crate::http::{NoticePage, ServerError};

/// Filled in from `?input=`, or `?from=` an earlier run.
pub(super) async fn form(
    app: &FlowState,
    renderer: &Renderer,
    name: &str,
    params: &Params,
) -> Result<Panel, NoticePage> {
    let flow = renderer
        .cx
        .viewer
        .flows
        .named(name)
        .await
        .ok_or_else(not_offered)?;
    let preset = match (params.text("from"), params.text("input")) {
        (Some(id), _) => own_run(app, &renderer.access.user, id).await?.input,
        (None, Some(json)) => serde_json::from_str(json)
            .ok()
            .filter(Value::is_object)
            .ok_or_else(|| {
                let explanation =
                    "Its `input` must be a JSON object. Leave it out for an empty form.";
                bad_address(BadInput(explanation.into()))
            })?,
        (None, None) => Value::Null,
    };
    let key = Uuid::new_v4().to_string();
    Ok(Panel::Form(
        Form::new(&renderer.cx, flow, &preset, key).await,
    ))
}

/// The run, or else the form again with what kept it from starting.
pub(super) async fn start(
    app: &FlowState,
    user: &SignedIn,
    name: &str,
    body: &str,
) -> Result<(StatusCode, Panel), NoticePage> {
    // `start` judges the audience, before anything of the form is shown.
    let flow = app.config.flows.all.get(name).ok_or_else(not_offered)?;
    let form = Form::posted(audience::offer(flow), body);
    match super::start(app, user, name, form.input(), form.key()).await {
        Ok(run) => Ok((StatusCode::OK, run_panel(app, run))),
        Err(StartError::Unknown | StartError::NotAllowed) => Err(not_offered()),
        Err(StartError::Invalid(problems)) => {
            let form = form.with_problems(problems.into_iter().map(|one| (one.field, one.message)));
            Ok((StatusCode::UNPROCESSABLE_ENTITY, Panel::Form(form)))
        }
        Err(StartError::Storage(error)) => {
            tracing::error!(%error, "cannot record a run");
            let advice = "Dayboard cannot reach its database. Try again in a moment; this form never runs twice.";
            let form = form.with_problems([(String::new(), advice.to_owned())]);
            Ok((StatusCode::SERVICE_UNAVAILABLE, Panel::Form(form)))
        }
    }
}

pub(super) async fn run(app: &FlowState, user: &SignedIn, id: &str) -> Result<Panel, NoticePage> {
    Ok(run_panel(app, own_run(app, user, id).await?))
}

async fn own_run(app: &FlowState, user: &SignedIn, id: &str) -> Result<Run, NoticePage> {
    let run = super::status(app, user, id)
        .await
        .map_err(ServerError::from)?;
    let explanation = "You have no run at this address. Yours are listed under Flows.";
    run.ok_or_else(|| notice(StatusCode::NOT_FOUND, "Run not found", explanation))
}

/// Consent leads back to the form, filled in as it was.
fn run_panel(app: &FlowState, run: Run) -> Panel {
    let needs_consent = run.error.as_ref().is_some_and(|error| error.needs_consent);
    let form = ReturnTo::new(&run.form_href(), &app.config.public_url);
    let consent_href = needs_consent.then(|| super::consent_href(&run.flow, &form));
    Panel::Run { run, consent_href }
}

/// The same for a flow that does not exist, so that names stay private.
fn not_offered() -> NoticePage {
    let explanation = "There is no such flow, or you are not among those who may run it. Ask your IT team if you need it.";
    notice(
        StatusCode::FORBIDDEN,
        "You cannot run this flow",
        explanation,
    )
}

pub(super) fn bad_address(bad: BadInput) -> NoticePage {
    PageError::from(bad).into()
}

pub(super) fn notice(status: StatusCode, title: &str, explanation: &str) -> NoticePage {
    NoticePage::new(status, title, explanation).action("Go to Flows", FLOWS.path)
}

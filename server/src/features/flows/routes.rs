//! The routes under `/flows`. Each answers with a page, or with a panel for `public/flow.js`.

use axum::{
    Router,
    extract::{FromRequestParts, Path, State},
    http::{HeaderMap, StatusCode, request::Parts},
    response::{Html, IntoResponse, Redirect, Response},
    routing::{get, post},
};
use dayboard_app::{
    BadInput, PageError, Params,
    app::{ALL_RUNS, FLOW_FORM, FLOW_RUN, FLOW_START, FLOWS},
    flows::{Form, History, OwnRuns, Panel, Run, run_href},
};
use serde_json::Value;
use uuid::Uuid;

use super::{FlowState, RunPage, StartError};
use crate::auth::{ReturnTo, SignedIn, audience};
use crate::features::pages::PageRenderer;
use crate::http::{NoticePage, ServerError};

const PANEL_HEADER: &str = "dayboard-flow";

type Answer = Result<Response, ServerError>;

pub(crate) fn router() -> Router<FlowState> {
    Router::new()
        .route(FLOWS.path, get(own_runs))
        .route(ALL_RUNS.path, get(everyones_runs))
        .route(FLOW_FORM.path, get(form))
        .route(FLOW_START.path, post(start))
        // A poll is a post, with its ticket as the body.
        .route(FLOW_RUN.path, get(run).post(run))
}

async fn own_runs(State(app): State<FlowState>, renderer: PageRenderer) -> Answer {
    let page = match History::page_asked_for(&renderer.params) {
        Ok(page) => page,
        Err(bad) => return Ok(bad_address(bad)),
    };
    let found = super::runs_of(&app, &renderer.access.user, page).await?;
    let is_admin = renderer.access.is_admin().await;
    let history = history(found, page);
    Ok(renderer.respond(OwnRuns { history, is_admin }).await)
}

async fn everyones_runs(State(app): State<FlowState>, renderer: PageRenderer) -> Answer {
    if !renderer.access.is_admin().await {
        let explanation = "Only Dayboard's admins see everyone's runs. Your own are under Flows.";
        return Ok(notice(
            StatusCode::FORBIDDEN,
            "For admins only",
            explanation,
        ));
    }
    let page = match History::page_asked_for(&renderer.params) {
        Ok(page) => page,
        Err(bad) => return Ok(bad_address(bad)),
    };
    let found = super::all_runs(&app, &renderer.access.user, page).await?;
    Ok(renderer.respond(history(found, page)).await)
}

fn history(found: RunPage, page: u32) -> History {
    History {
        runs: found.runs,
        page,
        more: found.has_more,
    }
}

/// Filled in from `?input=`, or `?from=` an earlier run.
async fn form(
    State(app): State<FlowState>,
    Path(name): Path<String>,
    headers: HeaderMap,
    renderer: PageRenderer,
) -> Answer {
    let Some(flow) = renderer.cx.viewer.flows.named(&name).await else {
        return Ok(not_offered());
    };
    let preset = match (renderer.params.text("from"), renderer.params.text("input")) {
        (Some(id), _) => match super::status(&app, &renderer.access.user, id).await? {
            Some(run) => run.input,
            None => return Ok(no_such_run()),
        },
        (None, Some(json)) => match serde_json::from_str(json) {
            Ok(preset @ Value::Object(_)) => preset,
            _ => {
                let explanation =
                    "Its `input` must be a JSON object. Leave it out for an empty form.";
                return Ok(bad_address(BadInput(explanation.into())));
            }
        },
        (None, None) => Value::Null,
    };
    let form = Form::new(&renderer.cx, flow, &preset, Uuid::new_v4().to_string()).await;
    Ok(show(renderer, &headers, Panel::Form(form), "").await)
}

async fn start(
    State(app): State<FlowState>,
    Path(name): Path<String>,
    user: SignedIn,
    mut request: Parts,
    body: String,
) -> Answer {
    // `start` judges the audience, before anything of the form is shown.
    let Some(flow) = app.config.flows.all.get(&name) else {
        return Ok(not_offered());
    };
    let form = Form::posted(audience::offer(flow), &body);
    let (status, panel) = match super::start(&app, &user, &name, form.input(), form.key()).await {
        Ok(run) if !request.headers.contains_key(PANEL_HEADER) => {
            return Ok(Redirect::to(&run_href(&run.id)).into_response());
        }
        Ok(run) => (StatusCode::OK, run_panel(&app, run)),
        Err(StartError::Unknown | StartError::NotAllowed) => return Ok(not_offered()),
        Err(StartError::Invalid(problems)) => {
            let problems = problems.into_iter().map(|one| (one.field, one.message));
            let form = form.with_problems(problems);
            (StatusCode::UNPROCESSABLE_ENTITY, Panel::Form(form))
        }
        Err(StartError::Storage(error)) => {
            tracing::error!(%error, "cannot record a run");
            let advice = "Dayboard cannot reach its database. Try again in a moment; this form never runs twice.";
            let form = form.with_problems([(String::new(), advice.to_owned())]);
            (StatusCode::SERVICE_UNAVAILABLE, Panel::Form(form))
        }
    };
    // Only now, since a renderer holds a render permit and a flow may take seconds.
    let renderer = match PageRenderer::from_request_parts(&mut request, &app).await {
        Ok(renderer) => renderer,
        Err(refusal) => return Ok(refusal),
    };
    let posted = Params::parse(&body);
    let ticket = posted.text("ticket").unwrap_or_default();
    Ok((
        status,
        show(renderer, &request.headers, panel, ticket).await,
    )
        .into_response())
}

async fn run(
    State(app): State<FlowState>,
    Path(id): Path<String>,
    user: SignedIn,
    mut request: Parts,
    ticket: String,
) -> Answer {
    let Some(run) = super::status(&app, &user, &id).await? else {
        return Ok(no_such_run());
    };
    Ok(
        match PageRenderer::from_request_parts(&mut request, &app).await {
            Ok(renderer) => show(renderer, &request.headers, run_panel(&app, run), &ticket).await,
            Err(refusal) => refusal,
        },
    )
}

/// Consent leads back to the form, filled in as it was.
fn run_panel(app: &FlowState, run: Run) -> Panel {
    let needs_consent = run.error.as_ref().is_some_and(|error| error.needs_consent);
    let form = ReturnTo::new(&run.form_href(), &app.config.public_url);
    let consent_href = needs_consent.then(|| super::consent_href(&run.flow, &form));
    Panel::Run { run, consent_href }
}

async fn show(renderer: PageRenderer, headers: &HeaderMap, panel: Panel, ticket: &str) -> Response {
    if headers.contains_key(PANEL_HEADER) {
        let ticket = renderer.unseal(ticket);
        let fragment = panel.fragment(&renderer.cx, ticket.as_deref());
        return Html(renderer.permit.run(fragment).await.into_string()).into_response();
    }
    let page = renderer.permit.run(panel.for_page(&renderer.cx)).await;
    renderer.in_document_order().respond(page).await
}

/// The same for a flow that does not exist, so that names stay private.
fn not_offered() -> Response {
    let explanation = "There is no such flow, or you are not among those who may run it. Ask your IT team if you need it.";
    notice(
        StatusCode::FORBIDDEN,
        "You cannot run this flow",
        explanation,
    )
}

fn bad_address(bad: BadInput) -> Response {
    NoticePage::from(PageError::from(bad)).into_response()
}

fn no_such_run() -> Response {
    let explanation = "You have no run at this address. Yours are listed under Flows.";
    notice(StatusCode::NOT_FOUND, "Run not found", explanation)
}

fn notice(status: StatusCode, title: &str, explanation: &str) -> Response {
    let page = NoticePage::new(status, title, explanation);
    page.action("Go to Flows", FLOWS.path).into_response()
}

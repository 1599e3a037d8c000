//! The routes under `/flows`, and the server functions of a flow's dialog.

use axum::{
    Router,
    extract::{FromRequestParts, Path, State},
    http::{HeaderMap, StatusCode, request::Parts},
    response::{Html, IntoResponse, Redirect, Response},
    routing::{get, post},
};
use dayboard_app::{
    Params,
    app::{ALL_RUNS, FLOW_FORM, FLOW_RUN, FLOW_START, FLOWS},
    flows::{History, OwnRuns, Panel, run_href},
    islands::{DrawPanel, FollowRun, PanelRequest, ServerFn, Service},
};

use super::panels::{self, bad_address, notice};
use super::{FlowState, RunPage};
use crate::auth::SignedIn;
use crate::features::pages::{PageRenderer, Renderer};
use crate::http::{NoticePage, ServerError, ServerFnCall, call_error};

/// With it, a page that an earlier release drew asks for the panel alone.
const PANEL_HEADER: &str = "dayboard-flow";

type Answer = Result<Response, NoticePage>;

pub(crate) fn router() -> Router<FlowState> {
    Router::new()
        .route(FLOWS.path, get(own_runs))
        .route(ALL_RUNS.path, get(everyones_runs))
        .route(FLOW_FORM.path, get(form))
        .route(FLOW_START.path, post(start))
        .route(FLOW_RUN.path, get(run).post(run))
        .route(DrawPanel::PATH, post(call))
        .route(FollowRun::PATH, post(call))
}

async fn own_runs(State(app): State<FlowState>, renderer: PageRenderer) -> Answer {
    let page = History::page_asked_for(&renderer.params).map_err(bad_address)?;
    let found = super::runs_of(&app, &renderer.access.user, page)
        .await
        .map_err(ServerError::from)?;
    let is_admin = renderer.access.is_admin().await;
    let history = history(found, page);
    Ok(renderer.respond(OwnRuns { history, is_admin }).await)
}

async fn everyones_runs(State(app): State<FlowState>, renderer: PageRenderer) -> Answer {
    if !renderer.access.is_admin().await {
        let explanation = "Only Dayboard's admins see everyone's runs. Your own are under Flows.";
        return Err(notice(
            StatusCode::FORBIDDEN,
            "For admins only",
            explanation,
        ));
    }
    let page = History::page_asked_for(&renderer.params).map_err(bad_address)?;
    let found = super::all_runs(&app, &renderer.access.user, page)
        .await
        .map_err(ServerError::from)?;
    Ok(renderer.respond(history(found, page)).await)
}

fn history(found: RunPage, page: u32) -> History {
    History {
        runs: found.runs,
        page,
        more: found.has_more,
    }
}

async fn form(
    State(app): State<FlowState>,
    Path(name): Path<String>,
    headers: HeaderMap,
    renderer: PageRenderer,
) -> Answer {
    let panel = panels::form(&app, &renderer, &name, &renderer.params).await?;
    Ok(show(renderer, &headers, panel, "").await)
}

async fn start(
    State(app): State<FlowState>,
    Path(name): Path<String>,
    user: SignedIn,
    request: Parts,
    body: String,
) -> Answer {
    Ok(match panels::start(&app, &user, &name, &body).await? {
        (_, Panel::Run { run, .. }) if !request.headers.contains_key(PANEL_HEADER) => {
            Redirect::to(&run_href(&run.id)).into_response()
        }
        (status, panel) => {
            let ticket = Params::parse(&body)
                .text("ticket")
                .unwrap_or_default()
                .to_owned();
            show_late(&app, request, (status, panel), &ticket).await
        }
    })
}

async fn run(
    State(app): State<FlowState>,
    Path(id): Path<String>,
    user: SignedIn,
    request: Parts,
    ticket: String,
) -> Answer {
    let panel = panels::run(&app, &user, &id).await?;
    Ok(show_late(&app, request, (StatusCode::OK, panel), &ticket).await)
}

async fn call(
    State(app): State<FlowState>,
    user: SignedIn,
    request: Parts,
    call: ServerFnCall,
) -> Response {
    let service = Service::new(move |(wanted, ticket): (PanelRequest, String)| {
        let (app, user, mut request) = (app.clone(), user.clone(), request.clone());
        async move {
            let mut renderer = async || {
                Renderer::from_request_parts(&mut request, &app)
                    .await
                    .map_err(call_error)
            };
            let (panel, renderer) = match wanted {
                PanelRequest::Form { flow, query } => {
                    let renderer = renderer().await?;
                    (
                        panels::form(&app, &renderer, &flow, &Params::parse(&query)).await,
                        renderer,
                    )
                }
                PanelRequest::Start { flow, body } => {
                    let started = panels::start(&app, &user, &flow, &body).await;
                    (started.map(|(_, panel)| panel), renderer().await?)
                }
                PanelRequest::Run { id } => {
                    (panels::run(&app, &user, &id).await, renderer().await?)
                }
            };
            Ok(fragment(&renderer, panel.map_err(call_error)?, &ticket).await)
        }
    });
    call.run(service).await
}

/// A renderer holds a render permit, and so is not taken until a flow has had its seconds.
async fn show_late(
    app: &FlowState,
    mut request: Parts,
    (status, panel): (StatusCode, Panel),
    ticket: &str,
) -> Response {
    match PageRenderer::from_request_parts(&mut request, app).await {
        Ok(renderer) => (
            status,
            show(renderer, &request.headers, panel, ticket).await,
        )
            .into_response(),
        Err(rejection) => rejection,
    }
}

async fn show(renderer: PageRenderer, headers: &HeaderMap, panel: Panel, ticket: &str) -> Response {
    if headers.contains_key(PANEL_HEADER) {
        return Html(fragment(&renderer, panel, ticket).await).into_response();
    }
    let page = renderer.permit.run(panel.for_page(&renderer.cx)).await;
    renderer.in_document_order().respond(page).await
}

async fn fragment(renderer: &Renderer, panel: Panel, ticket: &str) -> String {
    let ticket = renderer.unseal(ticket);
    let fragment = panel.fragment(&renderer.cx, ticket.as_deref());
    renderer.permit.run(fragment).await.into_string()
}

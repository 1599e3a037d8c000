//! Builds the state and mounts everything. Each router below is given only its part.

use std::sync::Arc;

use anyhow::Context;
use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::middleware::{from_fn, from_fn_with_state};
use dayboard_config::Config;
use dayboard_graph::{Graph, GraphOptions};
use dayboard_model::Clock;
use dayboard_storage::Storage;
use tower_http::catch_panic::CatchPanicLayer;

use crate::auth::{self, AuthState};
use crate::features::api::ApiState;
use crate::features::flows::FlowState;
use crate::features::pages::PageState;
use crate::features::saved::SavedState;
use crate::features::site::{LiveSite, SiteState};
use crate::features::{actions, api, connector, embed, flows, home, pages, site, studio};
use crate::http::{self, HttpState, assets, health, icons};

#[derive(Clone)]
pub struct AppState {
    pub config: Arc<Config>,
    pub clock: Clock,
    pub graph: Graph,
    pub storage: Arc<Storage>,
    pub site: LiveSite,
    pub pages: PageState,
    pub flows: FlowState,
    pub(crate) http: Arc<HttpState>,
    auth: AuthState,
}

impl AppState {
    /// Opens the database and the site. Entra and Graph are not contacted until a request needs them.
    pub async fn new(config: Config, clock: Clock) -> anyhow::Result<Self> {
        let config = Arc::new(config);
        let storage = Arc::new(Storage::open(&config, clock.clone()).await?);
        let site = LiveSite::open(&config).await?;
        let image_origins = {
            let site = site.clone();
            move || site.version().image_origins.clone()
        };
        let http = Arc::new(HttpState::new(config.clone(), image_origins));
        let graph = graph_client(&http, clock.clone())?;
        let auth = AuthState::new(&http, clock.clone(), graph.clone(), storage.clone())?;
        let saved = SavedState {
            config: config.clone(),
            clock: clock.clone(),
            graph: graph.clone(),
            storage: storage.clone(),
            site: site.clone(),
            compiled_files: Arc::default(),
        };
        let pages = PageState::new(&http, auth.clone(), saved);
        let flows =
            FlowState::new(pages.clone()).context("cannot set up the HTTP client for flows")?;
        Ok(Self {
            config,
            clock,
            graph,
            storage,
            site,
            pages,
            flows,
            http,
            auth,
        })
    }

    /// Removes expired sessions, old flow runs, and the tokens that no session uses.
    pub async fn remove_expired(&self) -> sqlx::Result<()> {
        self.auth.tokens.forget_idle();
        self.storage.sessions.remove_expired().await?;
        self.storage.handoffs.remove_expired().await?;
        let now = self.clock.now();
        self.storage.action_keys.remove_expired(now).await?;
        self.storage.flow_runs.remove_old(now).await?;
        self.storage.grants.remove_all_unused().await
    }
}

fn graph_client(http: &HttpState, clock: Clock) -> anyhow::Result<Graph> {
    let config = &http.config;
    let options = GraphOptions {
        timeout: config.graph_timeout,
        cache_bytes: config.cache_bytes,
        memory: config.http.memory,
        now: Arc::new(move || clock.now()),
        observer: http.metrics.clone(),
        ..GraphOptions::default()
    };
    Graph::new(config.graph_url.clone(), options).context("cannot set up the HTTP client for Graph")
}

pub(crate) fn build(state: &AppState) -> Router {
    let pages = pages::router()
        .merge(home::router())
        .merge(studio::router())
        .merge(actions::router());
    let sign_in = auth::router().merge(embed::router());
    let api = api::router()
        .merge(connector::router())
        .with_state(ApiState {
            auth: state.auth.clone(),
            saved: state.pages.saved.clone(),
        });
    let site = site::router().with_state(SiteState {
        auth: state.auth.clone(),
        site: state.site.clone(),
    });
    let personal = Router::new()
        .merge(pages.with_state(state.pages.clone()))
        .merge(flows::routes::router().with_state(state.flows.clone()))
        .merge(sign_in.with_state(state.auth.clone()))
        .merge(api)
        .merge(site);
    let public = assets::router()
        .merge(icons::router())
        .merge(health::router().with_state(state.storage.clone()));
    with_middleware(
        auth::with_sessions(personal, &state.auth).merge(public),
        state,
    )
}

/// A request meets the layers from the last to the first.
fn with_middleware(routes: Router, state: &AppState) -> Router {
    let (config, http) = (|| state.config.clone(), || state.http.clone());
    routes
        .fallback(http::not_found)
        .layer(from_fn_with_state(config(), http::partition))
        .layer(from_fn_with_state(config(), http::check_origin))
        .layer(DefaultBodyLimit::max(http::MAX_BODY_BYTES))
        .layer(from_fn_with_state(http(), http::time_out))
        .layer(from_fn(http::charge_bodies))
        .layer(from_fn(http::refuse_large_body))
        .layer(from_fn_with_state(http(), http::shed_load))
        .layer(from_fn_with_state(http(), http::limit_sign_in))
        .layer(CatchPanicLayer::custom(http::panicked))
        .layer(from_fn_with_state(config(), http::errors_as_problems))
        .layer(from_fn_with_state(config(), api::allow_listed_origins))
        .layer(from_fn_with_state(http(), http::finish_response))
        .layer(from_fn_with_state(http(), http::observe))
}

#[cfg(test)]
mod tests {
    use std::io;

    use axum::body::{Body, to_bytes};
    use axum::http::{Request, StatusCode};
    use axum::response::Response;
    use axum::routing::{MethodRouter, get};
    use dayboard_config::Sources;
    use futures::{StreamExt, stream};
    use tower::ServiceExt;

    use super::*;

    async fn answer(handler: MethodRouter) -> (Response, AppState) {
        let folder = tempfile::tempdir().unwrap();
        let environment = [
            ("AZURE_TENANT_ID", "day.example"),
            ("AZURE_CLIENT_ID", dayboard_sandbox::CLIENT_ID),
            ("AZURE_CLIENT_SECRET", "unused"),
            ("AZURE_AUTHORITY_HOST", "http://127.0.0.1:0"),
            ("DAYBOARD_GRAPH_URL", "http://127.0.0.1:0"),
            ("DAYBOARD_PUBLIC_URL", "https://day.example"),
            ("DAYBOARD_MAX_REQUESTS", "1"),
            ("DAYBOARD_DATA_DIR", folder.path().to_str().unwrap()),
        ];
        let config = Config::load(&Sources {
            environment: environment.map(|(k, v)| (k.into(), v.into())).into(),
            ..Sources::default()
        });
        let state = AppState::new(config.unwrap(), Clock::system()).await;
        let state = state.unwrap();
        let app = with_middleware(Router::new().route("/", handler), &state);
        let response = app.oneshot(Request::new(Body::empty())).await.unwrap();
        (response, state)
    }

    async fn assert_broken_off_at_no_further_cost((response, state): (Response, AppState)) {
        let mut pieces = response.into_body().into_data_stream();
        assert_eq!(pieces.next().await.unwrap().unwrap(), "the shell");
        assert!(pieces.next().await.unwrap().is_err());
        drop(pieces);

        let app = with_middleware(Router::new().route("/", get("fine")), &state);
        let next = app.oneshot(Request::new(Body::empty())).await.unwrap();
        assert_eq!(next.status(), StatusCode::OK);
    }

    #[tokio::test]
    async fn a_panic_becomes_a_page_that_gives_nothing_away() {
        async fn broken() -> &'static str {
            panic!("private detail")
        }

        let (response, _) = answer(get(broken)).await;
        assert_eq!(response.status(), StatusCode::INTERNAL_SERVER_ERROR);
        assert!(response.headers().contains_key("content-security-policy"));
        let id = response.headers()["x-request-id"].to_str().unwrap();
        let reference = format!("Reference {id}");
        let body = to_bytes(response.into_body(), usize::MAX).await.unwrap();
        let page = String::from_utf8_lossy(&body);
        assert!(page.contains("Something went wrong") && !page.contains("private detail"));
        assert!(page.contains(&reference), "{page}");
    }

    #[tokio::test]
    async fn a_panic_in_a_streamed_body_breaks_off_that_response() {
        let pieces = || stream::iter([Some("the shell"), None]);
        let body = move || pieces().map(|piece| Ok::<_, io::Error>(piece.expect("a fault")));
        let handler = get(async move || Body::from_stream(body()));
        assert_broken_off_at_no_further_cost(answer(handler).await).await;
    }

    #[tokio::test]
    async fn a_panic_in_a_pages_task_breaks_off_that_response() {
        let handler = get(async || {
            http::from_task(|mut send| async move {
                send("the shell".into());
                panic!("a fault");
            })
        });
        assert_broken_off_at_no_further_cost(answer(handler).await).await;
    }
}

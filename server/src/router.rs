use std::any::Any;

use anyhow::anyhow;
use axum::Router;
use axum::extract::DefaultBodyLimit;
use axum::http::StatusCode;
use axum::middleware::{from_fn, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use tower_http::catch_panic::CatchPanicLayer;

use crate::error::ServerError;
use crate::notice::NoticePage;
use crate::state::AppState;
use crate::{api, assets, auth, edge, embed, health, pages, security, site, studio};

pub fn build(state: AppState) -> Router {
    let personal = pages::router().merge(site::router()).merge(auth::router());
    let personal = personal
        .merge(embed::router())
        .merge(crate::actions::router());
    let personal = auth::with_sessions(
        personal.merge(api::router()).merge(studio::router()),
        &state,
    );
    let public = assets::router()
        .merge(health::router())
        .merge(crate::icons::router());
    with_middleware(personal.merge(public), state)
}

/// A request meets the layers from the last to the first.
fn with_middleware(routes: Router<AppState>, state: AppState) -> Router {
    routes
        .fallback(not_found)
        .layer(from_fn_with_state(state.clone(), embed::partition))
        .layer(from_fn_with_state(state.clone(), security::check_origin))
        .layer(DefaultBodyLimit::max(security::MAX_BODY_BYTES))
        .layer(from_fn_with_state(state.clone(), edge::time_out))
        .layer(from_fn(edge::charge_bodies))
        .layer(from_fn(security::refuse_large_body))
        .layer(from_fn_with_state(state.clone(), edge::shed_load))
        .layer(from_fn_with_state(state.clone(), edge::limit_sign_in))
        .layer(CatchPanicLayer::custom(panicked))
        .layer(from_fn_with_state(state.clone(), api::errors_as_problems))
        .layer(from_fn_with_state(state.clone(), api::allow_listed_origins))
        .layer(from_fn_with_state(state.clone(), security::finish_response))
        .layer(from_fn_with_state(state.clone(), edge::observe))
        .with_state(state)
}

pub(crate) async fn not_found() -> NoticePage {
    let explanation = "There is no page at this address. Check it for typing mistakes.";
    NoticePage::new(StatusCode::NOT_FOUND, "Page not found", explanation)
        .action("Go to the home page", "/")
}

/// The panic hook has already logged where it came from.
fn panicked(_: Box<dyn Any + Send>) -> Response {
    ServerError::from(anyhow!("the handler panicked")).into_response()
}

#[cfg(test)]
mod tests {
    use std::io;

    use axum::body::{Body, to_bytes};
    use axum::http::Request;
    use axum::routing::{MethodRouter, get};
    use futures::{StreamExt, stream};
    use tower::ServiceExt;

    use super::*;
    use crate::clock::Clock;
    use crate::config::{Config, Sources};

    async fn answer(handler: MethodRouter<AppState>) -> (Response, AppState) {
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
        let app = with_middleware(Router::new().route("/", handler), state.clone());
        let response = app.oneshot(Request::new(Body::empty())).await.unwrap();
        (response, state)
    }

    async fn assert_broken_off_at_no_further_cost((response, state): (Response, AppState)) {
        let mut pieces = response.into_body().into_data_stream();
        assert_eq!(pieces.next().await.unwrap().unwrap(), "the shell");
        assert!(pieces.next().await.unwrap().is_err());
        drop(pieces);

        let app = with_middleware(Router::new().route("/", get("fine")), state);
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
            edge::from_task(|mut send| async move {
                send("the shell".into());
                panic!("a fault");
            })
        });
        assert_broken_off_at_no_further_cost(answer(handler).await).await;
    }
}

//! Runs the islands' server functions. Each is mounted by the feature that does its work, behind
//! the same extractors and middleware as any route.

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{FromRequest, Request};
use axum::http::{Method, StatusCode, Uri};
use axum::response::{IntoResponse, Response};
use dayboard_app::islands::server_fn::error::SERVER_FN_ERROR_HEADER;
use dayboard_app::islands::{CallError, provider};
use leptos_axum::handle_server_fns_with_context;
use serde_json::json;

use super::{MAX_BODY_BYTES, Problem, notice};

/// The body is read here, because Leptos would read one of any size.
pub struct ServerFnCall(Uri, Bytes);

impl<S: Send + Sync> FromRequest<S> for ServerFnCall {
    type Rejection = <Bytes as FromRequest<S>>::Rejection;

    async fn from_request(request: Request, state: &S) -> Result<Self, Self::Rejection> {
        let uri = request.uri().clone();
        Ok(Self(uri, Bytes::from_request(request, state).await?))
    }
}

impl ServerFnCall {
    /// The function gets its arguments and `context`, and no cookie or token.
    pub async fn run(self, context: impl Clone + Send + Sync + 'static) -> Response {
        let mut request = Request::new(Body::from(self.1));
        (*request.method_mut(), *request.uri_mut()) = (Method::POST, self.0);
        let response = handle_server_fns_with_context(provider(context), request);
        let response = response.await.into_response();
        if !response.headers().contains_key(SERVER_FN_ERROR_HEADER) {
            return response;
        }
        // Leptos answers every error with 500, which would count as a fault of the server's.
        let error = to_bytes(response.into_body(), MAX_BODY_BYTES).await;
        match serde_json::from_slice::<CallError>(&error.unwrap_or_default()) {
            Ok(error) => Problem::from(error).into_response(),
            Err(error) => super::ServerError::from(error).into_response(),
        }
    }
}

impl From<CallError> for Problem {
    fn from(error: CallError) -> Self {
        let status = StatusCode::from_u16(error.status).unwrap_or(StatusCode::BAD_REQUEST);
        Self::new(status, error.detail)
            .with("code", error.code)
            .with("link", json!(error.link))
    }
}

/// What a server function says in place of an error page.
pub fn call_error(error: impl IntoResponse) -> CallError {
    let mut response = error.into_response();
    let detail = notice::take(&mut response).map(|notice| notice.sentence());
    CallError::new(response.status().as_u16(), detail.unwrap_or_default())
}

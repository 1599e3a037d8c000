//! Turns a request into what the app's components render from.

use std::sync::Arc;

use axum::{
    extract::{FromRef, FromRequestParts},
    http::{header, request::Parts},
    response::{IntoResponse, Response},
};
use dayboard_app::{Cx, Params, RequestContext, Saved};
use dayboard_graph::Loader;

use super::{PageState, viewer};
use crate::auth::{ReturnTo, SignedIn};
use crate::features::saved::Access;
use crate::http::{RenderPermit, ServerError};

/// For a handler that answers with part of a page. A whole one takes a [`super::PageRenderer`].
pub(crate) struct Renderer {
    pub access: Access,
    pub cx: Cx,
    /// Unlike the loader in `cx`, it never answers with last data.
    pub graph: Loader,
    pub params: Params,
    /// Whatever renders from `cx` runs through this.
    pub permit: RenderPermit,
    pub state: PageState,
}

impl<S: Send + Sync> FromRequestParts<S> for Renderer
where
    PageState: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let state = PageState::from_ref(state);
        let user = SignedIn::from_request_parts(parts, &state).await?;
        let permit = state.renders.acquire(&user.key).await;
        let permit = permit.map_err(IntoResponse::into_response)?;
        let params = Params::parse(parts.uri.query().unwrap_or_default());
        let access = Access::of(&state.saved, &user);
        let viewer = viewer::load(&state, &access, parts, &params).await;
        let request = RequestContext {
            viewer: viewer.map_err(|error| ServerError::from(error).into_response())?,
            deployment: state.deployment.clone(),
            site: state.site.current(),
            now: state.clock.now(),
            address: page_address(&state, parts),
        };
        let graph = state.graph.loader_on(access.meter.clone(), user.tokens);
        Ok(Self {
            cx: context(&state, &access, request, &graph),
            access,
            graph,
            params,
            permit,
            state,
        })
    }
}

impl Renderer {
    pub fn unseal(&self, ticket: &str) -> Option<Vec<u8>> {
        self.state.unseal(&self.access.user.key, ticket)
    }

    /// A context like `cx` but with other saved files, for a preview. The two share a loader.
    pub fn cx_with(&self, saved: Saved) -> Cx {
        let mut request = RequestContext::clone(&self.cx);
        request.viewer.saved = saved;
        context(&self.state, &self.access, request, &self.graph)
    }
}

fn context(state: &PageState, access: &Access, request: RequestContext, graph: &Loader) -> Cx {
    let (sealer, user) = (state.clone(), access.user.key.clone());
    let seal = Arc::new(move |bytes: &[u8]| sealer.seal(&user, bytes));
    Cx::new(request, graph.clone(), Some(seal))
}

/// A card that loads by itself, or the answer to a form, belongs to the page that asked for it.
fn page_address(state: &PageState, request: &Parts) -> String {
    let address = if request.method.is_safe() && !request.uri.path().starts_with("/cards/") {
        request.uri.path_and_query().map(|path| path.as_str())
    } else {
        let referrer = request.headers.get(header::REFERER);
        referrer.and_then(|referrer| referrer.to_str().ok())
    };
    let address = ReturnTo::new(address.unwrap_or("/"), &state.config.public_url);
    address.as_str().to_owned()
}

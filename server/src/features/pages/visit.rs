//! Turns a request into what the app renders from, and a page into a streamed response.

use std::{any::Any, sync::Arc};

use axum::{
    extract::{FromRef, FromRequestParts},
    http::{HeaderMap, Uri, header, request::Parts},
    response::{AppendHeaders, IntoResponse, Response},
};
use dayboard_app::{Chrome, Cx, Order, PageRequest, Params, Saved, Theme, Viewer, flows::Flows};
use dayboard_graph::{Loader, UserKey};
use dayboard_locale::{Locale, find_zone};

use super::{PageState, render::render, safe_mode};
use crate::auth::{ReturnTo, SignedIn};
use crate::features::saved::{self, Access, SavedState};
use crate::http::cookies::cookie;
use crate::http::{self, NoticePage, PageChrome, RenderPermit, ServerError};

/// Both are written by `head.js`, which also clears the second.
const ZONE_COOKIE: &str = "dayboard-zone";
const SCRIPT_COOKIE: &str = "dayboard-script";
/// Written by `embed.js`. In a frame it stands for the browser's language.
const HOST_LOCALE_COOKIE: &str = "dayboard-host-locale";

pub(crate) struct Visit {
    pub access: Access,
    pub cx: Cx,
    pub params: Params,
    pub wants_json: bool,
    /// Whatever renders from `cx` runs through this.
    pub permit: RenderPermit,
    chrome: Chrome,
    order: Order,
    uri: Uri,
    app: PageState,
    viewer: Viewer,
    graph: Loader,
}

impl<S: Send + Sync> FromRequestParts<S> for Visit
where
    PageState: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let app = &PageState::from_ref(state);
        let user = SignedIn::from_request_parts(parts, app).await?;
        let permit = app.renders.acquire(&user.key).await;
        let permit = permit.map_err(IntoResponse::into_response)?;
        let PageChrome(chrome) = PageChrome::from_request_parts(parts, app)
            .await
            .map_err(IntoResponse::into_response)?;
        let preferences = app
            .storage
            .preferences
            .load(&user.key)
            .await
            .map_err(|error| ServerError::from(error).into_response())?;
        let languages = parts
            .headers
            .get(header::ACCEPT_LANGUAGE)
            .and_then(|value| value.to_str().ok());
        let host_locale = cookie(&parts.headers, HOST_LOCALE_COOKIE)
            .filter(|_| http::is_framed(&parts.headers))
            .and_then(|tag| Locale::parse(&tag));
        let query = parts.uri.query().unwrap_or_default();
        let params = Params::parse(query);
        let access = Access::of(&app.saved, &user);
        let saved = saved_for(&app.saved, &access, parts, &params)
            .await
            .map_err(|error| ServerError::from(error).into_response())?;
        let flows = flows_for(app, &user);
        let graph = app.graph.loader_on(access.meter.clone(), user.tokens);
        let viewer = Viewer {
            id: user.key.object_id.clone(),
            name: user.name,
            username: user.username,
            theme: preferences
                .theme
                .as_deref()
                .and_then(Theme::parse)
                .unwrap_or_default(),
            chosen_zone: preferences.time_zone.as_deref().and_then(find_zone),
            chosen_locale: preferences.locale.as_deref().and_then(Locale::parse),
            browser_zone: cookie(&parts.headers, ZONE_COOKIE),
            browser_locale: host_locale
                .or_else(|| languages.and_then(Locale::from_accept_language)),
            saved,
            address: Some(page_address(app, parts)),
            askable_scopes: app.config.graph_scopes.clone(),
            features: app.config.features,
            largest_upload: app.config.http.largest_upload,
            flows,
        };
        Ok(Self {
            app: app.clone(),
            cx: context(app, &user.key, viewer.clone(), graph.clone()),
            access,
            viewer,
            graph,
            order: order_for(&parts.headers, query, &params),
            uri: parts.uri.clone(),
            params,
            wants_json: http::wants_json(&parts.headers),
            permit,
            chrome,
        })
    }
}

impl Visit {
    pub fn flows(&self) -> &Flows {
        &self.viewer.flows
    }

    pub fn viewer_id(&self) -> &str {
        &self.viewer.id
    }

    pub fn graph(&self) -> &Loader {
        &self.graph
    }

    pub fn app(&self) -> &PageState {
        &self.app
    }

    /// The page that the person is looking at.
    pub fn address(&self) -> &str {
        self.viewer.address.as_deref().unwrap_or("/")
    }

    pub fn unseal(&self, ticket: &str) -> Option<Vec<u8>> {
        self.app.unseal(&self.access.user.key, ticket)
    }

    /// A context like `cx` but with other saved files, for a preview. The two share a loader.
    pub fn cx_with(&self, saved: Saved) -> Cx {
        let viewer = Viewer {
            saved,
            ..self.viewer.clone()
        };
        context(&self.app, &self.access.user.key, viewer, self.graph.clone())
    }

    /// For the answer to a post, which a browser without script cannot be sent to fetch again.
    pub fn in_document_order(self) -> Self {
        Self {
            order: Order::Document,
            ..self
        }
    }

    /// Runs the app, which shows the page at this address with the `data` that it takes.
    pub async fn respond(self, data: impl Any + Send) -> Response {
        let remember = self.params.text("script").map(|_| {
            (
                header::SET_COOKIE,
                format!("{SCRIPT_COOKIE}=off; Path=/; SameSite=Lax"),
            )
        });
        let cookies = remember
            .into_iter()
            .chain(safe_mode::cookie_to_set(&self.params));
        let page = PageRequest::new(self.cx, self.params, self.chrome, self.order, data);
        match render(page, self.uri, self.permit).await {
            // A page that waits for a slow reader keeps its memory.
            Ok(page) => (
                AppendHeaders(cookies),
                http::until_sent(page, self.access.meter),
            )
                .into_response(),
            Err(error) => NoticePage::from(error).into_response(),
        }
    }
}

fn context(app: &PageState, user: &UserKey, viewer: Viewer, graph: Loader) -> Cx {
    let (sealer, user) = (app.clone(), user.clone());
    let seal = Arc::new(move |bytes: &[u8]| sealer.seal(&user, bytes));
    let (now, site) = (app.clock.now(), app.site.current());
    Cx::new(viewer, graph, now, site, Some(seal))
}

fn flows_for(app: &PageState, user: &SignedIn) -> Flows {
    if app.config.flows.all.is_empty() {
        return Flows::default();
    }
    let (app, user) = (app.clone(), user.clone());
    Flows::new(
        async move { crate::auth::audience::available(&app.config, &app.graph, &user).await },
    )
}

/// A card that loads by itself, or the answer to a form, belongs to the page that asked for it.
fn page_address(app: &PageState, request: &Parts) -> String {
    let address = if request.method.is_safe() && !request.uri.path().starts_with("/cards/") {
        request.uri.path_and_query().map(|path| path.as_str())
    } else {
        let referrer = request.headers.get(header::REFERER);
        referrer.and_then(|referrer| referrer.to_str().ok())
    };
    let address = ReturnTo::new(address.unwrap_or("/"), &app.config.public_url);
    address.as_str().to_owned()
}

async fn saved_for(
    app: &SavedState,
    access: &Access,
    request: &Parts,
    params: &Params,
) -> sqlx::Result<Saved> {
    let safe_mode = safe_mode::is_on(&request.headers, params);
    // The studio is where a bad template gets mended, so none may get in its way.
    let is_studio = request.uri.path().split('/').nth(1) == Some("studio");
    // A preview's cards must follow the draft even in safe mode.
    let takes_draft = request.uri.path().starts_with("/cards/") || !(safe_mode || is_studio);
    let saved = match params.text("draft").filter(|_| takes_draft) {
        Some(address) => saved::with_stored_draft(app, access, address).await?,
        None if safe_mode || is_studio => saved::without_files(app),
        None => saved::in_force(app, access).await?,
    };
    Ok(match saved.draft {
        None if safe_mode => Saved {
            safe_mode,
            ..saved::without_files(app)
        },
        _ => saved,
    })
}

/// A browser is taken to run script until its `<noscript>` has said otherwise.
fn order_for(headers: &HeaderMap, query: &str, params: &Params) -> Order {
    if let Some(kind) = headers.get(crate::auth::REFRESH_HEADER) {
        return Order::Refresh {
            afresh: kind == "now",
        };
    }
    let is_browser = headers
        .get("sec-fetch-dest")
        .is_some_and(|place| place == "document" || place == "iframe");
    if !is_browser || params.text("script").is_some() || cookie(headers, SCRIPT_COOKIE).is_some() {
        return Order::Document;
    }
    let separator = if query.is_empty() { "" } else { "&" };
    Order::Arrival {
        without_script: format!("?script=off{separator}{query}"),
    }
}

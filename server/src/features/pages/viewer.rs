//! Loads what pages need to know of the person who asks: their preferences, templates and flows.

use axum::http::{HeaderMap, header, request::Parts};
use dayboard_app::{Params, Preferences, Saved, Theme, Viewer, flows::Flows};
use dayboard_locale::{Locale, find_zone};

use super::{PageState, safe_mode};
use crate::auth::SignedIn;
use crate::features::saved::{self, Access, SavedState};
use crate::http::{self, cookies::cookie};

/// Written by `head.js`.
const ZONE_COOKIE: &str = "dayboard-zone";
/// Written by `embed.js`. In a frame it stands for the browser's language.
const HOST_LOCALE_COOKIE: &str = "dayboard-host-locale";

pub(super) async fn load(
    state: &PageState,
    access: &Access,
    request: &Parts,
    params: &Params,
) -> sqlx::Result<Viewer> {
    let user = &access.user;
    let chosen = state.storage.preferences.load(&user.key).await?;
    let theme = chosen.theme.as_deref().and_then(Theme::parse);
    Ok(Viewer {
        id: user.key.object_id.clone(),
        name: user.name.clone(),
        username: user.username.clone(),
        preferences: Preferences {
            theme: theme.unwrap_or_default(),
            chosen_zone: chosen.time_zone.as_deref().and_then(find_zone),
            chosen_locale: chosen.locale.as_deref().and_then(Locale::parse),
            browser_zone: cookie(&request.headers, ZONE_COOKIE),
            browser_locale: browser_locale(&request.headers),
        },
        saved: saved_for(&state.saved, access, request, params).await?,
        flows: flows_for(state, user),
    })
}

fn browser_locale(headers: &HeaderMap) -> Option<Locale> {
    let of_host = cookie(headers, HOST_LOCALE_COOKIE).filter(|_| http::is_framed(headers));
    of_host.and_then(|tag| Locale::parse(&tag)).or_else(|| {
        Locale::from_accept_language(headers.get(header::ACCEPT_LANGUAGE)?.to_str().ok()?)
    })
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

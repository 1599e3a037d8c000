use std::sync::Arc;

use axum::{
    extract::State,
    http::{HeaderMap, StatusCode, header},
    response::{IntoResponse, Redirect, Response},
};
use dayboard_app::{Params, Theme, app::SETTINGS};
use dayboard_config::Config;
use dayboard_locale::{Locale, find_zone};
use dayboard_storage::{Preferences, Storage};
use tower_sessions::Session;

use super::PageRenderer;
use crate::auth::{ReturnTo, SignedIn};
use crate::http::{NoticePage, ServerError};

pub(super) async fn show(
    State(storage): State<Arc<Storage>>,
    session: Session,
    renderer: PageRenderer,
) -> Result<Response, ServerError> {
    let user = &renderer.access.user.key;
    let sessions = storage.sessions.list(user, session.id()).await?;
    Ok(renderer.respond(sessions).await)
}

pub(super) async fn save(
    State(storage): State<Arc<Storage>>,
    user: SignedIn,
    form: String,
) -> Result<Response, ServerError> {
    match read(&Params::parse(&form)) {
        Ok(preferences) => {
            storage.preferences.save(&user.key, &preferences).await?;
            Ok(Redirect::to(&format!("{}?saved=1", SETTINGS.path)).into_response())
        }
        Err(explanation) => Ok(refusal(explanation)),
    }
}

/// The theme toggle's form. It changes nothing else, and returns to the page that held it.
pub(super) async fn save_theme(
    State(config): State<Arc<Config>>,
    State(storage): State<Arc<Storage>>,
    user: SignedIn,
    headers: HeaderMap,
    form: String,
) -> Result<Response, ServerError> {
    let theme = match read(&Params::parse(&form)) {
        Ok(chosen) => chosen.theme,
        Err(explanation) => return Ok(refusal(explanation)),
    };
    let theme = theme.as_deref();
    storage.preferences.save_theme(&user.key, theme).await?;
    let page = headers
        .get(header::REFERER)
        .and_then(|page| page.to_str().ok());
    Ok(
        Redirect::to(ReturnTo::new(page.unwrap_or("/"), &config.public_url).as_str())
            .into_response(),
    )
}

fn refusal(explanation: &str) -> Response {
    NoticePage::new(
        StatusCode::UNPROCESSABLE_ENTITY,
        "Your settings were not changed",
        explanation,
    )
    .action("Back to settings", SETTINGS.path)
    .into_response()
}

fn read(form: &Params) -> Result<Preferences, &'static str> {
    let field = |name, tidy: fn(&str) -> Option<String>, complaint| {
        form.text(name)
            .map(|text| tidy(text).ok_or(complaint))
            .transpose()
    };
    Ok(Preferences {
        time_zone: field(
            "time_zone",
            |name| Some(find_zone(name)?.iana_name()?.to_owned()),
            "That time zone is not known. Pick one from the list, such as Europe/Stockholm.",
        )?,
        locale: field(
            "locale",
            |tag| Some(Locale::parse(tag)?.to_string()),
            "That format is not a language tag. Pick one from the list, such as en-GB.",
        )?,
        theme: field(
            "theme",
            |name| Some(Theme::parse(name)?.name().to_owned()),
            "The theme must be system, light or dark.",
        )?,
    })
}

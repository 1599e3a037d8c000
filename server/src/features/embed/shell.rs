//! The page that a host opens, which frames Dayboard.

use std::sync::Arc;

use axum::extract::{Path, RawQuery, State};
use axum::response::{IntoResponse, Response};
use dayboard_app::Params;
use dayboard_config::{Config, Host};

use crate::auth::ReturnTo;
use crate::http::{HostPage, PageDocument, not_enabled};

pub(super) fn enabled_host(config: &Config, slug: &str) -> Option<Host> {
    Host::from_slug(slug).filter(|host| config.embed.enabled(*host))
}

pub(super) async fn shell(
    State(config): State<Arc<Config>>,
    Path(slug): Path<String>,
    RawQuery(query): RawQuery,
    PageDocument(document): PageDocument,
) -> Response {
    let Some(host) = enabled_host(&config, &slug) else {
        return not_enabled().into_response();
    };
    let params = Params::parse(&query.unwrap_or_default());
    let wanted = ReturnTo::new(params.text("page").unwrap_or("/"), &config.public_url);
    let wanted = Some(wanted.as_str()).filter(|path| !path.starts_with("/embed/"));
    let page = HostPage {
        host,
        runs_library: true,
    };
    let task = ("page", wanted.unwrap_or("/").to_owned());
    page.draw(&config, &document, task)
}

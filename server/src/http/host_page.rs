//! The pages that may run a host's library: the shell, and those of a sign-in popup.

use axum::response::{Html, IntoResponse, Response};
use dayboard_app::HtmlDocument;
use dayboard_config::{Config, Host};
use serde_json::Value;

use super::assets;

/// office.js is reported to load a script from here when it comes from Microsoft.
const OFFICE_CDN: (&str, &str) = ("appsforoffice.microsoft.com", "https://ajax.aspnetcdn.com");

/// Marks a response that is part of a host's shell or popup, and so must keep its opener.
#[derive(Clone, Copy)]
pub struct HostPage {
    pub host: Host,
    pub runs_library: bool,
}

impl HostPage {
    /// Further sources for `script-src`, each after a space.
    pub fn script_sources(self, config: &Config) -> String {
        if !self.runs_library || !matches!(self.host, Host::Office | Host::Outlook) {
            return String::new();
        }
        let script = &config.embed.office_script_url;
        let origin = script.origin().ascii_serialization();
        if script.host_str() == Some(OFFICE_CDN.0) {
            format!(" {origin} {}", OFFICE_CDN.1)
        } else {
            format!(" {origin}")
        }
    }

    /// `task` tells `public/embed.js` what to do.
    pub fn draw(self, config: &Config, document: &HtmlDocument, task: (&str, String)) -> Response {
        let office_script = config.embed.office_script_url.to_string();
        let library = match self.host {
            Host::Teams => assets::address_of("teams-js.js"),
            Host::Office | Host::Outlook => Some(office_script.clone()),
            Host::PowerApps => None,
        };
        let origins = Value::from(config.embed.configured_origins(self.host));
        let ancestors = Value::from(config.embed.ancestors(self.host));
        let data = [
            ("host", self.host.slug().to_owned()),
            ("host-name", self.host.name().to_owned()),
            ("origins", origins.to_string()),
            ("ancestors", ancestors.to_string()),
            ("office-script", office_script),
            task,
        ];
        let library = library.filter(|_| self.runs_library);
        let mut response = Html(document.host_page(library, &data)).into_response();
        response.extensions_mut().insert(self);
        response
    }
}

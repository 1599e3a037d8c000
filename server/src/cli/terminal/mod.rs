//! Sign-in for terminals and scripts: `login`, `token` and `logout`.

mod accounts;
mod cache_file;
pub mod login;
pub mod logout;
mod loopback;
pub mod token;

use anyhow::Context;
use dayboard_config::{ClientConfig, LOOPBACK_REDIRECT_URI};
use dayboard_entra::{ANY_ORGANISATION, Entra};

pub use self::accounts::Accounts;
use super::FileArgs;

/// A client for the grants that involve no redirect.
pub fn connect(config: &ClientConfig) -> anyhow::Result<Entra> {
    Entra::new(config.registration(LOOPBACK_REDIRECT_URI.parse()?))
        .context("cannot set up the HTTP client for Entra ID")
}

/// As [`connect`], with `organizations` narrowed to one tenant.
pub fn connect_in(config: &ClientConfig, tenant_id: &str) -> anyhow::Result<Entra> {
    let mut config = config.clone();
    if config.tenant == ANY_ORGANISATION {
        tenant_id.clone_into(&mut config.tenant);
    }
    connect(&config)
}

/// Entra refuses to renew a token for an app that names itself by URI, so that becomes its GUID.
fn scope_names(config: &ClientConfig, given: &[String]) -> Vec<String> {
    let own_uri = format!("api://{}/", config.client_id);
    let names = given.iter().flat_map(|text| text.split([' ', ',']));
    let mut names = Vec::from_iter(names.filter(|name| !name.is_empty()).map(|name| {
        match name.strip_prefix(&own_uri) {
            Some(rest) => format!("{}/{rest}", config.client_id),
            None => name.to_owned(),
        }
    }));
    names.sort();
    names.dedup();
    names
}

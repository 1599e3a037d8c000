//! Checks that the public URL and Graph answer as they should.

use std::time::Duration;

use dayboard_config::Config;
use dayboard_entra::is_loopback;
use reqwest::{Client, Response, header, redirect};
use secrecy::{ExposeSecret, SecretString};
use url::Url;

use super::report::Finding;
use crate::auth::CALLBACK_PATH;

const TIMEOUT: Duration = Duration::from_secs(10);

/// Begins a sign-in there, since its redirect shows which settings that server runs with.
pub async fn public_url(config: &Config) -> Finding {
    const ROUTE_IT: &str = "Start `dayboard serve`, and check that DNS, TLS and the proxy lead \
                            from DAYBOARD_PUBLIC_URL to DAYBOARD_LISTEN.";
    let origin = config.public_origin();
    let response = match get(config.public_address("/auth/login"), None).await {
        Ok(response) => response,
        // On one's own machine, it is usual to run the checks before the server.
        Err(error) if error.is_connect() && !config.is_https() => {
            let cause = format!("Nothing is listening at {origin}.");
            return Finding::warning(cause, "Start `dayboard serve`, and check again.");
        }
        Err(error) => return Finding::failed(no_answer(&origin, error), ROUTE_IT),
    };

    let asked = |name| redirect_parameter(&response, name);
    let callback = config.public_address(CALLBACK_PATH);
    match (asked("client_id"), asked("redirect_uri")) {
        (Some(app), Some(uri)) if app == config.client_id && uri == callback.as_str() => {
            Finding::ok(format!("Dayboard answers at {origin}."))
        }
        (Some(app), Some(uri)) => Finding::failed(
            format!("The server at {origin} signs in to app {app:?} and returns to {uri:?}."),
            "Restart it with these settings, or correct DAYBOARD_PUBLIC_URL.",
        ),
        _ => Finding::failed(
            format!(
                "{origin} begins no sign-in: it answers {}.",
                response.status()
            ),
            ROUTE_IT,
        ),
    }
}

pub async fn graph(config: &Config, token: &SecretString) -> Finding {
    let origin = config.graph_url.origin().ascii_serialization();
    let mut me = config.graph_url.clone();
    me.set_path("/v1.0/me");
    match get(me, Some(token)).await {
        Ok(response) if response.status().is_success() => {
            Finding::ok(format!("{origin} returns the person's profile."))
        }
        Ok(response) => Finding::failed(
            format!("{origin} answers {} for /me.", response.status()),
            "Check that DAYBOARD_GRAPH_URL is in the tenant's cloud and that User.Read is granted.",
        ),
        Err(error) => Finding::failed(
            no_answer(&origin, error),
            "Check that this machine reaches Graph: DNS, firewall, HTTPS_PROXY.",
        ),
    }
}

async fn get(url: Url, token: Option<&SecretString>) -> reqwest::Result<Response> {
    let mut client = Client::builder()
        .redirect(redirect::Policy::none())
        .timeout(TIMEOUT);
    if is_loopback(&url) {
        client = client.no_proxy();
    }
    let mut request = client.build()?.get(url);
    if let Some(token) = token {
        request = request.bearer_auth(token.expose_secret());
    }
    request.send().await
}

fn redirect_parameter(response: &Response, name: &str) -> Option<String> {
    let location = response.headers().get(header::LOCATION)?;
    let location = Url::parse(location.to_str().ok()?).ok()?;
    let (_, value) = location.query_pairs().find(|(key, _)| key == name)?;
    Some(value.into_owned())
}

fn no_answer(origin: &str, error: reqwest::Error) -> String {
    let error = anyhow::Error::from(error);
    format!("{origin} is not answering: {}.", error.root_cause())
}

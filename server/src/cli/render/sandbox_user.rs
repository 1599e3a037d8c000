//! Signs in to a sandbox of its own, taking the browser's part too.

use anyhow::Context;
use dayboard_app::Viewer;
use dayboard_config::{DEFAULT_GRAPH_SCOPES, parse};
use dayboard_entra::{Credential, Entra, Registration, SignInOptions};
use dayboard_sandbox::{
    CLIENT_ID, CLIENT_SECRET, MAYA_UPN, Options, Sandbox, TENANT_DOMAIN, TENANT_ID,
};
use jiff::Timestamp;
use reqwest::{Client, header, redirect};
use url::Url;

use super::account::Account;

/// Never opened: the code is read from the redirect itself.
const REDIRECT_URI: &str = "http://127.0.0.1/auth/callback";

/// Mail and calendars are arranged around `page_time`. Tokens follow the real clock.
pub async fn sign_in(user: &str, page_time: Timestamp) -> anyhow::Result<Account> {
    let sandbox = Sandbox::start(Options {
        redirect_uris: vec![REDIRECT_URI.into()],
        now: Some(page_time),
        also_consented: super::features().scopes().map(String::from).collect(),
        ..Options::default()
    })
    .await?;
    let entra = Entra::new(Registration {
        authority_host: sandbox.authority_host().parse()?,
        tenant: TENANT_ID.into(),
        client_id: CLIENT_ID.into(),
        credential: Credential::Secret(CLIENT_SECRET.into()),
        redirect_uri: REDIRECT_URI.parse()?,
    })?;

    let upn = if user.contains('@') {
        user.to_owned()
    } else {
        format!("{user}@{TENANT_DOMAIN}")
    };
    let options = SignInOptions {
        downstream_scopes: &parse::scopes(DEFAULT_GRAPH_SCOPES).map_err(anyhow::Error::msg)?,
        login_hint: Some(&upn),
        ..SignInOptions::default()
    };
    let now = Timestamp::now();
    let (url, pending) = entra.begin_sign_in(options, now).await?;
    let code = code_from(url).await?.with_context(|| {
        format!("--user {user} is nobody in the fictional company. Try {MAYA_UPN}.")
    })?;
    let (identity, own) = entra.finish_sign_in(&pending, &code, now).await?;
    let scope = format!("{}/.default", sandbox.graph_url());
    let token = entra.on_behalf_of(&own.access.secret, &scope, now).await?;

    Ok(Account {
        viewer: Viewer {
            id: identity.object_id,
            name: identity.name,
            username: identity.username,
            ..Viewer::default()
        },
        graph_url: sandbox.graph_url().parse()?,
        token: token.secret,
        _server: Box::new(sandbox),
    })
}

/// `None` if the sandbox shows its account picker instead.
async fn code_from(authorize: Url) -> reqwest::Result<Option<String>> {
    let client = Client::builder()
        .no_proxy()
        .redirect(redirect::Policy::none());
    let response = client.build()?.get(authorize).send().await?;
    let location = response.headers().get(header::LOCATION);
    let callback = location.and_then(|location| Url::parse(location.to_str().ok()?).ok());
    Ok(callback.and_then(|url| {
        let (_, code) = url.query_pairs().find(|(name, _)| name == "code")?;
        Some(code.into_owned())
    }))
}

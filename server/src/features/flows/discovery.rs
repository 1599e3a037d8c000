//! Finds a trigger's URL from its workflow id, as the person who wants to run it.

use dayboard_app::flows::RunError;
use dayboard_graph::UserKey;
use jiff::{SignedDuration, Timestamp};
use moka::sync::Cache;
use reqwest::Method;
use secrecy::SecretString;
use url::Url;
use uuid::Uuid;

use super::http::{NoReply, Reply};
use super::{FlowState, explain};
use crate::auth::SignedIn;

/// Also how long a person can go on after losing the permission to look the URL up.
const KEPT_FOR: SignedDuration = SignedDuration::from_mins(15);
const MOST_URLS: u64 = 10_000;

/// On an allowed host.
#[derive(Clone, PartialEq, Eq)]
pub struct Target {
    pub method: Method,
    pub url: Url,
}

/// Per person: a URL may be signed, and then being able to look it up is the only check there is.
pub struct KnownUrls(Cache<(UserKey, String), (Target, Timestamp)>);

impl Default for KnownUrls {
    fn default() -> Self {
        let cache = Cache::builder().max_capacity(MOST_URLS);
        Self(cache.time_to_live(KEPT_FOR.unsigned_abs()).build())
    }
}

pub fn remembered(app: &FlowState, user: &SignedIn, workflow: &str) -> Option<Target> {
    let key = (user.key.clone(), workflow.to_owned());
    let (target, found_at) = app.client.known_urls.0.get(&key)?;
    (app.clock.now().duration_since(found_at) < KEPT_FOR).then_some(target)
}

pub async fn look_up(app: &FlowState, user: &SignedIn, workflow: &str) -> Result<Target, RunError> {
    let (known, key) = (
        &app.client.known_urls.0,
        (user.key.clone(), workflow.into()),
    );
    known.invalidate(&key);
    let resource = resource_id(app, user, workflow).await?;
    let target = callback_url(app, user, resource).await?;
    known.insert(key, (target.clone(), app.clock.now()));
    Ok(target)
}

pub async fn token(user: &SignedIn, scope: &str) -> Result<SecretString, RunError> {
    let token = user.delegation.token_for(scope).await;
    token.map_err(|failure| explain::no_token(&failure))
}

/// Dataverse's origin, and the person's token for it.
pub struct Dataverse(Url, SecretString);

impl Dataverse {
    pub async fn open(app: &FlowState, user: &SignedIn) -> Result<Self, RunError> {
        let origin = app.config.flows.dataverse_url.clone();
        let origin = origin.ok_or_else(|| explain::unreachable("Dataverse"))?;
        let token = token(user, &format!("{origin}.default")).await?;
        Ok(Self(origin, token))
    }

    /// The settings have checked `table` and `columns`, and `id` is a GUID.
    pub async fn read(
        &self,
        app: &FlowState,
        table: &str,
        id: &str,
        columns: &[&str],
    ) -> Result<Reply, NoReply> {
        let mut url = self.0.clone();
        url.set_path(&format!("/api/data/v9.2/{table}({id})"));
        url.set_query(Some(&format!("$select={}", columns.join(","))));
        let http = &app.client.http;
        http.send(Method::GET, &url, Some(&self.1), None).await
    }
}

async fn resource_id(app: &FlowState, user: &SignedIn, workflow: &str) -> Result<Uuid, RunError> {
    let dataverse = Dataverse::open(app, user).await?;
    let reply = dataverse.read(app, "workflows", workflow, &["resourceid"]);
    let reply = reply.await.map_err(|_| explain::unreachable("Dataverse"))?;
    if !reply.status.is_success() {
        return Err(explain::dataverse(&reply, "this flow's workflow record"));
    }
    let id = reply.body["resourceid"].as_str();
    let id = id.and_then(|id| Uuid::try_parse(id).ok());
    id.ok_or_else(|| not_callable("The workflow has no cloud flow behind it."))
}

async fn callback_url(
    app: &FlowState,
    user: &SignedIn,
    resource: Uuid,
) -> Result<Target, RunError> {
    let config = &app.config.flows;
    let environment = config.environment_id.as_deref().unwrap_or_default();
    let mut url = config.api_url.clone();
    url.set_path(&format!(
        "/providers/Microsoft.ProcessSimple/environments/{environment}/flows/{resource}\
         /triggers/manual/listCallbackUrl"
    ));
    url.set_query(Some("api-version=2016-11-01"));
    let token = token(user, &config.flow_scope()).await?;
    let reply = app.client.http.send(Method::POST, &url, Some(&token), None);
    let unreachable = || explain::unreachable("Power Automate");
    let reply = reply.await.map_err(|_| unreachable())?;
    if reply.status.is_client_error() {
        return Err(explain::refusal(config, &reply));
    }
    if !reply.status.is_success() {
        return Err(unreachable());
    }

    let found = &reply.body["response"];
    let url = found["value"].as_str().and_then(|url| Url::parse(url).ok());
    let url = url.ok_or_else(|| not_callable("Power Automate gave no address for the flow."))?;
    if !config.hosts.allow(&url) {
        let cause =
            "The flow's address is on a host that Dayboard may not call, so it did not start.";
        return Err(explain::unlisted_host(&url, cause));
    }
    let method = found["method"].as_str().unwrap_or("POST");
    let method = [Method::POST, Method::PUT, Method::PATCH]
        .into_iter()
        .find(|one| one.as_str().eq_ignore_ascii_case(method))
        .ok_or_else(|| not_callable("The flow's trigger uses a method that takes no input."))?;
    Ok(Target { method, url })
}

fn not_callable(cause: &str) -> RunError {
    let fix = "Ask the flow's owner to turn it on, with \"When an HTTP request is received\" and \
               POST as its trigger.";
    explain::error("NotCallable", cause, fix)
}

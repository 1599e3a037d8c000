//! Checks that need a person: the exchange that the server makes for them, scope by scope.

use dayboard_config::{ClientConfig, Config};
use dayboard_entra::Error;
use futures::future::join_all;
use jiff::Timestamp;
use secrecy::SecretString;

use super::report::{Finding, Report};
use super::web;
use crate::cli::permissions;
use crate::cli::terminal::{Accounts, connect_in};

pub const EXCHANGE: &str = "On-Behalf-Of";

pub struct User {
    name: String,
    tenant_id: String,
    /// For the app's own API.
    token: SecretString,
}

pub async fn signed_in(terminal: &ClientConfig, name: Option<&str>) -> Result<User, Finding> {
    let nobody = || Finding::skipped("Run `dayboard login` first, to check this and each scope.");
    let unusable = |error: anyhow::Error| {
        let fix = "Mend that, or run `dayboard logout` to check without a user.";
        Finding::failed(format!("{error:#}"), fix)
    };
    if name.is_none() && terminal.token_cache.is_none() {
        return Err(nobody());
    }
    let accounts = Accounts::of(terminal).map_err(unusable)?;
    if name.is_none() && accounts.all().map_err(unusable)?.is_empty() {
        return Err(nobody());
    }
    let account = accounts.choose(name).map_err(unusable)?;
    let token = accounts.token(&account, &accounts.own_scope()).await;
    Ok(User {
        token: token.map_err(unusable)?,
        name: account.username,
        tenant_id: account.tenant_id,
    })
}

pub async fn check(
    report: &mut Report,
    config: &Config,
    app: &ClientConfig,
    user: &User,
) -> anyhow::Result<()> {
    let entra = connect_in(app, &user.tenant_id)?.with_continuous_access(config.continuous_access);
    let exchange = async |name: &str| {
        let scope = app.graph_scope(name);
        entra
            .on_behalf_of(&user.token, &scope, Timestamp::now())
            .await
    };
    let token = match exchange(".default").await {
        Ok(token) => token,
        Err(error) => {
            report.add(EXCHANGE, no_exchange(error));
            report.add("Scopes", Finding::skipped("They need the exchange."));
            return Ok(());
        }
    };
    let exchanged = format!("The app gets a Graph token for {}.", user.name);
    report.add(EXCHANGE, Finding::ok(exchanged));
    report.add("Graph", web::graph(config, &token.secret).await);

    // One request each, since a request for several fails whole and does not say for which.
    let scopes = &config.graph_scopes;
    let outcomes = join_all(scopes.iter().map(|name| exchange(name))).await;
    for (name, outcome) in scopes.iter().zip(outcomes) {
        let purpose = permissions::named(name).map_or("your own pages", |known| known.used_for);
        let finding = match outcome {
            Ok(_) => Finding::ok(format!("Granted, for {purpose}.")),
            Err(error) => Finding::from(error).after(&format!("Needed for {purpose}.")),
        };
        report.add(name, finding);
    }

    // Tokens only: calling a trigger would run its flow.
    for scope in config.flows.all_permissions() {
        let outcome = entra.on_behalf_of(&user.token, &scope, Timestamp::now());
        let finding = match outcome.await {
            Ok(_) => Finding::ok("Granted, for flows."),
            Err(error) => Finding::from(error).after("Needed for flows."),
        };
        report.add(&scope, finding);
    }
    Ok(())
}

/// A challenge is about this terminal's sign-in. In a browser, the server steps up by itself.
fn no_exchange(error: Error) -> Finding {
    match error {
        Error::Refused(refusal) if refusal.claims.is_some() => Finding::warning(
            "Conditional Access asks more for Graph than this terminal's sign-in showed.",
            "Run `dayboard login --scope User.Read`, complete the extra step, and check again.",
        )
        .referring_to(&refusal),
        other => other.into(),
    }
}

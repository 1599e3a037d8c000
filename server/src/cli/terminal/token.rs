use anyhow::ensure;
use clap::Args;
use dayboard_config::ClientConfig;
use dayboard_entra::ANY_ORGANISATION;
use jiff::Timestamp;
use secrecy::{ExposeSecret, SecretString};

use super::{Accounts, FileArgs, connect, scope_names};

#[derive(Args)]
pub struct TokenArgs {
    #[command(flatten)]
    client: FileArgs,
    /// The user name or object ID, if several accounts are signed in
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// Scopes of one resource [default: Dayboard's own API]
    #[arg(long, value_name = "SCOPES")]
    scope: Vec<String>,
    /// Get a token for the app itself, with its credential and no user
    #[arg(long, conflicts_with = "account")]
    app: bool,
}

pub async fn run(args: TokenArgs) -> anyhow::Result<()> {
    let sources = args.client.sources();
    let token = if args.app {
        for_the_app(&ClientConfig::load_confidential(&sources)?, &args.scope).await?
    } else {
        let config = ClientConfig::load_public(&sources)?;
        let accounts = Accounts::of(&config)?;
        let account = accounts.choose(args.account.as_deref())?;
        let scope = match &scope_names(&config, &args.scope)[..] {
            [] => accounts.own_scope(),
            names => names.join(" "),
        };
        accounts.token(&account, &scope).await?
    };
    println!("{}", token.expose_secret());
    Ok(())
}

async fn for_the_app(config: &ClientConfig, scopes: &[String]) -> anyhow::Result<SecretString> {
    ensure!(
        config.tenant != ANY_ORGANISATION,
        "An app's own token belongs to one tenant. Set AZURE_TENANT_ID to that tenant's ID."
    );
    let scope = match &scope_names(config, scopes)[..] {
        [] => format!("{}/.default", config.client_id),
        names => names.join(" "),
    };
    ensure!(
        scope.ends_with("/.default") && !scope.contains(' '),
        "With --app, the scope is one resource followed by /.default, such as {}.",
        config.graph_scope(".default")
    );
    let token = connect(config)?.app_token(&scope, Timestamp::now()).await?;
    Ok(token.secret)
}

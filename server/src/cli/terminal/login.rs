use std::process::{Command, Stdio};

use anyhow::{Context, bail};
use clap::Args;
use dayboard_config::ClientConfig;
use dayboard_entra::{AccountLabel, Entra, Error, OAuthError, SignInOptions};
use jiff::Timestamp;
use url::Url;

use super::loopback::{Callback, Loopback};
use super::{Accounts, FileArgs, connect, scope_names};

const CODE_EXPIRED: &str = "The code expired before anyone used it. Run `dayboard login` again.";

#[derive(Args)]
pub struct LoginArgs {
    #[command(flatten)]
    client: FileArgs,
    /// Sign in on another device, by entering a code there
    #[arg(long, conflicts_with_all = ["account", "scope"])]
    device_code: bool,
    /// Print the address without opening it
    #[arg(long)]
    no_browser: bool,
    /// Suggest this user name in place of the account picker
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// Also ask consent for these scopes
    #[arg(long, value_name = "SCOPES")]
    scope: Vec<String>,
}

pub async fn run(args: LoginArgs) -> anyhow::Result<()> {
    let config = ClientConfig::load_public(&args.client.sources())?;
    let accounts = Accounts::of(&config)?;
    accounts.prepare()?;
    let username = if args.device_code {
        by_device_code(&config, &accounts).await?
    } else {
        let scopes = scope_names(&config, &args.scope);
        let options = SignInOptions {
            downstream_scopes: &scopes,
            login_hint: args.account.as_deref(),
            select_account: args.account.is_none(),
            ..SignInOptions::default()
        };
        by_browser(&config, &accounts, options, !args.no_browser).await?
    };
    println!("Signed in as {username}.");
    Ok(())
}

async fn by_browser(
    config: &ClientConfig,
    accounts: &Accounts<'_>,
    options: SignInOptions<'_>,
    opens_browser: bool,
) -> anyhow::Result<String> {
    let loopback = Loopback::bind().await?;
    let entra = Entra::new(config.registration(loopback.redirect_uri()?))
        .context("cannot set up the HTTP client for Entra ID")?;
    let (url, pending) = entra.begin_sign_in(options, Timestamp::now()).await?;
    eprintln!("To sign in, open this address in a browser on this machine:\n{url}");
    if opens_browser {
        open(&url);
    }

    let finish = async |callback: Callback| {
        if let Some(error) = &callback.error {
            let refusal = OAuthError::from_callback(error, callback.error_description.as_deref());
            bail!(Error::from(refusal));
        }
        let code = callback.code;
        let code = code.context("The browser came back without a code. Try again.")?;
        let finished = entra.finish_sign_in(&pending, &code, Timestamp::now());
        let (identity, tokens) = finished.await?;
        let label = AccountLabel {
            tenant_id: identity.tenant_id,
            object_id: identity.object_id,
            username: identity.username.clone(),
        };
        accounts.add(label, &tokens)?;
        Ok(identity.username)
    };
    loopback.receive(pending.state(), finish).await
}

async fn by_device_code(config: &ClientConfig, accounts: &Accounts<'_>) -> anyhow::Result<String> {
    let entra = connect(config)?;
    let mut pending = entra.begin_device_sign_in(Timestamp::now()).await?;
    let (address, code) = (&pending.verification_uri, &pending.user_code);
    eprintln!("To sign in, open {address} on any device and enter the code {code}");

    while Timestamp::now() < pending.expires_at {
        tokio::time::sleep(pending.interval).await;
        let polled = entra.poll_device_sign_in(&mut pending, Timestamp::now());
        match polled.await {
            Ok(None) => {}
            Ok(Some((label, tokens))) => {
                let username = label.username.clone();
                return accounts.add(label, &tokens).map(|()| username);
            }
            Err(Error::Refused(refusal)) if refusal.error == "expired_token" => break,
            Err(error) => bail!(error),
        }
    }
    bail!(CODE_EXPIRED)
}

/// Failing is harmless, since the address has been printed.
fn open(url: &Url) {
    let (program, arguments): (_, &[&str]) = match std::env::consts::OS {
        "macos" => ("open", &[]),
        "windows" => ("rundll32", &["url.dll,FileProtocolHandler"]),
        _ => ("xdg-open", &[]),
    };
    let started = Command::new(program)
        .args(arguments)
        .arg(url.as_str())
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn();
    if let Err(error) = started {
        tracing::debug!(%error, "cannot start {program}");
    }
}

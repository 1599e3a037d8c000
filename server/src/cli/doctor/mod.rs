//! Probes a deployment and says what to change. It changes nothing on the server.

mod authority;
mod report;
mod user;
mod web;

use clap::Args;
use dayboard_config::{ClientConfig, Config, Sources};
use dayboard_entra::Credential;

use self::report::{Finding, Report};
use super::ConfigArgs;
use super::terminal::{connect, connect_in};

#[derive(Args)]
pub struct DoctorArgs {
    #[command(flatten)]
    config: ConfigArgs,
    /// Whose sign-in from `dayboard login` to check with, if there are several
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// Exit with status 1 on warnings too
    #[arg(long)]
    strict: bool,
}

pub async fn run(args: DoctorArgs) -> anyhow::Result<()> {
    let mut report = Report::default();
    let sources = args.config.sources();
    if let Some((config, app)) = settings(&mut report, &sources) {
        probe(&mut report, &config, &app, args.account.as_deref()).await?;
    }
    report.conclude(args.strict)
}

fn settings(report: &mut Report, sources: &Sources) -> Option<(Config, ClientConfig)> {
    let loaded = Config::load(sources)
        .and_then(|config| Ok((config, ClientConfig::load_confidential(sources)?)));
    let finding = match &loaded {
        Ok((config, _)) => Finding::ok(format!(
            "App {} in tenant {}.",
            config.client_id, config.tenant
        )),
        Err(problems) => Finding::failed(
            problems.to_string(),
            "Change these and run it again. Every other check needs them.",
        ),
    };
    report.add("Settings", finding);
    loaded.ok()
}

async fn probe(
    report: &mut Report,
    config: &Config,
    app: &ClientConfig,
    account: Option<&str>,
) -> anyhow::Result<()> {
    let entra = connect(app)?;
    let is_discovered = report.add("Discovery", authority::discovery(&entra).await);
    report.add("Clock", authority::clock(&entra).await);

    let credential = if is_discovered {
        // Client credentials need one tenant, even for an app that serves several.
        let tenant = config.allowed_tenants.first().unwrap_or(&config.tenant);
        authority::credential(&connect_in(app, tenant)?, app).await
    } else {
        Finding::skipped("It needs discovery.")
    };
    let is_accepted = report.add("Credential", credential);
    report.add("Expiry", authority::expiry(&app.credential).await);
    report.add("Database", database(config).await);
    report.add("Public URL", web::public_url(config).await);

    if !is_accepted {
        let finding = Finding::skipped("It needs a working credential.");
        report.add(user::EXCHANGE, finding);
        return Ok(());
    }
    let terminal = ClientConfig {
        credential: Credential::None,
        ..app.clone()
    };
    match user::signed_in(&terminal, account).await {
        Ok(user) => user::check(report, config, app, &user).await?,
        Err(finding) => drop(report.add(user::EXCHANGE, finding)),
    }
    Ok(())
}

async fn database(config: &Config) -> Finding {
    match dayboard_storage::inspect(config).await {
        Ok(state) => Finding::ok(state),
        Err(error) if config.database_url.is_some() => Finding::failed(
            format!("{error:#}"),
            "Check the host, role, password and sslmode in DAYBOARD_DATABASE_URL, and that the \
             database exists and the role owns it.",
        ),
        Err(error) => Finding::failed(
            format!("{error:#}"),
            "Run this as the server's account, with DAYBOARD_DATA_DIR naming a folder that it \
             owns. Restore a damaged file from a backup.",
        ),
    }
}

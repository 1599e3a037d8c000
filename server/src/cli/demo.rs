use std::collections::BTreeMap;
use std::net::SocketAddr;

use anyhow::{Context, anyhow, ensure};
use clap::Args;
use dayboard_config::{Config, DEFAULT_LISTEN, FlowsConfig, LIMITS, Sources, parse, setting};
use url::Url;

use super::demo_hosts::{self, StandInHosts};
use super::{sandbox, serve, server};

#[derive(Args)]
pub struct DemoArgs {
    /// A loopback address; port 0 picks a free one [default: 127.0.0.1:3000]
    #[arg(long, value_name = "ADDRESS:PORT", value_parser = parse::socket_address)]
    listen: Option<SocketAddr>,
    /// Keep the database here [default: a temporary folder, removed at exit]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<String>,
    /// Serve this site folder in place of the gallery
    #[arg(long, value_name = "DIR")]
    site: Option<String>,
    /// Add stand-ins for Teams, Outlook, Office and Power Apps, and use a self-signed certificate
    #[arg(long)]
    hosts: bool,
}

/// The same app as `serve`, with settings that point at a sandbox in this process.
pub async fn run(args: DemoArgs) -> anyhow::Result<()> {
    // Everything else that is set on this machine describes a real tenant.
    let from_environment = |setting: &setting::Setting| {
        let value = std::env::var(setting.variable).ok()?;
        Some(value.trim().to_owned()).filter(|value| !value.is_empty())
    };
    let listen = match args.listen {
        Some(address) => address,
        None => parse_listen(from_environment(setting::LISTEN))?,
    };
    ensure!(
        listen.ip().is_loopback(),
        "the demo lets anyone sign in, so it listens on loopback only, not on {listen}; use \
         --listen 127.0.0.1:{}",
        listen.port()
    );
    let (data_dir, _removed_on_drop) = match args.data_dir.or(from_environment(setting::DATA_DIR)) {
        Some(folder) => (folder, None),
        None => {
            let folder = tempfile::TempDir::with_prefix("dayboard-demo-")
                .context("cannot make a temporary folder; name one with --data-dir")?;
            (folder.path().display().to_string(), Some(folder))
        }
    };

    let listener = server::bind(listen).await?;
    let address = listener.local_addr()?;
    let public_url = match address {
        _ if args.hosts => demo_hosts::public_url(address)?,
        SocketAddr::V4(_) => Url::parse(&format!("http://{address}"))?,
        // Entra takes no IPv6 literal in a redirect URI, and so neither does the sandbox.
        SocketAddr::V6(_) => Url::parse(&format!("http://localhost:{}", address.port()))?,
    };
    let sandbox = sandbox::start(([127, 0, 0, 1], 0).into(), &public_url).await?;
    let mut environment = BTreeMap::from(sandbox::settings(&sandbox, &public_url));
    let features = from_environment(setting::FEATURES);
    let features = features.unwrap_or_else(|| dayboard_app::Features::all().to_string());
    environment.insert(setting::FEATURES.variable.to_owned(), features);
    let mut hosts = None;
    if args.hosts {
        hosts = Some(StandInHosts::start(&sandbox, &public_url).await?);
    }
    environment.extend(hosts.iter().flat_map(StandInHosts::settings));
    for setting in [setting::SITE, setting::LOG_FORMAT]
        .into_iter()
        .chain(LIMITS)
    {
        let value = from_environment(setting);
        environment.extend(value.map(|value| (setting.variable.to_owned(), value)));
    }
    let mut flags = vec![(setting::DATA_DIR, data_dir)];
    flags.extend(args.site.map(|site| (setting::SITE, site)));
    let config = Config {
        demo: true,
        listen: address,
        flows: FlowsConfig::parse(&sandbox.flow_config())?,
        ..Config::load(&Sources {
            environment,
            flags,
            ..Sources::default()
        })?
    };

    let (tenant, app) = (sandbox.authority_host(), config.public_origin());
    let mut banner = format!("Sandbox tenant: {tenant}\nDayboard demo: {app}");
    match &hosts {
        Some(hosts) => banner += &format!("\nStand-in hosts: {}", hosts.origin),
        None => eprintln!("To try it inside Teams, Outlook, Office and Power Apps, add --hosts."),
    }
    serve::until_stopped(listener, config, &banner).await
}

fn parse_listen(value: Option<String>) -> anyhow::Result<SocketAddr> {
    let setting::Setting { variable, fix, .. } = setting::LISTEN;
    parse::socket_address(value.as_deref().unwrap_or(DEFAULT_LISTEN))
        .map_err(|fault| anyhow!("{variable} {fault}. {fix}"))
}

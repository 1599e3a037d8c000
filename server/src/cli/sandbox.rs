use std::fs::File;
use std::io::Write;
use std::net::SocketAddr;
use std::path::PathBuf;

use anyhow::Context;
use clap::Args;
use dayboard_app::Features;
use dayboard_config::{parse, setting};
use dayboard_sandbox::{CLIENT_ID, CLIENT_SECRET, Options, Sandbox, TENANT_ID};
use url::Url;

use super::server;
use crate::auth::redirect_uris;

#[derive(Args)]
pub struct SandboxArgs {
    /// A loopback address for the sandbox; port 0 picks a free one
    #[arg(long, value_name = "ADDRESS:PORT", default_value = "127.0.0.1:3001", value_parser = parse::socket_address)]
    listen: SocketAddr,
    /// The address of the Dayboard that will sign in here
    #[arg(long, value_name = "URL", default_value = "http://127.0.0.1:3000", value_parser = parse::origin)]
    public_url: Url,
    /// The address of a proxy that you put in front of its Graph
    #[arg(long, value_name = "URL", value_parser = parse::origin)]
    graph_url: Option<Url>,
    /// How many of the 2,000 people are staff, at most 1,999, for load tests [default: 285]
    #[arg(long, value_name = "NUMBER")]
    staff: Option<usize>,
    /// Write the sandbox's flows to this new file, for `serve --config`
    #[arg(long, value_name = "FILE")]
    flow_config: Option<PathBuf>,
}

pub async fn run(args: SandboxArgs) -> anyhow::Result<()> {
    let stop = server::stop_signal()?;
    if let Some(staff) = args.staff {
        dayboard_sandbox::set_staff(staff)?;
    }
    let sandbox = Sandbox::start(Options {
        graph_origin: args.graph_url.map(|url| url.origin().ascii_serialization()),
        ..options(args.listen, &args.public_url)
    })
    .await?;
    if let Some(path) = &args.flow_config {
        File::create_new(path)
            .and_then(|mut file| file.write_all(sandbox.flow_config().as_bytes()))
            .with_context(|| format!("cannot create {}; name a new file", path.display()))?;
    }
    for (variable, value) in settings(&sandbox, &args.public_url) {
        println!("export {variable}={}", shell_word(&value));
    }
    eprintln!("Sandbox tenant: {}", sandbox.authority_host());
    stop.await;
    Ok(())
}

pub async fn start(listen: SocketAddr, public_url: &Url) -> anyhow::Result<Sandbox> {
    Ok(Sandbox::start(options(listen, public_url)).await?)
}

fn options(listen: SocketAddr, public_url: &Url) -> Options {
    Options {
        listen,
        redirect_uris: redirect_uris(public_url),
        also_consented: Features::all().scopes().map(String::from).collect(),
        ..Options::default()
    }
}

/// The environment that points a Dayboard at this sandbox.
pub fn settings(sandbox: &Sandbox, public_url: &Url) -> [(String, String); 6] {
    [
        (setting::TENANT_ID, TENANT_ID.to_owned()),
        (setting::CLIENT_ID, CLIENT_ID.to_owned()),
        (setting::CLIENT_SECRET, CLIENT_SECRET.to_owned()),
        (setting::AUTHORITY_HOST, sandbox.authority_host()),
        (setting::GRAPH_URL, sandbox.graph_url()),
        (
            setting::PUBLIC_URL,
            public_url.origin().ascii_serialization(),
        ),
    ]
    .map(|(setting, value)| (setting.variable.to_owned(), value))
}

pub fn shell_word(value: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-_.:/".contains(c);
    if value.chars().all(is_plain) {
        value.to_owned()
    } else {
        format!("'{}'", value.replace('\'', r"'\''"))
    }
}

//! Writes what another system needs to know about this Dayboard.

mod add_in;
mod connector;
mod entra;
mod host_app;
mod teams;
mod xml;

use std::fs;
use std::path::PathBuf;

use anyhow::Context;
use aws_lc_rs::digest::{SHA256, digest};
use clap::{Args, ValueEnum};
use dayboard_config::{Config, Host};

use self::host_app::HostApp;
use super::ConfigArgs;

#[derive(Args)]
pub struct ManifestArgs {
    /// What to write
    kind: Kind,
    /// The file to write, or the folder for a connector
    #[arg(long, value_name = "PATH")]
    out: PathBuf,
    /// The version of a host's app; a host takes an update only if it is higher
    #[arg(long, value_name = "X.Y.Z", default_value = "1.0.0", value_parser = host_app::parse_version)]
    app_version: String,
    #[command(flatten)]
    config: ConfigArgs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// The app registration, as a Microsoft Graph application
    Entra,
    /// The Teams app package, as a zip file
    Teams,
    /// The add-in for Word, Excel and PowerPoint, as XML
    Office,
    /// The add-in for Outlook, as XML
    Outlook,
    /// The custom connector for Power Platform, as two files in a folder
    Connector,
}

pub fn run(args: ManifestArgs) -> anyhow::Result<()> {
    let config = Config::load_without_credential(&args.config.sources())?;
    let app = |host| HostApp::new(&config, host, &args.app_version);
    let mut omissions = Vec::new();
    let manifest: Vec<u8> = match args.kind {
        Kind::Entra => {
            omissions = entra::omissions(&config);
            format!("{:#}\n", entra::application(&config)).into()
        }
        Kind::Connector => return connector::write(&config, &args.out),
        Kind::Teams => teams::package(&app(Host::Teams)?)?,
        Kind::Office => add_in::office(&app(Host::Office)?).to_string().into(),
        Kind::Outlook => add_in::outlook(&app(Host::Outlook)?).to_string().into(),
    };
    let out = args.out.display();
    fs::write(&args.out, manifest).with_context(|| {
        format!("cannot write {out}; give --out a file name in a folder that exists")
    })?;
    for omission in omissions {
        eprintln!("{omission}");
    }
    println!("Wrote {out}.");
    Ok(())
}

/// The same on every run: Entra refuses to replace a scope or role that is enabled, and a host
/// takes a new ID for another app.
fn lasting_id(config: &Config, kind: &str, value: &str) -> String {
    let name = format!("{} {kind} {value}", config.client_id);
    let hash = digest(&SHA256, name.as_bytes());
    let bytes = std::array::from_fn(|index| hash.as_ref()[index]);
    let id = uuid::Builder::from_random_bytes(bytes).into_uuid();
    id.to_string()
}

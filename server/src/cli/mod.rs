//! The command line. Results go to standard output, logs and errors to standard error.

mod check;
mod database;
mod demo;
mod demo_hosts;
mod doctor;
mod help;
mod init;
pub mod logging;
mod manifest;
mod permissions;
#[cfg(test)]
mod reference;
mod render;
mod sandbox;
mod serve;
pub mod server;
mod terminal;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand};
use dayboard_config::{Config, Sources, setting};

/// A company's Microsoft 365 dashboard in one binary
#[derive(Parser)]
#[command(name = "dayboard", version, after_help = help::OUTPUT)]
pub struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Try Dayboard with a fictional company, on this machine only
    #[command(long_about = help::DEMO)]
    Demo(demo::DemoArgs),
    /// Run Dayboard against a real tenant
    #[command(long_about = help::SERVE)]
    Serve(ConfigArgs),
    /// Run the fictional tenant alone, and print the settings that point at it
    #[command(long_about = help::SANDBOX)]
    Sandbox(sandbox::SandboxArgs),
    /// Write a config file and a starter site into a folder
    Init(init::InitArgs),
    /// Check the settings and the site without starting anything
    #[command(long_about = help::CHECK)]
    Check(ConfigArgs),
    /// Print a page's HTML, from the fictional company's data or from a file of replies
    #[command(long_about = help::RENDER)]
    Render(Box<render::RenderArgs>),
    /// Probe the tenant and the deployment, and say what to change
    #[command(long_about = help::DOCTOR)]
    Doctor(doctor::DoctorArgs),
    /// Write the database to a file, even while servers run
    #[command(long_about = help::BACKUP)]
    Backup(database::BackupArgs),
    /// Load a backup into SQLite or PostgreSQL
    #[command(long_about = help::RESTORE)]
    Restore(database::RestoreArgs),
    /// Move stored sessions and tokens from the fallback key to the secret key
    #[command(long_about = help::REENCRYPT)]
    Reencrypt(ConfigArgs),
    /// Sign in from this terminal, for `token` and `doctor`
    #[command(long_about = help::LOGIN)]
    Login(terminal::login::LoginArgs),
    /// Print an access token, without asking anything
    #[command(long_about = help::TOKEN)]
    Token(terminal::token::TokenArgs),
    /// Forget the sign-ins of this terminal
    #[command(long_about = help::LOGOUT)]
    Logout(terminal::logout::LogoutArgs),
    /// Write the app registration, or a host's app, for the current settings
    #[command(long_about = help::MANIFEST)]
    Manifest(manifest::ManifestArgs),
}

impl Cli {
    pub async fn run(self) -> anyhow::Result<()> {
        match self.command {
            Command::Demo(args) => demo::run(args).await,
            Command::Serve(args) => serve::run(Config::load(&args.sources())?).await,
            Command::Sandbox(args) => sandbox::run(args).await,
            Command::Init(args) => init::run(&args),
            Command::Check(args) => check::run(&args.sources()),
            Command::Render(args) => render::run(*args).await,
            Command::Doctor(args) => doctor::run(args).await,
            Command::Backup(args) => database::backup(args).await,
            Command::Restore(args) => database::restore(args).await,
            Command::Reencrypt(args) => database::reencrypt(&args.sources()).await,
            Command::Login(args) => terminal::login::run(args).await,
            Command::Token(args) => terminal::token::run(args).await,
            Command::Logout(args) => terminal::logout::run(args),
            Command::Manifest(args) => manifest::run(args),
        }
    }
}

// Secrets have no flags, since anyone on the machine can read a command line.
#[derive(Args)]
#[command(after_help = "\
Required, in the environment or the config file:
  AZURE_TENANT_ID, AZURE_CLIENT_ID, AZURE_CLIENT_SECRET, DAYBOARD_PUBLIC_URL
A certificate or a federated token can replace the secret. `manifest` needs no secret,
and `check` needs none of the four to check a site alone.
Flags beat the environment, which beats .env, which beats the config file.
docs/reference/settings.md lists every setting.")]
struct ConfigArgs {
    #[command(flatten)]
    site: SiteArgs,
    /// The address people open
    #[arg(long, value_name = "URL")]
    public_url: Option<String>,
    /// Where to accept connections [default: 127.0.0.1:3000]
    #[arg(long, value_name = "ADDRESS:PORT")]
    listen: Option<String>,
    /// The folder for the database and the secret key [default: data]
    #[arg(long, value_name = "DIR")]
    data_dir: Option<String>,
}

impl ConfigArgs {
    fn sources(self) -> Sources {
        let flags = [
            (setting::PUBLIC_URL, self.public_url),
            (setting::LISTEN, self.listen),
            (setting::DATA_DIR, self.data_dir),
        ];
        let given = flags
            .into_iter()
            .filter_map(|(setting, value)| Some((setting, value?)));
        let mut sources = self.site.sources();
        sources.flags.extend(given);
        sources
    }
}

#[derive(Args)]
struct SiteArgs {
    #[command(flatten)]
    files: FileArgs,
    /// The folder of your own pages and templates
    #[arg(long, value_name = "DIR")]
    site: Option<String>,
}

impl SiteArgs {
    fn sources(self) -> Sources {
        Sources {
            flags: Vec::from_iter(self.site.map(|site| (setting::SITE, site))),
            ..self.files.sources()
        }
    }
}

#[derive(Args)]
struct FileArgs {
    /// The config file [default: dayboard.toml, if there is one]
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// A file of NAME=value lines [default: .env, if there is one]
    #[arg(long, value_name = "FILE")]
    env_file: Option<PathBuf>,
}

impl FileArgs {
    fn sources(self) -> Sources {
        // Python's virtual environments are often folders named `.env`.
        let usual = |name: &str| Some(PathBuf::from(name)).filter(|path| path.is_file());
        Sources::warn_of_misspelt_variables();
        Sources {
            file: self.config.or_else(|| usual("dayboard.toml")),
            env_file: self.env_file.or_else(|| usual(".env")),
            environment: Sources::process_environment(),
            flags: Vec::new(),
        }
    }
}

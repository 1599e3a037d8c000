//! `backup`, `restore` and `reencrypt`.

use std::fs::File;
use std::io::{BufReader, BufWriter};
use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use clap::Args;
use dayboard_config::{Config, Location, Sources, setting};
use dayboard_storage::{Reencrypted, RestoreOptions};
use tempfile::NamedTempFile;

use super::ConfigArgs;

const NEEDS: &str = "The database is DAYBOARD_DATABASE_URL, or else the one in the data folder. \
                     No other setting is needed.";

#[derive(Args)]
#[command(after_help = NEEDS)]
pub struct BackupArgs {
    /// The file to write. It must not exist
    file: PathBuf,
    #[command(flatten)]
    config: ConfigArgs,
}

#[derive(Args)]
#[command(after_help = NEEDS)]
pub struct RestoreArgs {
    /// A file from `dayboard backup`
    file: PathBuf,
    /// Discard all that the database holds
    #[arg(long)]
    replace: bool,
    /// Also load sessions and tokens, even those that have ended since the backup
    #[arg(long)]
    keep_sessions: bool,
    #[command(flatten)]
    config: ConfigArgs,
}

pub async fn backup(args: BackupArgs) -> anyhow::Result<()> {
    let location = Config::load_database(&args.config.sources())?;
    let name = args.file.display();
    let written = write_backup(&location, &args.file).await;
    let rows = written.with_context(|| format!("no backup was written to {name}"))?;
    println!("Backed up {location} to {name}. Rows: {rows}.");
    Ok(())
}

/// The file appears whole or not at all, and only its owner can read it.
async fn write_backup(location: &Location, path: &Path) -> anyhow::Result<u64> {
    ensure!(!path.exists(), "the file exists; choose another name");
    let folder = path.parent().filter(|folder| *folder != Path::new(""));
    let file = NamedTempFile::new_in(folder.unwrap_or(Path::new(".")))?;
    let rows = dayboard_storage::back_up(location, BufWriter::new(file.as_file())).await?;
    file.as_file().sync_all()?;
    file.persist_noclobber(path)?;
    Ok(rows)
}

pub async fn restore(args: RestoreArgs) -> anyhow::Result<()> {
    let location = Config::load_database(&args.config.sources())?;
    let name = args.file.display();
    let file = File::open(&args.file).with_context(|| format!("cannot read {name}"))?;
    let options = RestoreOptions {
        replace: args.replace,
        keep_sessions: args.keep_sessions,
    };
    let restored = dayboard_storage::restore(&location, BufReader::new(file), options).await;
    let rows = restored.with_context(|| format!("nothing was restored from {name}"))?;
    println!("Restored {name} to {location}. Rows: {rows}.");
    if !options.keep_sessions {
        println!("Sessions were left out, so everyone signs in again.");
    }
    Ok(())
}

pub async fn reencrypt(sources: &Sources) -> anyhow::Result<()> {
    let config = Config::load_without_credential(sources)?;
    let fallback = setting::FALLBACK_SECRET_KEY.variable;
    ensure!(
        config.fallback_secret_key.is_some(),
        "{fallback} is not set; give it the old key, and {} the new one",
        setting::SECRET_KEY.variable
    );
    let Reencrypted {
        moved,
        already_current,
        unreadable,
    } = dayboard_storage::reencrypt(&config).await?;
    println!("Re-encrypted: {moved}. Already under the secret key: {already_current}.");
    ensure!(
        unreadable == 0,
        "values that open with neither key: {unreadable}; check both keys and the client ID. If \
         they are from a key that was lost earlier, they go as their sessions expire"
    );
    println!("{fallback} can be removed.");
    Ok(())
}

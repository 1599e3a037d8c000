//! The files in the data folder. Only their owner may read them.

use std::fs::{DirBuilder, OpenOptions};
use std::io::{self, Write};
use std::path::Path;

use anyhow::{Context, ensure};
use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use dayboard_config::{DATABASE_FILE, MIN_SECRET_KEY_LENGTH, text_file};
use secrecy::SecretString;

pub const SECRET_KEY_FILE: &str = "secret.key";

/// Makes the folder and an empty database if they are missing.
pub fn prepare(folder: &Path) -> io::Result<()> {
    let mut folders = DirBuilder::new();
    let mut file = OpenOptions::new();
    #[cfg(unix)]
    {
        use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
        folders.mode(0o700);
        file.mode(0o600);
    }
    folders.recursive(true).create(folder)?;
    // SQLite would make it world-readable. Its journal files take the mode from this one.
    let database = folder.join(DATABASE_FILE);
    if !database.exists() {
        file.append(true).create(true).open(&database)?;
    }
    Ok(())
}

/// Reads the folder's secret key, making one first if there is none.
pub fn secret_key(folder: &Path) -> anyhow::Result<SecretString> {
    let path = folder.join(SECRET_KEY_FILE);
    if !path.exists() {
        create_key(folder, &path).with_context(|| format!("cannot create {}", path.display()))?;
    }
    let text = text_file::read(&path).with_context(|| format!("cannot read {}", path.display()))?;
    ensure!(
        text.trim().len() >= MIN_SECRET_KEY_LENGTH,
        "{} is too short to be a key; restore it, or delete it to get a new one, which signs \
         everyone out",
        path.display()
    );
    Ok(text.trim().into())
}

/// The key appears whole or not at all, and the first of two racing servers wins.
fn create_key(folder: &Path, path: &Path) -> anyhow::Result<()> {
    let mut key = [0; 32];
    aws_lc_rs::rand::fill(&mut key)?;
    // Temporary files are made with mode 600.
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    writeln!(file, "{}", STANDARD.encode(key))?;
    file.as_file().sync_all()?;
    match file.persist_noclobber(path) {
        Err(failure) if failure.error.kind() != io::ErrorKind::AlreadyExists => Err(failure.into()),
        _ => Ok(()),
    }
}

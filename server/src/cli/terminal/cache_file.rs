//! The file of tokens. Only its owner can read it, and it changes whole or not at all.

use std::collections::BTreeMap;
use std::fs::{self, DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::{Context, anyhow};
use jiff::Timestamp;
use serde::{Deserialize, Serialize};

// No Debug on these, so that they cannot reach a log.
#[derive(Clone, Deserialize, Serialize)]
pub struct Account {
    pub authority_host: String,
    pub client_id: String,
    /// As it was configured at sign-in, which may be by domain.
    pub tenant: String,
    pub tenant_id: String,
    pub object_id: String,
    pub username: String,
    pub refresh_token: Option<String>,
    /// By the scopes that were asked for.
    pub access_tokens: BTreeMap<String, CachedToken>,
}

#[derive(Clone, Deserialize, Serialize)]
pub struct CachedToken {
    pub secret: String,
    pub renew_at: Timestamp,
    pub expires_at: Timestamp,
}

#[derive(Default, Deserialize, Serialize)]
struct Contents {
    accounts: Vec<Account>,
}

pub struct CacheFile(pub PathBuf);

impl CacheFile {
    pub fn read(&self) -> anyhow::Result<Vec<Account>> {
        let name = self.0.display();
        let bytes = match fs::read(&self.0) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
            read => read.with_context(|| format!("cannot read the token cache {name}"))?,
        };
        if bytes.is_empty() {
            return Ok(Vec::new());
        }
        // serde's own message quotes values, and those may be tokens.
        let contents: Contents = serde_json::from_slice(&bytes).map_err(|_| {
            anyhow!(
                "{name} is damaged or is not a token cache. Delete it, or name another file in \
                 DAYBOARD_TOKEN_CACHE, and run `dayboard login`."
            )
        })?;
        Ok(contents.accounts)
    }

    /// Tokens that others could have copied are not used as if nothing had happened.
    pub fn ensure_private(&self) -> anyhow::Result<()> {
        #[cfg(unix)]
        if let Ok(metadata) = fs::metadata(&self.0) {
            use std::os::unix::fs::PermissionsExt;
            anyhow::ensure!(
                metadata.permissions().mode() & 0o077 == 0 || metadata.len() == 0,
                "Other users have access to the token cache {}. Run `chmod 600` on it, and have \
                 your sign-ins revoked if anyone may have read it.",
                self.0.display()
            );
        }
        Ok(())
    }

    /// Reads, changes and replaces the file under a lock, so that commands lose no one's change.
    pub fn update<T>(&self, change: impl FnOnce(&mut Vec<Account>) -> T) -> anyhow::Result<T> {
        let cannot_write = || {
            let name = self.0.display();
            format!("cannot write the token cache {name}; name another in DAYBOARD_TOKEN_CACHE")
        };
        let _lock = self.lock().with_context(cannot_write)?;
        let mut accounts = self.read()?;
        let outcome = change(&mut accounts);
        self.replace(&Contents { accounts })
            .with_context(cannot_write)?;
        Ok(outcome)
    }

    /// The lock is on a file of its own, since the cache is another file after each change.
    fn lock(&self) -> io::Result<File> {
        let (mut folders, mut options) = (DirBuilder::new(), OpenOptions::new());
        #[cfg(unix)]
        {
            use std::os::unix::fs::{DirBuilderExt, OpenOptionsExt};
            folders.mode(0o700);
            options.mode(0o600);
        }
        folders.recursive(true).create(self.folder())?;
        let path = self.0.with_added_extension("lock");
        let file = options.append(true).create(true).open(path)?;
        file.lock()?;
        Ok(file)
    }

    fn replace(&self, contents: &Contents) -> io::Result<()> {
        // Temporary files are made with mode 600.
        let mut file = tempfile::NamedTempFile::new_in(self.folder())?;
        file.write_all(&serde_json::to_vec_pretty(contents)?)?;
        file.as_file().sync_all()?;
        file.persist(&self.0)?;
        Ok(())
    }

    fn folder(&self) -> &Path {
        let parent = self.0.parent().filter(|path| !path.as_os_str().is_empty());
        parent.unwrap_or(Path::new("."))
    }
}

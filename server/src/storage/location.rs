//! Where the database is. A PostgreSQL URL holds a password, so it is never shown.

use std::fmt;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, ensure};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use secrecy::{ExposeSecret, SecretString};
use sqlx::any::AnyConnectOptions;
use sqlx::{AnyConnection, Connection};
use url::Url;

use super::data_dir::{self, DATABASE_FILE};
use super::query::{in_time, query};

const TRIES_FOR_WAL: u32 = 100;

#[derive(Clone, Debug)]
pub enum Location {
    /// The data folder.
    Sqlite(PathBuf),
    Postgres(SecretString),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Dialect {
    Sqlite,
    Postgres,
}

impl Location {
    pub(super) fn dialect(&self) -> Dialect {
        match self {
            Self::Sqlite(_) => Dialect::Sqlite,
            Self::Postgres(_) => Dialect::Postgres,
        }
    }

    pub(super) fn options(&self) -> sqlx::Result<AnyConnectOptions> {
        sqlx::any::install_default_drivers();
        match self {
            Self::Sqlite(folder) => {
                let path = folder.join(DATABASE_FILE).display().to_string();
                format!("sqlite:{}", utf8_percent_encode(&path, NON_ALPHANUMERIC)).parse()
            }
            Self::Postgres(url) => url.expose_secret().parse(),
        }
    }

    /// A connection outside the pools, without their limits on how long a statement may take.
    /// It makes nothing.
    pub async fn connect(&self) -> anyhow::Result<AnyConnection> {
        let connecting = async {
            if let Self::Sqlite(folder) = self {
                ensure!(
                    folder.join(DATABASE_FILE).try_exists()?,
                    "there is no such file; give the server's settings, with --config or \
                     DAYBOARD_DATA_DIR"
                );
            }
            let mut connection = in_time(AnyConnection::connect_with(&self.options()?)).await?;
            if self.dialect() == Dialect::Postgres {
                let quiet = query("SET client_min_messages = warning");
                quiet.execute(&mut connection).await?;
                let encoding = query("SELECT current_setting('server_encoding')");
                let encoding: Option<(String,)> = encoding.optional(&mut connection).await?;
                ensure!(
                    encoding.is_some_and(|(name,)| name == "UTF8"),
                    "its encoding is not UTF8; make it with `createdb --encoding UTF8 --template \
                     template0`"
                );
            }
            Ok(connection)
        };
        let connected: anyhow::Result<_> = connecting.await;
        connected.with_context(|| format!("cannot open {self}"))
    }

    /// As [`Self::connect`], but makes the data folder and an empty SQLite database if need be.
    pub(super) async fn create_and_connect(&self) -> anyhow::Result<AnyConnection> {
        let Self::Sqlite(folder) = self else {
            return self.connect().await;
        };
        data_dir::prepare(folder).with_context(|| {
            format!(
                "cannot write to the data folder {}; set DAYBOARD_DATA_DIR to a folder that \
                 this account owns",
                folder.display()
            )
        })?;
        let mut connection = self.connect().await?;
        let switched = use_write_ahead_log(&mut connection).await;
        switched.with_context(|| format!("cannot open {self}"))?;
        Ok(connection)
    }
}

/// Unlike other statements, this one fails at once if another process is at the file.
async fn use_write_ahead_log(connection: &mut AnyConnection) -> sqlx::Result<()> {
    const BUSY: &str = "5";
    let switch = || query("PRAGMA journal_mode = WAL");
    for _ in 0..TRIES_FOR_WAL {
        match switch().execute(&mut *connection).await {
            Err(sqlx::Error::Database(error)) if error.code().as_deref() == Some(BUSY) => {
                tokio::time::sleep(Duration::from_millis(20)).await;
            }
            outcome => return outcome,
        }
    }
    switch().execute(connection).await
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(folder) => folder.join(DATABASE_FILE).display().fmt(f),
            Self::Postgres(url) => {
                let Ok(url) = Url::parse(url.expose_secret()) else {
                    return f.write_str("PostgreSQL");
                };
                let port = url.port().map(|port| format!(":{port}"));
                let (host, port) = (url.host_str().unwrap_or_default(), port.unwrap_or_default());
                write!(f, "postgres://{host}{port}{}", url.path())
            }
        }
    }
}

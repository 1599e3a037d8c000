//! Opens connections to the database.

use std::time::Duration;

use anyhow::{Context, ensure};
use dayboard_config::{DATABASE_FILE, Location};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use secrecy::ExposeSecret;
use sqlx::any::AnyConnectOptions;
use sqlx::{AnyConnection, Connection};

use crate::data_dir;
use crate::query::{in_time, query};

const TRIES_FOR_WAL: u32 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    Sqlite,
    Postgres,
}

impl Dialect {
    pub(crate) fn of(location: &Location) -> Self {
        match location {
            Location::Sqlite(_) => Self::Sqlite,
            Location::Postgres(_) => Self::Postgres,
        }
    }
}

pub(crate) fn options(location: &Location) -> sqlx::Result<AnyConnectOptions> {
    sqlx::any::install_default_drivers();
    match location {
        Location::Sqlite(folder) => {
            let path = folder.join(DATABASE_FILE).display().to_string();
            format!("sqlite:{}", utf8_percent_encode(&path, NON_ALPHANUMERIC)).parse()
        }
        Location::Postgres(url) => url.expose_secret().parse(),
    }
}

/// A connection outside the pools, without their limits on how long a statement may take.
/// It makes nothing.
pub async fn connect(location: &Location) -> anyhow::Result<AnyConnection> {
    let connecting = async {
        if let Location::Sqlite(folder) = location {
            ensure!(
                folder.join(DATABASE_FILE).try_exists()?,
                "there is no such file; give the server's settings, with --config or \
                     DAYBOARD_DATA_DIR"
            );
        }
        let mut connection = in_time(AnyConnection::connect_with(&options(location)?)).await?;
        if Dialect::of(location) == Dialect::Postgres {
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
    connected.with_context(|| format!("cannot open {location}"))
}

/// As [`connect`], but makes the data folder and an empty SQLite database if need be.
pub(crate) async fn create_and_connect(location: &Location) -> anyhow::Result<AnyConnection> {
    let Location::Sqlite(folder) = location else {
        return connect(location).await;
    };
    data_dir::prepare(folder).with_context(|| {
        format!(
            "cannot write to the data folder {}; set DAYBOARD_DATA_DIR to a folder that \
                 this account owns",
            folder.display()
        )
    })?;
    let mut connection = connect(location).await?;
    let switched = use_write_ahead_log(&mut connection).await;
    switched.with_context(|| format!("cannot open {location}"))?;
    Ok(connection)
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

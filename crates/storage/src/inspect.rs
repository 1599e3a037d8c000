//! Looks at the database without making or migrating anything, so it is safe beside a server.

use std::fs::OpenOptions;
use std::path::Path;

use anyhow::{Context, ensure};
use dayboard_config::{Config, DATABASE_FILE, Location};
use sqlx::{AnyConnection, Connection};

use crate::connection::{Dialect, connect};
use crate::data_dir::{self, SECRET_KEY_FILE};
use crate::query::query;
use crate::schema;

/// Says in a sentence what a server would find.
pub async fn inspect(config: &Config) -> anyhow::Result<String> {
    let location = config.database();
    if let Location::Sqlite(folder) = &location
        && !has_writable_file(folder, config.secret_key.is_none())?
    {
        return Ok(format!("{location} will be made at the first start."));
    }
    let mut connection = connect(&location).await?;
    let verdict = match Dialect::of(&location) {
        Dialect::Sqlite => verify_sqlite(&mut connection).await,
        Dialect::Postgres => verify_postgres(&mut connection).await,
    };
    let verdict = verdict.with_context(|| format!("cannot use {location}"))?;
    connection.close().await?;
    Ok(format!("{location} {verdict}."))
}

fn has_writable_file(folder: &Path, uses_key_file: bool) -> anyhow::Result<bool> {
    let nearest = folder.ancestors().find(|path| path.exists());
    let nearest = nearest.unwrap_or(Path::new("."));
    tempfile::tempfile_in(nearest)
        .with_context(|| format!("cannot write to {}", nearest.display()))?;
    if uses_key_file && folder.join(SECRET_KEY_FILE).exists() {
        data_dir::secret_key(folder)?;
    }
    let database = folder.join(DATABASE_FILE);
    if !database.exists() {
        return Ok(false);
    }
    let writable = OpenOptions::new().append(true).open(&database).map(drop);
    writable.with_context(|| format!("cannot write to {}", database.display()))?;
    Ok(true)
}

async fn verify_sqlite(connection: &mut AnyConnection) -> anyhow::Result<String> {
    let verdict: String = sqlx::query_scalar("PRAGMA quick_check(1)")
        .fetch_one(&mut *connection)
        .await?;
    ensure!(verdict == "ok", "it is damaged: {verdict}");
    schema::known_version(connection, Dialect::Sqlite).await?;
    Ok("is intact and writable".into())
}

async fn verify_postgres(connection: &mut AnyConnection) -> anyhow::Result<String> {
    let facts: Option<(String, bool, bool, bool)> = query(
        "SELECT current_setting('server_version'),
                current_setting('transaction_read_only') = 'on',
                coalesce(has_schema_privilege(current_schema(), 'CREATE'), false),
                coalesce((SELECT ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()), false)",
    )
    .optional(&mut *connection)
    .await?;
    let (release, is_read_only, may_create, has_tls) = facts.context("it gave no answer")?;
    ensure!(!is_read_only, "it is read-only, as a standby is");
    ensure!(may_create, "this role may not create tables in it");
    schema::known_version(connection, Dialect::Postgres).await?;
    let transport = if has_tls { "over TLS" } else { "without TLS" };
    Ok(format!("is writable: PostgreSQL {release}, {transport}"))
}

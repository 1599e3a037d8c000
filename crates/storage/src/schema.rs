//! One set of migrations, written for SQLite and translated for PostgreSQL.

use anyhow::{Context, ensure};
use dayboard_config::Location;
use sqlx::migrate::{Migration, MigrationType, Migrator};
use sqlx::{Any, AnyConnection, AssertSqlSafe, Connection, SqlSafeStr, Transaction};

use crate::connection::{Dialect, create_and_connect};
use crate::query::query;

pub struct Table {
    pub name: &'static str,
    /// Its rows let someone in, so a restore leaves them out unless asked.
    pub is_sign_in: bool,
    /// For a table with a column named `sealed`: the columns of its key. Each value's context is
    /// the table's name and then these, with bytes in hexadecimal.
    pub sealed_to: &'static [&'static str],
}

const fn content(name: &'static str) -> Table {
    Table {
        name,
        is_sign_in: false,
        sealed_to: &[],
    }
}

const fn sign_in(name: &'static str, sealed_to: &'static [&'static str]) -> Table {
    Table {
        name,
        is_sign_in: true,
        sealed_to,
    }
}

/// What is backed up, restored and re-encrypted. A test holds it to the migrations.
pub const TABLES: &[Table] = &[
    sign_in("sessions", &["id_hash"]),
    sign_in("tokens", &["tenant_id", "object_id"]),
    sign_in("session_tokens", &["id_hash"]),
    sign_in("cache_stamps", &[]),
    sign_in("handoffs", &["code_hash"]),
    content("sign_outs"),
    content("preferences"),
    content("template_files"),
    content("template_versions"),
    content("template_drafts"),
    content("group_layers"),
    content("home_layouts"),
    Table {
        sealed_to: &["id", "tenant_id", "object_id"],
        ..content("flow_runs")
    },
    content("meeting_schemas"),
    content("action_keys"),
];

pub(crate) const MIGRATIONS_TABLE: &str = "_sqlx_migrations";

/// Version, description and SQL, oldest first.
const MIGRATIONS: &[(i64, &str, &str)] = include!(concat!(env!("OUT_DIR"), "/migrations.rs"));

/// The collation makes text sort by its bytes, as in SQLite.
const FOR_POSTGRES: [(&str, &str); 5] = [
    (" INTEGER", " BIGINT"),
    (" BLOB", " BYTEA"),
    (" TEXT", " TEXT COLLATE \"C\""),
    (", WITHOUT ROWID", ""),
    (" STRICT", ""),
];

pub(crate) fn latest_version() -> i64 {
    MIGRATIONS.last().map_or(0, |(version, ..)| *version)
}

fn migrator(dialect: Dialect) -> Migrator {
    let translate = |&(version, name, sql): &(i64, &'static str, &str)| {
        let mut sql = sql.to_owned();
        if dialect == Dialect::Postgres {
            for (sqlite, postgres) in FOR_POSTGRES {
                sql = sql.replace(sqlite, postgres);
            }
        }
        let sql = AssertSqlSafe(sql).into_sql_str();
        Migration::new(version, name.into(), MigrationType::Simple, sql, false)
    };
    let mut migrator = Migrator::with_migrations(MIGRATIONS.iter().map(translate).collect());
    migrator.set_locking(false);
    migrator
}

/// Makes whatever is missing and brings the schema up to date, wholly or not at all.
pub(crate) async fn prepare(location: &Location) -> anyhow::Result<()> {
    let mut connection = create_and_connect(location).await?;
    let updating = async {
        let mut transaction = begin_change(&mut connection, Dialect::of(location)).await?;
        migrate(&mut transaction, Dialect::of(location), latest_version()).await?;
        anyhow::Ok(transaction.commit().await?)
    };
    let updated = updating.await;
    updated.with_context(|| format!("cannot use {location}"))?;
    Ok(connection.close().await?)
}

/// Waits for any other process that is changing the schema. Refuses one that is too new.
pub(crate) async fn begin_change(
    connection: &mut AnyConnection,
    dialect: Dialect,
) -> anyhow::Result<Transaction<'_, Any>> {
    let mut transaction = connection.begin_with(dialect.begin_writing()).await?;
    if dialect == Dialect::Postgres {
        let lock = "SELECT pg_advisory_xact_lock(hashtextextended('dayboard schema', 0))";
        sqlx::query(lock).execute(&mut *transaction).await?;
    }
    known_version(&mut transaction, dialect).await?;
    Ok(transaction)
}

pub(crate) async fn migrate(
    connection: &mut AnyConnection,
    dialect: Dialect,
    version: i64,
) -> anyhow::Result<()> {
    // The future of `run_to` cannot be sent between threads.
    let migrator = migrator(dialect);
    Ok(migrator
        .run_direct(Some(version), connection, false)
        .await?)
}

/// 0 for a database that was never migrated. Fails for one from a newer release.
pub(crate) async fn known_version(
    connection: &mut AnyConnection,
    dialect: Dialect,
) -> anyhow::Result<i64> {
    let tables = table_names(connection, dialect).await?;
    if !tables.iter().any(|name| name == MIGRATIONS_TABLE) {
        return Ok(0);
    }
    let applied = query("SELECT coalesce(max(version), 0) FROM _sqlx_migrations");
    let (applied, known) = (applied.number(connection).await?, latest_version());
    ensure!(
        applied <= known,
        "a newer Dayboard has updated it to schema {applied}, and this one knows {known}; run \
         the newer release, or restore a backup from before the upgrade into an empty database"
    );
    Ok(applied)
}

/// Those of [`TABLES`] that exist. An older schema lacks some.
pub(crate) async fn present_tables(
    connection: &mut AnyConnection,
    dialect: Dialect,
) -> sqlx::Result<Vec<&'static Table>> {
    let names = table_names(connection, dialect).await?;
    let is_present = |table: &&Table| names.iter().any(|name| name == table.name);
    Ok(TABLES.iter().filter(is_present).collect())
}

async fn table_names(
    connection: &mut AnyConnection,
    dialect: Dialect,
) -> sqlx::Result<Vec<String>> {
    let listing = query(match dialect {
        Dialect::Sqlite => "SELECT name FROM sqlite_schema WHERE type = 'table'",
        Dialect::Postgres => {
            "SELECT tablename::text FROM pg_tables WHERE schemaname = current_schema()"
        }
    });
    let rows: Vec<(String,)> = listing.all(connection).await?;
    Ok(rows.into_iter().map(|(name,)| name).collect())
}

use std::io::BufRead;

use anyhow::{Context, ensure};
use dayboard_config::Location;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};

use super::format::{Entry, Reader};
use crate::cell::Cells;
use crate::connection::{Dialect, create_and_connect};
use crate::query::{Query, query};
use crate::schema::{self, MIGRATIONS_TABLE, TABLES, Table};

#[derive(Clone, Copy, Default)]
pub struct RestoreOptions {
    pub replace: bool,
    /// Sessions that have ended since the backup would come back too.
    pub keep_sessions: bool,
}

/// In one transaction: builds the backup's own schema, loads it, and migrates from there.
/// Returns how many rows it loaded.
pub async fn restore(
    location: &Location,
    input: impl BufRead,
    options: RestoreOptions,
) -> anyhow::Result<u64> {
    let mut reader = Reader::start(input)?;
    let dialect = Dialect::of(location);
    let mut connection = create_and_connect(location).await?;
    let restoring = async {
        let mut transaction = schema::begin_change(&mut connection, dialect).await?;
        drop_tables(&mut transaction, dialect, options.replace).await?;
        schema::migrate(&mut transaction, dialect, reader.schema).await?;
        let count = load(&mut transaction, &mut reader, options.keep_sessions).await?;
        schema::migrate(&mut transaction, dialect, schema::latest_version()).await?;
        transaction.commit().await?;
        anyhow::Ok(count)
    };
    let outcome = restoring.await;
    if let Err(error) = connection.close().await {
        tracing::debug!(%error, "cannot close the database");
    }
    outcome
}

async fn drop_tables(
    connection: &mut AnyConnection,
    dialect: Dialect,
    even_with_rows: bool,
) -> anyhow::Result<()> {
    for Table { name, .. } in schema::present_tables(connection, dialect).await? {
        if dialect == Dialect::Postgres {
            // Or a server could add a row between the look and the drop.
            run(connection, format!("LOCK TABLE {name}")).await?;
        }
        let any_row = query(AssertSqlSafe(format!("SELECT 1 FROM {name} LIMIT 1")));
        let any_row: Option<(i64,)> = any_row.optional(&mut *connection).await?;
        ensure!(
            even_with_rows || any_row.is_none(),
            "the database is not empty ({name} has rows); add --replace to discard all that it \
             holds"
        );
        run(connection, format!("DROP TABLE {name}")).await?;
    }
    let forget = format!("DROP TABLE IF EXISTS {MIGRATIONS_TABLE}");
    Ok(run(connection, forget).await?)
}

/// Without a deadline, since it may have to wait for a backup to finish.
async fn run(connection: &mut AnyConnection, sql: String) -> sqlx::Result<()> {
    let statement = sqlx::query(AssertSqlSafe(sql));
    statement.execute(connection).await.map(drop)
}

async fn load(
    connection: &mut AnyConnection,
    reader: &mut Reader<impl BufRead>,
    keep_sessions: bool,
) -> anyhow::Result<u64> {
    let (mut target, mut count) = (None, 0);
    while let Some(entry) = reader.next_entry()? {
        let line = reader.line_number;
        let damaged = || format!("line {line} is damaged");
        match entry {
            Entry::Table { name, columns } => {
                target = Some(Target::new(&name, columns).with_context(damaged)?);
            }
            Entry::Row(cells) => {
                let target = target.as_ref().with_context(damaged)?;
                if keep_sessions || !target.table.is_sign_in {
                    let insert = target.insert(cells).with_context(damaged)?;
                    let inserted = insert.execute(&mut *connection).await;
                    inserted.with_context(|| format!("cannot store line {line}"))?;
                    count += 1;
                }
            }
            Entry::Sha256(_) => {}
        }
    }
    Ok(count)
}

struct Target {
    table: &'static Table,
    columns: Vec<String>,
}

impl Target {
    /// The names go into SQL, so they must be plain.
    fn new(name: &str, columns: Vec<String>) -> Option<Self> {
        let table = TABLES.iter().find(|table| table.name == name)?;
        let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
        let are_plain = columns.iter().all(|name| name.bytes().all(is_plain));
        are_plain.then_some(Self { table, columns })
    }

    /// Nulls are written into the statement, since the file does not give their type.
    fn insert(&self, Cells(cells): Cells) -> Option<Query> {
        if cells.len() != self.columns.len() {
            return None;
        }
        let mut bound = 0;
        let places = cells.iter().map(|cell| match cell {
            Some(_) => {
                bound += 1;
                format!("${bound}")
            }
            None => "NULL".to_owned(),
        });
        let places = places.collect::<Vec<_>>().join(", ");
        let (table, columns) = (self.table.name, self.columns.join("\", \""));
        let sql = format!("INSERT INTO {table} (\"{columns}\") VALUES ({places})");
        let values = cells.into_iter().flatten();
        Some(values.fold(query(AssertSqlSafe(sql)), Query::bind))
    }
}

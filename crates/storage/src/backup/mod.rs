//! Copies every table to a file that either database can load.

mod format;
mod restore;

use std::io::Write;

use anyhow::ensure;
use dayboard_config::Location;
use futures::TryStreamExt;
use sqlx::{AssertSqlSafe, Column, Connection, FromRow, Row};

use self::format::{Entry, Writer};
pub use self::restore::{RestoreOptions, restore};
use crate::cell::Cells;
use crate::connection::{Dialect, connect};
use crate::schema;

/// Reads one snapshot, so servers may go on. It does not migrate. Returns how many rows it wrote.
pub async fn back_up(location: &Location, output: impl Write) -> anyhow::Result<u64> {
    let dialect = Dialect::of(location);
    let mut connection = connect(location).await?;
    let mut snapshot = connection.begin_with(dialect.begin_snapshot()).await?;
    let version = schema::known_version(&mut snapshot, dialect).await?;
    ensure!(version > 0, "Dayboard has never used this database");

    let (mut writer, mut count) = (Writer::start(output, version)?, 0);
    for table in schema::present_tables(&mut snapshot, dialect).await? {
        let everything = AssertSqlSafe(format!("SELECT * FROM {}", table.name));
        let mut rows = sqlx::query(everything).fetch(&mut *snapshot);
        let mut unannounced = Some(table.name.to_owned());
        while let Some(row) = rows.try_next().await? {
            if let Some(name) = unannounced.take() {
                let columns = row.columns().iter().map(|one| one.name().into()).collect();
                writer.write(&Entry::Table { name, columns })?;
            }
            writer.write(&Entry::Row(Cells::from_row(&row)?))?;
            count += 1;
        }
    }
    writer.finish()?;
    snapshot.rollback().await?;
    connection.close().await?;
    Ok(count)
}

//! Moves stored values from the fallback key to the secret key, while servers go on.

use anyhow::ensure;
use dayboard_config::Config;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};

use crate::cell::{Cell, Cells, hex};
use crate::connection::{Dialect, connect};
use crate::query::{Query, query};
use crate::schema::{self, Table};
use crate::{Cipher, cipher_for};

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Reencrypted {
    pub moved: u64,
    pub already_current: u64,
    pub unreadable: u64,
}

pub async fn reencrypt(config: &Config) -> anyhow::Result<Reencrypted> {
    let location = config.database();
    let mut connection = connect(&location).await?;
    let version = schema::known_version(&mut connection, Dialect::of(&location)).await?;
    ensure!(
        version == schema::latest_version(),
        "this release has not used the database yet; start the server first"
    );
    let (cipher, mut tally) = (cipher_for(config)?, Reencrypted::default());
    for table in schema::TABLES {
        if !table.sealed_to.is_empty() {
            reencrypt_table(&mut connection, &cipher, table, &mut tally).await?;
        }
    }
    connection.close().await?;
    Ok(tally)
}

async fn reencrypt_table(
    connection: &mut AnyConnection,
    cipher: &Cipher,
    table: &Table,
    tally: &mut Reencrypted,
) -> anyhow::Result<()> {
    let (name, key_columns) = (table.name, table.sealed_to.join(", "));
    let places = (3..).zip(table.sealed_to);
    let same_key: String = places
        .map(|(n, key)| format!(" AND {key} = ${n}"))
        .collect();
    // A row that a server has written since it was read is left as the server wrote it.
    let update = format!("UPDATE {name} SET sealed = $1 WHERE sealed = $2{same_key}");
    let select = format!("SELECT {key_columns}, sealed FROM {name}");
    let rows = sqlx::query_as::<_, Cells>(AssertSqlSafe(select));

    for Cells(cells) in rows.fetch_all(&mut *connection).await? {
        let mut key: Vec<Cell> = cells.into_iter().flatten().collect();
        let Some(Cell::Bytes { base64: sealed }) = key.pop() else {
            continue;
        };
        let owner: Vec<String> = key.iter().map(as_context).collect();
        let mut context = vec![name];
        context.extend(owner.iter().map(String::as_str));
        if cipher.is_under_current_key(&context, &sealed) {
            tally.already_current += 1;
        } else if let Some(plain) = cipher.open_bytes(&context, &sealed) {
            let update = query(AssertSqlSafe(update.clone()))
                .bind(cipher.seal_bytes(&context, plain)?)
                .bind(sealed);
            let update = key.into_iter().fold(update, Query::bind);
            tally.moved += update.count_changes(&mut *connection).await?;
        } else {
            tally.unreadable += 1;
        }
    }
    Ok(())
}

fn as_context(cell: &Cell) -> String {
    match cell {
        Cell::Integer(number) => number.to_string(),
        Cell::Text(text) => text.clone(),
        Cell::Bytes { base64 } => hex(base64),
    }
}

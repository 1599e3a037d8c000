//! Statements that mean the same to SQLite and PostgreSQL, and that cannot hang.

use std::io;
use std::time::Duration;

use dayboard_graph::UserKey;
use sqlx::any::{AnyArguments, AnyRow};
use sqlx::{Any, AnyExecutor, FromRow, SqlSafeStr};

use crate::LayerKey;

/// A network that drops packets gives no error of its own for many minutes.
const DEADLINE: Duration = Duration::from_secs(6);

pub async fn in_time<T>(work: impl Future<Output = sqlx::Result<T>>) -> sqlx::Result<T> {
    let late = |_| io::Error::new(io::ErrorKind::TimedOut, "no answer in time");
    tokio::time::timeout(DEADLINE, work).await.map_err(late)?
}

/// The three column types. PostgreSQL needs to know the type of a null too.
pub enum Value {
    Text(Option<String>),
    Integer(Option<i64>),
    Bytes(Option<Vec<u8>>),
}

macro_rules! values {
    ($($source:ty => $variant:ident($convert:expr);)*) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Some(value).into()
            }
        }

        impl From<Option<$source>> for Value {
            fn from(value: Option<$source>) -> Self {
                Self::$variant(value.map($convert))
            }
        }
    )*};
}

values! {
    &str => Text(storable_text);
    String => Text(|text| storable_text(&text));
    i64 => Integer(i64::from);
    u32 => Integer(i64::from);
    u64 => Integer(u64::cast_signed);
    bool => Integer(i64::from);
    Vec<u8> => Bytes(Vec::from);
}

/// PostgreSQL refuses NUL in text, so neither database is given one.
pub fn storable_text(text: &str) -> String {
    text.replace('\0', "\u{fffd}")
}

pub struct Query(sqlx::query::Query<'static, Any, AnyArguments>);

pub fn query(sql: impl SqlSafeStr) -> Query {
    Query(sqlx::query(sql))
}

impl Query {
    pub fn bind(self, value: impl Into<Value>) -> Self {
        Self(match value.into() {
            Value::Text(text) => self.0.bind(text),
            Value::Integer(number) => self.0.bind(number),
            Value::Bytes(bytes) => self.0.bind(bytes),
        })
    }

    /// Binds the tenant, then the object id.
    pub fn bind_user(self, user: &UserKey) -> Self {
        self.bind(&*user.tenant_id).bind(&*user.object_id)
    }

    /// Binds the tenant, then the layer.
    pub fn bind_layer(self, key: &LayerKey) -> Self {
        self.bind(key.tenant_id()).bind(key.as_column())
    }

    /// Returns how many rows it changed.
    pub async fn count_changes(self, database: impl AnyExecutor<'_>) -> sqlx::Result<u64> {
        Ok(in_time(self.0.execute(database)).await?.rows_affected())
    }

    pub async fn execute(self, database: impl AnyExecutor<'_>) -> sqlx::Result<()> {
        self.count_changes(database).await.map(drop)
    }

    pub async fn all<T: for<'r> FromRow<'r, AnyRow>>(
        self,
        database: impl AnyExecutor<'_>,
    ) -> sqlx::Result<Vec<T>> {
        let rows = in_time(self.0.fetch_all(database)).await?;
        rows.iter().map(T::from_row).collect()
    }

    pub async fn optional<T: for<'r> FromRow<'r, AnyRow>>(
        self,
        database: impl AnyExecutor<'_>,
    ) -> sqlx::Result<Option<T>> {
        Ok(self.all(database).await?.into_iter().next())
    }

    /// For a statement that yields one integer.
    pub async fn number(self, database: impl AnyExecutor<'_>) -> sqlx::Result<i64> {
        let row: Option<(i64,)> = self.optional(database).await?;
        Ok(row.ok_or(sqlx::Error::RowNotFound)?.0)
    }
}

//! The pools, and transactions that take turns.

use std::fmt;
use std::time::Duration;

use dayboard_config::Location;
use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::{Any, AnyConnection, AnyPool, Connection, Executor};

use crate::connection::{Dialect, options};
use crate::query::{in_time, query};

const POSTGRES_CONNECTIONS: u32 = 10;
const LONGEST_WAIT_FOR_POSTGRES: Duration = Duration::from_secs(3);
const LONGEST_PING: Duration = Duration::from_secs(1);
/// A connection that was in use a moment ago is not worth a round trip to test.
const TRUSTED_WHILE_IDLE: Duration = Duration::from_millis(250);
/// The server frees the locks of an instance that has gone silent.
const POSTGRES_SETUP: &str =
    "SET statement_timeout = '5s'; SET idle_in_transaction_session_timeout = '15s'";

#[derive(Clone)]
pub struct Database {
    pub(crate) pool: AnyPool,
    /// Its commits wait for the disk, so that they outlast a power cut.
    pub(crate) durable: AnyPool,
    dialect: Dialect,
}

impl Database {
    pub(crate) fn new(location: &Location) -> sqlx::Result<Self> {
        let (options, dialect) = (options(location)?, Dialect::of(location));
        let (pool, durable) = match dialect {
            Dialect::Sqlite => (
                sqlite_pool(options.clone(), 4, "PRAGMA synchronous = NORMAL"),
                sqlite_pool(options, 1, "PRAGMA synchronous = FULL"),
            ),
            Dialect::Postgres => {
                let pool = postgres_pool(options);
                (pool.clone(), pool)
            }
        };
        Ok(Self {
            pool,
            durable,
            dialect,
        })
    }

    /// Waits until no other transaction, on any instance, has the same `subject`. What is
    /// checked about it then stays true until the commit.
    pub(crate) async fn begin(&self, subject: &[&str]) -> sqlx::Result<Transaction> {
        Transaction::begin(&self.pool, self.dialect, subject).await
    }

    /// As `begin`, for what someone has been told is saved.
    pub async fn begin_durable(&self, subject: &[&str]) -> sqlx::Result<Transaction> {
        Transaction::begin(&self.durable, self.dialect, subject).await
    }

    pub(crate) async fn close(&self) {
        let closing = async {
            self.durable.close().await;
            self.pool.close().await;
            Ok(())
        };
        if let Err(error) = in_time(closing).await {
            tracing::warn!(%error, "cannot close the database");
        }
    }
}

/// A pool's own would print its URL.
impl fmt::Debug for Database {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.dialect.fmt(f)
    }
}

/// Rolled back if dropped.
pub struct Transaction {
    inner: sqlx::Transaction<'static, Any>,
    dialect: Dialect,
}

impl Transaction {
    async fn begin(pool: &AnyPool, dialect: Dialect, subject: &[&str]) -> sqlx::Result<Self> {
        let inner = in_time(pool.begin_with(dialect.begin_writing())).await?;
        let mut transaction = Self { inner, dialect };
        transaction.lock(subject).await?;
        Ok(transaction)
    }

    /// Takes a further subject. SQLite has one writer at a time anyway.
    pub(crate) async fn lock(&mut self, subject: &[&str]) -> sqlx::Result<()> {
        if self.dialect == Dialect::Sqlite {
            return Ok(());
        }
        query("SELECT pg_advisory_xact_lock(hashtextextended($1, 0))")
            .bind(format!("dayboard {}", subject.join(" ")))
            .execute(self.connection())
            .await
    }

    pub fn connection(&mut self) -> &mut AnyConnection {
        &mut self.inner
    }

    pub async fn commit(self) -> sqlx::Result<()> {
        in_time(self.inner.commit()).await
    }
}

impl Dialect {
    pub fn begin_writing(self) -> &'static str {
        match self {
            Self::Sqlite => "BEGIN IMMEDIATE",
            // At any stricter level, the snapshot would be from before the wait for the lock.
            Self::Postgres => "BEGIN ISOLATION LEVEL READ COMMITTED",
        }
    }

    pub fn begin_snapshot(self) -> &'static str {
        match self {
            Self::Sqlite => "BEGIN",
            Self::Postgres => "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY",
        }
    }
}

/// By SQLite's `SQLITE_FULL` and PostgreSQL's `disk_full`.
pub fn is_full(error: &sqlx::Error) -> bool {
    let code = error.as_database_error().and_then(|error| error.code());
    matches!(code.as_deref(), Some("13" | "53100"))
}

fn pool_options(connections: u32, setup: &'static str) -> AnyPoolOptions {
    AnyPoolOptions::new()
        .max_connections(connections)
        .test_before_acquire(false)
        .after_connect(move |connection, _| {
            Box::pin(async move { in_time(connection.execute(setup)).await.map(drop) })
        })
}

fn sqlite_pool(options: AnyConnectOptions, connections: u32, setup: &'static str) -> AnyPool {
    pool_options(connections, setup)
        // On a full disk SQLite rolls back by itself. sqlx then counts the transaction as open
        // for ever, and would begin no other on that connection.
        .after_release(|connection, _| {
            Box::pin(async move {
                if connection.is_in_transaction() {
                    connection.ping().await?;
                }
                Ok(!connection.is_in_transaction())
            })
        })
        .connect_lazy_with(options)
}

/// The pool's own pings have no time limit, so connections that went silent would fill it.
fn postgres_pool(options: AnyConnectOptions) -> AnyPool {
    pool_options(POSTGRES_CONNECTIONS, POSTGRES_SETUP)
        .acquire_timeout(LONGEST_WAIT_FOR_POSTGRES)
        .before_acquire(|connection, usage| {
            Box::pin(async move {
                if usage.idle_for > TRUSTED_WHILE_IDLE {
                    ping(connection).await?;
                }
                Ok(true)
            })
        })
        .after_release(|connection, _| {
            Box::pin(async move { ping(connection).await.map(|()| true) })
        })
        .connect_lazy_with(options)
}

async fn ping(connection: &mut AnyConnection) -> sqlx::Result<()> {
    let answer = tokio::time::timeout(LONGEST_PING, connection.ping()).await;
    answer.map_err(std::io::Error::from)?
}

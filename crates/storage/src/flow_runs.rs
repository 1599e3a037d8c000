//! Runs of flows. Every change names the revision it builds on, so instances cannot undo each other.

use dayboard_graph::UserKey;
use dayboard_model::RunError;
use jiff::{SignedDuration, Timestamp};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use sqlx::AssertSqlSafe;
use url::Url;
use uuid::Uuid;

use crate::query::{Query, query};
use crate::{Cipher, Database};

const KEPT_FOR: SignedDuration = SignedDuration::from_hours(30 * 24);

#[derive(Clone)]
pub struct StoredRun {
    pub id: String,
    pub user: UserKey,
    pub flow: String,
    pub started_at: Timestamp,
    pub due_at: Timestamp,
    pub revision: i64,
    pub content: RunContent,
}

/// The sealed part.
#[derive(Clone, Deserialize, Serialize)]
pub struct RunContent {
    pub title: String,
    pub caller_name: String,
    pub caller_username: String,
    pub input: Value,
    pub stage: Stage,
    pub finished_at: Option<Timestamp>,
}

#[derive(Clone, Deserialize, Serialize)]
pub enum Stage {
    Starting,
    /// `has_faulted` if the last poll met a server's fault.
    Polling {
        url: Url,
        has_faulted: bool,
    },
    WatchingRow(Uuid),
    Completed(Option<Value>),
    Failed(RunError),
    Unknown(RunError),
}

impl Stage {
    pub fn is_final(&self) -> bool {
        matches!(
            self,
            Self::Completed(_) | Self::Failed(_) | Self::Unknown(_)
        )
    }
}

type Row = (String, String, String, String, i64, i64, i64, Vec<u8>);

#[derive(Clone)]
pub struct FlowRunStore {
    database: Database,
    cipher: Cipher,
}

impl FlowRunStore {
    pub(crate) fn new(database: Database, cipher: Cipher) -> Self {
        Self { database, cipher }
    }

    /// `false` if the person has already started this flow with this key.
    pub async fn insert(&self, run: &StoredRun, key: &str) -> anyhow::Result<bool> {
        let insert = query(
            "INSERT INTO flow_runs
             (tenant_id, object_id, id, flow, start_key, started_at, due_at, revision, sealed)
             VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9) ON CONFLICT DO NOTHING",
        )
        .bind_user(&run.user)
        .bind(&*run.id)
        .bind(&*run.flow)
        .bind(key)
        .bind(run.started_at.as_millisecond())
        .bind(run.due_at.as_millisecond())
        .bind(run.revision)
        .bind(self.seal(run)?);
        Ok(insert.count_changes(&self.database.pool).await? == 1)
    }

    /// `false` if someone else changed the run since it was read.
    pub async fn update(&self, run: &mut StoredRun) -> anyhow::Result<bool> {
        let update = query(
            "UPDATE flow_runs SET due_at = $1, sealed = $2, revision = revision + 1
             WHERE id = $3 AND revision = $4",
        )
        .bind(run.due_at.as_millisecond())
        .bind(self.seal(run)?)
        .bind(&*run.id)
        .bind(run.revision);
        let is_written = update.count_changes(&self.database.pool).await? == 1;
        run.revision += i64::from(is_written);
        Ok(is_written)
    }

    pub async fn by_id(&self, user: &UserKey, id: &str) -> sqlx::Result<Option<StoredRun>> {
        let select = select("object_id = $2 AND id = $3").bind_user(user);
        self.one(select.bind(id)).await
    }

    pub async fn by_key(
        &self,
        user: &UserKey,
        flow: &str,
        key: &str,
    ) -> sqlx::Result<Option<StoredRun>> {
        let select = select("object_id = $2 AND flow = $3 AND start_key = $4").bind_user(user);
        self.one(select.bind(flow).bind(key)).await
    }

    /// Newest first: one person's, or without `object_id` the whole tenant's. Results are left
    /// out: no list shows them, and parsed they can take megabytes each.
    pub async fn list(
        &self,
        tenant_id: &str,
        object_id: Option<&str>,
        skip: u64,
        take: u32,
    ) -> sqlx::Result<Vec<StoredRun>> {
        let whose = object_id.map_or("1 = 1", |_| "object_id = $4");
        let select = select(&format!(
            "{whose} ORDER BY started_at DESC, id LIMIT $2 OFFSET $3"
        ));
        let select = select.bind(tenant_id).bind(take).bind(skip);
        let rows = object_id.into_iter().fold(select, Query::bind);
        let rows: Vec<Row> = rows.all(&self.database.pool).await?;
        let without_result = |mut run: StoredRun| {
            if let Stage::Completed(result) = &mut run.content.stage {
                *result = None;
            }
            run
        };
        let runs = rows.into_iter().filter_map(|row| self.open(row));
        Ok(runs.map(without_result).collect())
    }

    pub async fn remove_old(&self, now: Timestamp) -> sqlx::Result<()> {
        query("DELETE FROM flow_runs WHERE started_at < $1")
            .bind((now - KEPT_FOR).as_millisecond())
            .execute(&self.database.pool)
            .await
    }

    fn seal(&self, run: &StoredRun) -> anyhow::Result<Vec<u8>> {
        self.cipher.seal(&context(&run.id, &run.user), &run.content)
    }

    async fn one(&self, select: Query) -> sqlx::Result<Option<StoredRun>> {
        let row = select.optional(&self.database.pool).await?;
        Ok(row.and_then(|row| self.open(row)))
    }

    /// `None` for what was sealed with a key that is gone.
    fn open(&self, row: Row) -> Option<StoredRun> {
        let (id, tenant_id, object_id, flow, started, due, revision, sealed) = row;
        let user = UserKey {
            tenant_id,
            object_id,
        };
        Some(StoredRun {
            content: self.cipher.open(&context(&id, &user), &sealed)?,
            started_at: Timestamp::from_millisecond(started).ok()?,
            due_at: Timestamp::from_millisecond(due).ok()?,
            id,
            user,
            flow,
            revision,
        })
    }
}

fn select(condition: &str) -> Query {
    query(AssertSqlSafe(format!(
        "SELECT id, tenant_id, object_id, flow, started_at, due_at, revision, sealed
         FROM flow_runs WHERE tenant_id = $1 AND {condition}"
    )))
}

fn context<'a>(id: &'a str, user: &'a UserKey) -> [&'a str; 4] {
    ["flow_runs", id, &user.tenant_id, &user.object_id]
}

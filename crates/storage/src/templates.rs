//! Saved templates, with a version for each save and each deletion.

use dayboard_graph::UserKey;
use dayboard_model::{Clock, Layer};
use jiff::Timestamp;
use sqlx::any::AnyRow;
use sqlx::{AnyConnection, AnyExecutor, FromRow, Row};

use crate::query::query;
use crate::{Database, LayerKey, drafts, group_layers, new_stamp};

pub const MOST_FILES_IN_A_LAYER: u32 = 200;
pub const VERSIONS_KEPT: u32 = 100;
/// Without a bound, saving and deleting under new names could fill the disk.
const DELETED_FILES_KEPT: usize = 200;
const CHANGES_LISTED: u32 = 200;
/// Every page compiles and holds all the files of its layers.
const MOST_BYTES_IN_A_LAYER: u64 = 2 * 1024 * 1024;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Version {
    pub number: u64,
    pub markup: String,
    /// The person's name at the time.
    pub saved_by: String,
    pub saved_at: Timestamp,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Summary {
    pub name: String,
    pub version: u64,
    pub saved_by: String,
    pub saved_by_id: String,
    pub saved_at: Timestamp,
    pub is_deletion: bool,
}

/// Which version of a file is in force.
pub struct Head {
    /// As [`LayerKey::as_column`] gives it.
    pub layer: String,
    pub name: String,
    pub version: u64,
    /// Differs for each save. Version numbers repeat once a database has been restored.
    pub stamp: i64,
}

impl FromRow<'_, AnyRow> for Head {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self {
            layer: row.try_get("layer")?,
            name: row.try_get("name")?,
            version: row.try_get::<i64, _>("version")?.cast_unsigned(),
            stamp: row.try_get("stamp")?,
        })
    }
}

/// What must be stored for a change to go ahead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    Anything,
    Absent,
    Present,
    Version(u64),
}

impl Expect {
    fn is_met_by(self, current: Option<&Version>) -> bool {
        match self {
            Self::Anything => true,
            Self::Absent => current.is_none(),
            Self::Present => current.is_some(),
            Self::Version(number) => current.is_some_and(|current| current.number == number),
        }
    }
}

/// Why a change was not stored.
#[derive(Debug)]
pub enum WriteError {
    /// `current` is `None` if the file does not exist.
    Stale {
        current: Option<Version>,
    },
    NotFound,
    TooMany,
    LayerFull,
    Database(sqlx::Error),
}

impl From<sqlx::Error> for WriteError {
    fn from(error: sqlx::Error) -> Self {
        Self::Database(error)
    }
}

pub struct Change<'a> {
    pub key: &'a LayerKey,
    pub name: &'a str,
    /// `None` deletes the file.
    pub markup: Option<&'a str>,
    pub expect: Expect,
    pub author: &'a UserKey,
    pub author_name: &'a str,
    /// What to call the group, if this change gives it a layer.
    pub group_name: Option<&'a str>,
}

pub struct Written {
    pub number: u64,
    pub saved_at: Timestamp,
    pub is_new: bool,
}

#[derive(Clone)]
pub struct TemplateStore {
    database: Database,
    clock: Clock,
}

macro_rules! summaries {
    ($rest:literal) => {
        concat!(
            "SELECT name, version, saved_by, saved_by_id, saved_at,
                    CASE WHEN octet_length(markup) IS NULL THEN 1 ELSE 0 END AS is_deletion
             FROM template_versions ",
            $rest
        )
    };
}

impl TemplateStore {
    pub(crate) fn new(database: Database, clock: Clock) -> Self {
        Self { database, clock }
    }

    /// The files that exist now, by name.
    pub async fn list(&self, key: &LayerKey) -> sqlx::Result<Vec<Summary>> {
        query(summaries!(
            "JOIN template_files USING (tenant_id, layer, name, version)
             WHERE tenant_id = $1 AND layer = $2 AND is_deleted = 0 ORDER BY name"
        ))
        .bind_layer(key)
        .all(&self.database.pool)
        .await
    }

    pub async fn get(&self, key: &LayerKey, name: &str) -> sqlx::Result<Option<Version>> {
        current(&self.database.pool, key, name).await
    }

    /// One file's saves and deletions, newest first.
    pub async fn history(&self, key: &LayerKey, name: &str) -> sqlx::Result<Vec<Summary>> {
        query(summaries!(
            "WHERE tenant_id = $1 AND layer = $2 AND name = $3 ORDER BY version DESC"
        ))
        .bind_layer(key)
        .bind(name.to_ascii_lowercase())
        .all(&self.database.pool)
        .await
    }

    /// `None` for a deletion, and for a version that is no longer kept.
    pub async fn version(
        &self,
        key: &LayerKey,
        name: &str,
        number: u64,
    ) -> sqlx::Result<Option<Version>> {
        query(
            "SELECT version, markup, saved_by, saved_at FROM template_versions
             WHERE tenant_id = $1 AND layer = $2 AND name = $3 AND version = $4
               AND markup IS NOT NULL",
        )
        .bind_layer(key)
        .bind(name.to_ascii_lowercase())
        .bind(number)
        .optional(&self.database.pool)
        .await
    }

    /// The latest saves and deletions in a layer, newest first.
    pub async fn changes(&self, key: &LayerKey) -> sqlx::Result<Vec<Summary>> {
        query(summaries!(
            "WHERE tenant_id = $1 AND layer = $2 ORDER BY sequence DESC LIMIT $3"
        ))
        .bind_layer(key)
        .bind(CHANGES_LISTED)
        .all(&self.database.pool)
        .await
    }

    /// The files that may apply to one person, strongest layer first. Those of every group are
    /// among them, so that a page makes one query and learns from it whether membership matters.
    pub async fn heads(&self, personal: &LayerKey) -> sqlx::Result<Vec<Head>> {
        query(
            "WITH layers (layer, tier, position) AS (
                 SELECT $2, 0, 0
                 UNION ALL
                 SELECT 'group:' || group_id, 1, position FROM group_layers WHERE tenant_id = $1
                 UNION ALL
                 SELECT 'organisation', 2, 0
             )
             SELECT files.layer, name, version, stamp
             FROM layers CROSS JOIN template_files AS files
             WHERE tenant_id = $1 AND files.layer = layers.layer AND is_deleted = 0
             ORDER BY tier, position, name",
        )
        .bind_layer(personal)
        .all(&self.database.pool)
        .await
    }

    /// The files of one layer, by name.
    pub async fn heads_of(&self, key: &LayerKey) -> sqlx::Result<Vec<Head>> {
        query(
            "SELECT layer, name, version, stamp FROM template_files
             WHERE tenant_id = $1 AND layer = $2 AND is_deleted = 0 ORDER BY name",
        )
        .bind_layer(key)
        .all(&self.database.pool)
        .await
    }

    /// Returns once the change is on disk.
    pub async fn write(&self, change: Change<'_>) -> Result<Written, WriteError> {
        let Change { key, name, .. } = change;
        let layer = key.as_column();
        let subject = ["templates", key.tenant_id(), &layer];
        let mut transaction = self.database.begin_durable(&subject).await?;
        let current = current(transaction.connection(), key, name).await?;
        if !change.expect.is_met_by(current.as_ref()) {
            return Err(WriteError::Stale { current });
        }
        let is_new = current.is_none();
        if is_new && change.markup.is_none() {
            return Err(WriteError::NotFound);
        }
        if is_new
            && count_files(transaction.connection(), key).await? >= i64::from(MOST_FILES_IN_A_LAYER)
        {
            return Err(WriteError::TooMany);
        }
        if let Some(markup) = change.markup
            && bytes_of_others(transaction.connection(), key, name).await? + markup.len() as u64
                > MOST_BYTES_IN_A_LAYER
        {
            return Err(WriteError::LayerFull);
        }

        let saved_at = whole_second(self.clock.now().as_second());
        let number = append_version(transaction.connection(), &change, saved_at).await?;
        forget_old_versions(transaction.connection(), key, name, number).await?;
        match (change.markup, key.layer()) {
            (None, _) => forget_old_deletions(transaction.connection(), key).await?,
            (Some(_), Layer::Group(id)) => {
                let group_name = change.group_name.unwrap_or(id);
                group_layers::append(&mut transaction, key.tenant_id(), id, group_name).await?;
            }
            (Some(_), _) => {}
        }
        // A restore or a call to the API must not take the author's other, unsaved text with it.
        drafts::remove(
            transaction.connection(),
            change.author,
            key.layer(),
            name,
            change.markup,
        )
        .await?;
        transaction.commit().await?;
        Ok(Written {
            number,
            saved_at,
            is_new,
        })
    }
}

async fn current(
    database: impl AnyExecutor<'_>,
    key: &LayerKey,
    name: &str,
) -> sqlx::Result<Option<Version>> {
    query(
        "SELECT version, markup, saved_by, saved_at
         FROM template_files JOIN template_versions USING (tenant_id, layer, name, version)
         WHERE tenant_id = $1 AND layer = $2 AND name = $3 AND is_deleted = 0",
    )
    .bind_layer(key)
    .bind(name.to_ascii_lowercase())
    .optional(database)
    .await
}

async fn count_files(database: &mut AnyConnection, key: &LayerKey) -> sqlx::Result<i64> {
    query(
        "SELECT count(*) FROM template_files
         WHERE tenant_id = $1 AND layer = $2 AND is_deleted = 0",
    )
    .bind_layer(key)
    .number(database)
    .await
}

async fn bytes_of_others(
    database: &mut AnyConnection,
    key: &LayerKey,
    name: &str,
) -> sqlx::Result<u64> {
    query(
        "SELECT coalesce(sum(octet_length(markup)), 0)
         FROM template_files JOIN template_versions USING (tenant_id, layer, name, version)
         WHERE tenant_id = $1 AND layer = $2 AND name <> $3",
    )
    .bind_layer(key)
    .bind(name.to_ascii_lowercase())
    .number(database)
    .await
    .map(i64::cast_unsigned)
}

async fn append_version(
    database: &mut AnyConnection,
    change: &Change<'_>,
    saved_at: Timestamp,
) -> sqlx::Result<u64> {
    let number = query(
        "INSERT INTO template_files (tenant_id, layer, name, version, is_deleted, stamp)
         VALUES ($1, $2, $3, 1, $4, $5)
         ON CONFLICT (tenant_id, layer, name)
         DO UPDATE SET version = template_files.version + 1, is_deleted = $4, stamp = $5
         RETURNING version",
    )
    .bind_layer(change.key)
    .bind(change.name)
    .bind(change.markup.is_none())
    .bind(new_stamp())
    .number(&mut *database)
    .await?;
    query(
        "INSERT INTO template_versions
             (tenant_id, layer, name, version, saved_by_id, saved_by, saved_at, markup, sequence)
         SELECT $1, $2, $3, $4, $5, $6, $7, $8, coalesce(max(sequence), 0) + 1
         FROM template_versions WHERE tenant_id = $1 AND layer = $2",
    )
    .bind_layer(change.key)
    .bind(change.name)
    .bind(number)
    .bind(&*change.author.object_id)
    .bind(change.author_name)
    .bind(saved_at.as_second())
    .bind(change.markup)
    .execute(database)
    .await?;
    Ok(number.cast_unsigned())
}

async fn forget_old_versions(
    database: &mut AnyConnection,
    key: &LayerKey,
    name: &str,
    newest: u64,
) -> sqlx::Result<()> {
    query(
        "DELETE FROM template_versions
         WHERE tenant_id = $1 AND layer = $2 AND name = $3 AND version <= $4",
    )
    .bind_layer(key)
    .bind(name.to_ascii_lowercase())
    .bind(newest.saturating_sub(VERSIONS_KEPT.into()).cast_signed())
    .execute(database)
    .await
}

/// In two steps, since PostgreSQL may run a subquery once for each row of a table that it has no
/// statistics on yet.
async fn forget_old_deletions(database: &mut AnyConnection, key: &LayerKey) -> sqlx::Result<()> {
    let deleted: Vec<(String,)> = query(
        "SELECT name FROM template_versions WHERE tenant_id = $1 AND layer = $2 GROUP BY name
         HAVING max(version) = max(CASE WHEN octet_length(markup) IS NULL THEN version END)
         ORDER BY max(sequence) DESC",
    )
    .bind_layer(key)
    .all(&mut *database)
    .await?;
    for (name,) in deleted.into_iter().skip(DELETED_FILES_KEPT) {
        query("DELETE FROM template_versions WHERE tenant_id = $1 AND layer = $2 AND name = $3")
            .bind_layer(key)
            .bind(name)
            .execute(&mut *database)
            .await?;
    }
    Ok(())
}

impl FromRow<'_, AnyRow> for Version {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self {
            number: row.try_get::<i64, _>("version")?.cast_unsigned(),
            markup: row.try_get("markup")?,
            saved_by: row.try_get("saved_by")?,
            saved_at: whole_second(row.try_get("saved_at")?),
        })
    }
}

impl FromRow<'_, AnyRow> for Summary {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self {
            name: row.try_get("name")?,
            version: row.try_get::<i64, _>("version")?.cast_unsigned(),
            saved_by: row.try_get("saved_by")?,
            saved_by_id: row.try_get("saved_by_id")?,
            saved_at: whole_second(row.try_get("saved_at")?),
            is_deletion: row.try_get::<i64, _>("is_deletion")? == 1,
        })
    }
}

fn whole_second(seconds: i64) -> Timestamp {
    Timestamp::from_second(seconds).unwrap_or_default()
}

//! Unsaved text. A draft belongs to the person who typed it, whichever layer it is for.

use dayboard_graph::UserKey;
use dayboard_model::Layer;
use sqlx::AnyExecutor;

use crate::Database;
use crate::query::query;

/// Past this, the one left untouched for longest goes.
pub const DRAFTS_KEPT: u32 = 20;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Draft {
    pub markup: String,
    /// The version that the editor had opened, if the file existed.
    pub based_on: Option<u64>,
}

#[derive(Clone)]
pub struct DraftStore(Database);

impl DraftStore {
    pub(crate) fn new(database: Database) -> Self {
        Self(database)
    }

    pub async fn put(
        &self,
        user: &UserKey,
        layer: &Layer,
        name: &str,
        markup: &str,
        based_on: Option<u64>,
    ) -> sqlx::Result<()> {
        let subject = ["drafts", &user.tenant_id, &user.object_id];
        let mut transaction = self.0.begin(&subject).await?;
        query(
            "INSERT INTO template_drafts
                 (tenant_id, object_id, layer, name, based_on, markup, sequence)
             SELECT $1, $2, $3, $4, $5, $6, coalesce(max(sequence), 0) + 1
             FROM template_drafts WHERE tenant_id = $1 AND object_id = $2
             ON CONFLICT (tenant_id, object_id, layer, name)
             DO UPDATE SET based_on = $5, markup = $6, sequence = excluded.sequence",
        )
        .bind_user(user)
        .bind(layer.to_string())
        .bind(name.to_ascii_lowercase())
        .bind(based_on.and_then(|number| i64::try_from(number).ok()))
        .bind(markup)
        .execute(transaction.connection())
        .await?;
        query(
            "DELETE FROM template_drafts WHERE tenant_id = $1 AND object_id = $2 AND sequence <= (
                 SELECT sequence FROM template_drafts WHERE tenant_id = $1 AND object_id = $2
                 ORDER BY sequence DESC LIMIT 1 OFFSET $3
             )",
        )
        .bind_user(user)
        .bind(DRAFTS_KEPT)
        .execute(transaction.connection())
        .await?;
        transaction.commit().await
    }

    pub async fn get(
        &self,
        user: &UserKey,
        layer: &Layer,
        name: &str,
    ) -> sqlx::Result<Option<Draft>> {
        let row: Option<(String, Option<i64>)> = query(
            "SELECT markup, based_on FROM template_drafts
             WHERE tenant_id = $1 AND object_id = $2 AND layer = $3 AND name = $4",
        )
        .bind_user(user)
        .bind(layer.to_string())
        .bind(name.to_ascii_lowercase())
        .optional(&self.0.pool)
        .await?;
        Ok(row.map(|(markup, based_on)| Draft {
            markup,
            based_on: based_on.map(i64::cast_unsigned),
        }))
    }

    pub async fn names(&self, user: &UserKey, layer: &Layer) -> sqlx::Result<Vec<String>> {
        let drafts = self.list(user, layer).await?.into_iter();
        Ok(drafts.map(|(name, _)| name).collect())
    }

    /// The names of drafts that began as new files.
    pub async fn of_new_files(&self, user: &UserKey, layer: &Layer) -> sqlx::Result<Vec<String>> {
        let drafts = self.list(user, layer).await?.into_iter();
        let new = drafts.filter(|(_, based_on)| based_on.is_none());
        Ok(new.map(|(name, _)| name).collect())
    }

    async fn list(
        &self,
        user: &UserKey,
        layer: &Layer,
    ) -> sqlx::Result<Vec<(String, Option<i64>)>> {
        query(
            "SELECT name, based_on FROM template_drafts
             WHERE tenant_id = $1 AND object_id = $2 AND layer = $3 ORDER BY name",
        )
        .bind_user(user)
        .bind(layer.to_string())
        .all(&self.0.pool)
        .await
    }

    pub async fn remove(&self, user: &UserKey, layer: &Layer, name: &str) -> sqlx::Result<()> {
        remove(&self.0.pool, user, layer, name, None).await
    }
}

pub(crate) async fn remove(
    database: impl AnyExecutor<'_>,
    user: &UserKey,
    layer: &Layer,
    name: &str,
    only_if_equal_to: Option<&str>,
) -> sqlx::Result<()> {
    query(
        "DELETE FROM template_drafts
         WHERE tenant_id = $1 AND object_id = $2 AND layer = $3 AND name = $4
           AND markup = coalesce($5, markup)",
    )
    .bind_user(user)
    .bind(layer.to_string())
    .bind(name.to_ascii_lowercase())
    .bind(only_if_equal_to)
    .execute(database)
    .await
}

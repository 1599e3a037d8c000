use jiff::Timestamp;
use serde::Serialize;

use crate::Database;
use crate::query::query;

pub const MOST_MEETING_SCHEMAS: i64 = 200;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct SchemaEntry {
    pub category: String,
    pub saved_by_id: String,
    pub saved_at: Timestamp,
}

/// At most one JSON Schema for each of a tenant's meeting categories.
#[derive(Clone)]
pub struct MeetingSchemaStore(pub(crate) Database);

/// Outlook ignores case in a category's name.
fn folded(category: &str) -> String {
    category.trim().to_lowercase()
}

impl MeetingSchemaStore {
    pub async fn list(&self, tenant_id: &str) -> sqlx::Result<Vec<SchemaEntry>> {
        let rows: Vec<(String, String, i64)> = query(
            "SELECT category, saved_by_id, saved_at FROM meeting_schemas
             WHERE tenant_id = $1 ORDER BY folded",
        )
        .bind(tenant_id)
        .all(&self.0.pool)
        .await?;
        let entry = |(category, saved_by_id, saved_at)| SchemaEntry {
            category,
            saved_by_id,
            saved_at: Timestamp::from_second(saved_at).unwrap_or_default(),
        };
        Ok(rows.into_iter().map(entry).collect())
    }

    pub async fn get(&self, tenant_id: &str, category: &str) -> sqlx::Result<Option<String>> {
        let row: Option<(String,)> =
            query("SELECT definition FROM meeting_schemas WHERE tenant_id = $1 AND folded = $2")
                .bind(tenant_id)
                .bind(folded(category))
                .optional(&self.0.pool)
                .await?;
        Ok(row.map(|(definition,)| definition))
    }

    /// False if the tenant has no room for another category.
    pub async fn put(
        &self,
        tenant_id: &str,
        entry: &SchemaEntry,
        definition: &str,
    ) -> sqlx::Result<bool> {
        let mut transaction = self
            .0
            .begin_durable(&["meeting schemas", tenant_id])
            .await?;
        let others =
            query("SELECT count(*) FROM meeting_schemas WHERE tenant_id = $1 AND folded <> $2")
                .bind(tenant_id)
                .bind(folded(&entry.category))
                .number(transaction.connection())
                .await?;
        if others >= MOST_MEETING_SCHEMAS {
            return Ok(false);
        }
        query(
            "INSERT INTO meeting_schemas (tenant_id, folded, category, definition, saved_by_id, saved_at)
             VALUES ($1, $2, $3, $4, $5, $6)
             ON CONFLICT (tenant_id, folded)
             DO UPDATE SET category = $3, definition = $4, saved_by_id = $5, saved_at = $6",
        )
        .bind(tenant_id)
        .bind(folded(&entry.category))
        .bind(&*entry.category)
        .bind(definition)
        .bind(&*entry.saved_by_id)
        .bind(entry.saved_at.as_second())
        .execute(transaction.connection())
        .await?;
        transaction.commit().await.map(|()| true)
    }

    /// False if there was none.
    pub async fn remove(&self, tenant_id: &str, category: &str) -> sqlx::Result<bool> {
        let removed = query("DELETE FROM meeting_schemas WHERE tenant_id = $1 AND folded = $2")
            .bind(tenant_id)
            .bind(folded(category))
            .count_changes(&self.0.durable)
            .await?;
        Ok(removed > 0)
    }
}

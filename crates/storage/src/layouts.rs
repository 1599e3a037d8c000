use jiff::Timestamp;

use crate::query::query;
use crate::{Database, LayerKey};

pub struct SavedLayout {
    /// As JSON, with its format's version.
    pub layout: String,
    /// The person's name at the time.
    pub saved_by: String,
    pub saved_at: Timestamp,
}

/// At most one home page layout for each layer.
#[derive(Clone)]
pub struct LayoutStore {
    database: Database,
}

impl LayoutStore {
    pub(crate) fn new(database: Database) -> Self {
        Self { database }
    }

    pub async fn get(&self, key: &LayerKey) -> sqlx::Result<Option<SavedLayout>> {
        let row: Option<(String, String, i64)> = query(
            "SELECT layout, saved_by, saved_at FROM home_layouts WHERE tenant_id = $1 AND layer = $2",
        )
        .bind_layer(key)
        .optional(&self.database.pool)
        .await?;
        Ok(row.map(|(layout, saved_by, saved_at)| SavedLayout {
            layout,
            saved_by,
            saved_at: Timestamp::from_second(saved_at).unwrap_or_default(),
        }))
    }

    pub async fn put(&self, key: &LayerKey, saved: &SavedLayout) -> sqlx::Result<()> {
        query(
            "INSERT INTO home_layouts (tenant_id, layer, layout, saved_by, saved_at)
             VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (tenant_id, layer) DO UPDATE SET layout = $3, saved_by = $4, saved_at = $5",
        )
        .bind_layer(key)
        .bind(&*saved.layout)
        .bind(&*saved.saved_by)
        .bind(saved.saved_at.as_second())
        .execute(&self.database.durable)
        .await
    }

    pub async fn remove(&self, key: &LayerKey) -> sqlx::Result<()> {
        query("DELETE FROM home_layouts WHERE tenant_id = $1 AND layer = $2")
            .bind_layer(key)
            .execute(&self.database.durable)
            .await
    }
}

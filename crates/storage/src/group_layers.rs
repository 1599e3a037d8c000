//! Which groups have a layer, and in what order.

use sqlx::AnyExecutor;
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use crate::Database;
use crate::database::Transaction;
use crate::query::query;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GroupLayer {
    pub id: String,
    /// The group's name when it was added, or its id if Graph did not give one.
    pub name: String,
}

impl FromRow<'_, AnyRow> for GroupLayer {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
        })
    }
}

/// Callers check that the person is an admin before changing anything.
#[derive(Clone)]
pub struct GroupLayerStore {
    database: Database,
}

impl GroupLayerStore {
    pub(crate) fn new(database: Database) -> Self {
        Self { database }
    }

    /// Strongest first.
    pub async fn list(&self, tenant_id: &str) -> sqlx::Result<Vec<GroupLayer>> {
        list(&self.database.pool, tenant_id).await
    }

    /// Puts a group last, unless it has a layer already.
    pub async fn add(&self, tenant_id: &str, id: &str, name: &str) -> sqlx::Result<()> {
        let mut transaction = self.database.begin_durable(&order_in(tenant_id)).await?;
        append(&mut transaction, tenant_id, id, name).await?;
        transaction.commit().await
    }

    /// The group's files stop applying. They are kept, and apply again if it is added again.
    pub async fn remove(&self, tenant_id: &str, id: &str) -> sqlx::Result<()> {
        query("DELETE FROM group_layers WHERE tenant_id = $1 AND group_id = $2")
            .bind(tenant_id)
            .bind(id.to_ascii_lowercase())
            .execute(&self.database.durable)
            .await
    }

    /// Negative `places` make a group stronger. It stops at either end.
    pub async fn move_by(&self, tenant_id: &str, id: &str, places: isize) -> sqlx::Result<()> {
        let mut transaction = self.database.begin_durable(&order_in(tenant_id)).await?;
        let mut groups = list(transaction.connection(), tenant_id).await?;
        let is_wanted = |group: &GroupLayer| group.id.eq_ignore_ascii_case(id);
        let Some(from) = groups.iter().position(is_wanted) else {
            return Ok(());
        };
        let moved = groups.remove(from);
        groups.insert(from.saturating_add_signed(places).min(groups.len()), moved);
        for (position, group) in (0_i64..).zip(groups) {
            query("UPDATE group_layers SET position = $3 WHERE tenant_id = $1 AND group_id = $2")
                .bind(tenant_id)
                .bind(group.id)
                .bind(position)
                .execute(transaction.connection())
                .await?;
        }
        transaction.commit().await
    }
}

fn order_in(tenant_id: &str) -> [&str; 2] {
    ["group layers", tenant_id]
}

async fn list(database: impl AnyExecutor<'_>, tenant_id: &str) -> sqlx::Result<Vec<GroupLayer>> {
    query("SELECT group_id AS id, name FROM group_layers WHERE tenant_id = $1 ORDER BY position")
        .bind(tenant_id)
        .all(database)
        .await
}

pub(crate) async fn append(
    transaction: &mut Transaction,
    tenant_id: &str,
    id: &str,
    name: &str,
) -> sqlx::Result<()> {
    transaction.lock(&order_in(tenant_id)).await?;
    query(
        "INSERT INTO group_layers (tenant_id, group_id, name, position)
         SELECT $1, $2, $3, coalesce(max(position) + 1, 0)
         FROM group_layers WHERE tenant_id = $1
         ON CONFLICT (tenant_id, group_id) DO UPDATE SET name = $3
         WHERE group_layers.name = group_layers.group_id",
    )
    .bind(tenant_id)
    .bind(id.to_ascii_lowercase())
    .bind(name)
    .execute(transaction.connection())
    .await
}

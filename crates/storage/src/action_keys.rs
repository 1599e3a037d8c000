//! Which forms have been acted on.

use dayboard_graph::UserKey;
use jiff::Timestamp;

use crate::Database;
use crate::query::query;

const LIFETIME_SECONDS: i64 = 7 * 24 * 3600;

#[derive(Clone)]
pub struct ActionKeyStore(pub(crate) Database);

impl ActionKeyStore {
    /// Of racing requests, only one is told `true`.
    pub async fn claim(&self, user: &UserKey, key: &str, now: Timestamp) -> sqlx::Result<bool> {
        let insert = query(
            "INSERT INTO action_keys (tenant_id, object_id, form_key, expires_at)
             VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
        )
        .bind_user(user)
        .bind(key)
        .bind(now.as_second() + LIFETIME_SECONDS);
        Ok(insert.count_changes(&self.0.pool).await? > 0)
    }

    pub async fn release(&self, user: &UserKey, key: &str) -> sqlx::Result<()> {
        query("DELETE FROM action_keys WHERE tenant_id = $1 AND object_id = $2 AND form_key = $3")
            .bind_user(user)
            .bind(key)
            .execute(&self.0.pool)
            .await
    }

    pub async fn remove_expired(&self, now: Timestamp) -> sqlx::Result<()> {
        query("DELETE FROM action_keys WHERE expires_at <= $1")
            .bind(now.as_second())
            .execute(&self.0.pool)
            .await
    }
}

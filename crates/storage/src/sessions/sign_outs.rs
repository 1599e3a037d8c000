//! "Sign out everywhere", and the memory of it.

use dayboard_graph::UserKey;
use jiff::Timestamp;

use super::SessionStore;
use crate::query::query;

impl SessionStore {
    /// The time is noted first, so that a session which starts meanwhile is either removed here or
    /// finds the note.
    pub async fn sign_out_everywhere(&self, user: &UserKey) -> sqlx::Result<()> {
        let noted = query(
            "INSERT INTO sign_outs (tenant_id, object_id, signed_out_at) VALUES ($1, $2, $3)
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET signed_out_at = $3
             WHERE sign_outs.signed_out_at < $3",
        )
        .bind_user(user)
        .bind(self.clock.now().as_second())
        .execute(&self.database.durable)
        .await;
        // A full disk must not keep the sessions alive.
        query("DELETE FROM sessions WHERE tenant_id = $1 AND object_id = $2")
            .bind_user(user)
            .execute(&self.database.durable)
            .await?;
        noted
    }

    /// To the second.
    pub async fn signed_out_everywhere_at(
        &self,
        user: &UserKey,
    ) -> sqlx::Result<Option<Timestamp>> {
        let row: Option<(i64,)> =
            query("SELECT signed_out_at FROM sign_outs WHERE tenant_id = $1 AND object_id = $2")
                .bind_user(user)
                .optional(&self.database.pool)
                .await?;
        Ok(row.and_then(|(second,)| Timestamp::from_second(second).ok()))
    }
}

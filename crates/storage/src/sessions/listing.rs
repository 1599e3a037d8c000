//! Finds and ends sessions without their cookies.

use dayboard_graph::UserKey;
use dayboard_model::OpenSession;
use jiff::Timestamp;
use tower_sessions::session::Id;

use super::{SessionStore, hash, sid_hash};
use crate::cell::hex;
use crate::query::query;

const MOST_LISTED: i64 = 50;

type Listed = (Vec<u8>, Option<String>, i64, i64, i64);

impl SessionStore {
    /// `current` first, then the most recently used.
    pub async fn list(
        &self,
        user: &UserKey,
        current: Option<Id>,
    ) -> sqlx::Result<Vec<OpenSession>> {
        let now = self.clock.now().as_second();
        let rows: Vec<Listed> = query(
            "SELECT id_hash, browser, created_at, last_seen_at,
                    CASE WHEN id_hash = $3 THEN 1 ELSE 0 END AS is_current
             FROM sessions
             WHERE tenant_id = $1 AND object_id = $2 AND last_seen_at > $4 AND created_at > $5
             ORDER BY is_current DESC, last_seen_at DESC LIMIT $6",
        )
        .bind_user(user)
        .bind(current.as_ref().map(hash))
        .bind(now - self.idle_seconds)
        .bind(now - self.lifetime_seconds)
        .bind(MOST_LISTED)
        .all(&self.database.pool)
        .await?;
        let instant = |second| Timestamp::from_second(second).unwrap_or_default();
        let sessions =
            rows.into_iter()
                .map(
                    |(id_hash, browser, created_at, last_seen_at, is_current)| OpenSession {
                        handle: hex(&id_hash),
                        browser,
                        started_at: instant(created_at),
                        last_seen_at: instant(last_seen_at),
                        is_current: is_current == 1,
                    },
                );
        Ok(sessions.collect())
    }

    /// Does nothing if the session is someone else's.
    pub async fn remove_by_handle(&self, user: &UserKey, handle: &str) -> sqlx::Result<()> {
        let hashes: Vec<(Vec<u8>,)> =
            query("SELECT id_hash FROM sessions WHERE tenant_id = $1 AND object_id = $2")
                .bind_user(user)
                .all(&self.database.pool)
                .await?;
        let Some((id_hash,)) = hashes.into_iter().find(|(one,)| hex(one) == handle) else {
            return Ok(());
        };
        query("DELETE FROM sessions WHERE tenant_id = $1 AND object_id = $2 AND id_hash = $3")
            .bind_user(user)
            .bind(id_hash)
            .execute(&self.database.pool)
            .await
    }

    /// Returns whose sessions they were. An `issuer` must name their tenant.
    pub async fn remove_by_sid(
        &self,
        sid: &str,
        issuer: Option<&str>,
    ) -> sqlx::Result<Vec<UserKey>> {
        let owners: Vec<(String, String)> = query(
            "DELETE FROM sessions
             WHERE sid_hash = $1 AND ($2 IS NULL OR replace($2, tenant_id, '') <> $2)
             RETURNING tenant_id, object_id",
        )
        .bind(sid_hash(sid))
        .bind(issuer)
        .all(&self.database.pool)
        .await?;
        let key = |(tenant_id, object_id)| UserKey {
            tenant_id,
            object_id,
        };
        Ok(owners.into_iter().map(key).collect())
    }
}

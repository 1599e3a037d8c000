//! Finished sign-ins that wait for their frame to collect them, from any instance.

use aws_lc_rs::digest::{SHA256, digest};
use dayboard_config::Host;
use dayboard_entra::Identity;
use dayboard_graph::UserKey;
use dayboard_model::Clock;

use crate::cell::hex;
use crate::grants::StoredGrant;
use crate::query::query;
use crate::{Cipher, Database, Grant};

const LIFETIME_SECONDS: i64 = 60;

#[derive(Clone)]
pub struct HandoffStore {
    database: Database,
    cipher: Cipher,
    clock: Clock,
}

impl HandoffStore {
    pub(crate) fn new(database: Database, cipher: Cipher, clock: Clock) -> Self {
        Self {
            database,
            cipher,
            clock,
        }
    }

    pub async fn put(
        &self,
        code: &str,
        host: Host,
        binding: &str,
        identity: Identity,
        grant: &Grant,
    ) -> anyhow::Result<()> {
        let hash = hash(code, host, binding);
        let content = (&identity, StoredGrant::from(grant));
        let sealed = self.cipher.seal(&["handoffs", &hex(&hash)], &content)?;
        let insert = query(
            "INSERT INTO handoffs (code_hash, tenant_id, object_id, sealed, expires_at)
             VALUES ($1, $2, $3, $4, $5)",
        )
        .bind(hash)
        .bind(identity.tenant_id)
        .bind(identity.object_id)
        .bind(sealed)
        .bind(self.clock.now().as_second() + LIFETIME_SECONDS);
        Ok(insert.execute(&self.database.pool).await?)
    }

    /// One statement reads and removes, so of racing requests only one gets the sign-in.
    pub async fn take(
        &self,
        code: &str,
        host: Host,
        binding: &str,
    ) -> sqlx::Result<Option<(Identity, Grant)>> {
        let hash = hash(code, host, binding);
        let row: Option<(Vec<u8>,)> =
            query("DELETE FROM handoffs WHERE code_hash = $1 AND expires_at > $2 RETURNING sealed")
                .bind(hash.clone())
                .bind(self.clock.now().as_second())
                .optional(&self.database.pool)
                .await?;
        let content: Option<(Identity, StoredGrant)> =
            row.and_then(|(sealed,)| self.cipher.open(&["handoffs", &hex(&hash)], &sealed));
        Ok(content.map(|(identity, grant)| (identity, grant.into())))
    }

    pub async fn remove_all_of(&self, user: &UserKey) -> sqlx::Result<()> {
        query("DELETE FROM handoffs WHERE tenant_id = $1 AND object_id = $2")
            .bind_user(user)
            .execute(&self.database.pool)
            .await
    }

    pub async fn remove_expired(&self) -> sqlx::Result<()> {
        query("DELETE FROM handoffs WHERE expires_at <= $1")
            .bind(self.clock.now().as_second())
            .execute(&self.database.pool)
            .await
    }
}

/// A code with another host or binding finds nothing, and so uses nothing up.
fn hash(code: &str, host: Host, binding: &str) -> Vec<u8> {
    let all = [code, host.slug(), binding].join(" ");
    digest(&SHA256, all.as_bytes()).as_ref().to_vec()
}

use dayboard_entra::{AccessToken, Tokens};
use dayboard_graph::UserKey;
use jiff::Timestamp;
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};

use super::database::Transaction;
use super::query::query;
use super::{Cipher, Database, new_stamp};

/// All the tokens held for one person. Their sessions share them.
pub struct Grant {
    pub own: Tokens,
    pub graph: Option<AccessToken>,
}

/// Names one write of a person's tokens. A change that depends on what was read passes it back,
/// so that it cannot undo what another instance has done since.
pub struct Revision(Vec<u8>);

#[derive(Clone)]
pub struct GrantStore {
    database: Database,
    cipher: Cipher,
}

impl GrantStore {
    pub(super) fn new(database: Database, cipher: Cipher) -> Self {
        Self { database, cipher }
    }

    /// A row that does not decrypt has no grant: signing in again replaces it.
    pub async fn load(&self, user: &UserKey) -> sqlx::Result<Option<(Revision, Option<Grant>)>> {
        let row: Option<(Vec<u8>,)> =
            query("SELECT sealed FROM tokens WHERE tenant_id = $1 AND object_id = $2")
                .bind_user(user)
                .optional(&self.database.pool)
                .await?;
        Ok(row.map(|(sealed,)| {
            let stored = self.cipher.open::<StoredGrant>(&context(user), &sealed);
            (Revision(sealed), stored.map(Grant::from))
        }))
    }

    /// Stores a sign-in's tokens over any others, and returns their stamp.
    pub async fn put(&self, user: &UserKey, grant: &Grant) -> anyhow::Result<i64> {
        let (sealed, stamp) = (self.seal(user, grant)?, new_stamp());
        let mut transaction = self.begin(user).await?;
        query(
            "INSERT INTO tokens (tenant_id, object_id, sealed, stamp) VALUES ($1, $2, $3, $4)
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET sealed = $3, stamp = $4",
        )
        .bind_user(user)
        .bind(sealed)
        .bind(stamp)
        .execute(transaction.connection())
        .await?;
        transaction.commit().await?;
        Ok(stamp)
    }

    /// Stores renewed tokens and moves `revision` on, unless the row has changed or gone.
    pub async fn replace(
        &self,
        user: &UserKey,
        revision: &mut Revision,
        grant: &Grant,
    ) -> anyhow::Result<bool> {
        let sealed = self.seal(user, grant)?;
        let changed = query(
            "UPDATE tokens SET sealed = $4 WHERE tenant_id = $1 AND object_id = $2 AND sealed = $3",
        )
        .bind_user(user)
        .bind(revision.0.clone())
        .bind(sealed.clone())
        .count_changes(&self.database.pool)
        .await?;
        if changed > 0 {
            revision.0 = sealed;
        }
        Ok(changed > 0)
    }

    /// Removes dead tokens with all of the person's sessions, unless the row has changed or gone.
    pub async fn revoke(&self, user: &UserKey, revision: &Revision) -> sqlx::Result<bool> {
        let mut transaction = self.begin(user).await?;
        let removed =
            query("DELETE FROM tokens WHERE tenant_id = $1 AND object_id = $2 AND sealed = $3")
                .bind_user(user)
                .bind(revision.0.clone())
                .count_changes(transaction.connection())
                .await?;
        if removed == 0 {
            return Ok(false);
        }
        query("DELETE FROM sessions WHERE tenant_id = $1 AND object_id = $2")
            .bind_user(user)
            .execute(transaction.connection())
            .await?;
        transaction.commit().await?;
        Ok(true)
    }

    /// Removes the person's tokens unless they still have a session, and says whether it did.
    /// Tokens that stay get a new stamp.
    pub async fn release(&self, user: &UserKey) -> sqlx::Result<bool> {
        let mut transaction = self.begin(user).await?;
        let removed = query(
            "DELETE FROM tokens WHERE tenant_id = $1 AND object_id = $2
             AND NOT EXISTS (SELECT 1 FROM sessions WHERE tenant_id = $1 AND object_id = $2)",
        )
        .bind_user(user)
        .count_changes(transaction.connection())
        .await?;
        query("UPDATE tokens SET stamp = $3 WHERE tenant_id = $1 AND object_id = $2")
            .bind_user(user)
            .bind(new_stamp())
            .execute(transaction.connection())
            .await?;
        transaction.commit().await?;
        Ok(removed > 0)
    }

    /// Gives the tokens a new stamp, and returns it if the one before was `known`.
    pub async fn restamp(&self, user: &UserKey, known: Option<i64>) -> sqlx::Result<Option<i64>> {
        let (stamp, pool) = (new_stamp(), &self.database.pool);
        let from_known = query(
            "UPDATE tokens SET stamp = $3 WHERE tenant_id = $1 AND object_id = $2 AND stamp = $4",
        );
        let from_known = from_known.bind_user(user).bind(stamp).bind(known);
        if from_known.count_changes(pool).await? > 0 {
            return Ok(Some(stamp));
        }
        query("UPDATE tokens SET stamp = $3 WHERE tenant_id = $1 AND object_id = $2")
            .bind_user(user)
            .bind(stamp)
            .execute(pool)
            .await?;
        Ok(None)
    }

    /// One by one, since each of them may be signing in just now.
    pub async fn remove_all_unused(&self) -> sqlx::Result<()> {
        let owners: Vec<(String, String)> = query(
            "SELECT tenant_id, object_id FROM tokens
             EXCEPT SELECT tenant_id, object_id FROM sessions",
        )
        .all(&self.database.pool)
        .await?;
        for (tenant_id, object_id) in owners {
            self.release(&UserKey {
                tenant_id,
                object_id,
            })
            .await?;
        }
        Ok(())
    }

    async fn begin(&self, user: &UserKey) -> sqlx::Result<Transaction> {
        self.database.begin(&context(user)).await
    }

    fn seal(&self, user: &UserKey, grant: &Grant) -> anyhow::Result<Vec<u8>> {
        self.cipher.seal(&context(user), &StoredGrant::from(grant))
    }
}

fn context(user: &UserKey) -> [&str; 3] {
    ["tokens", &user.tenant_id, &user.object_id]
}

/// The only form in which tokens can be serialised, private so that it is always sealed.
#[derive(Deserialize, Serialize)]
pub(super) struct StoredGrant {
    own: StoredToken,
    refresh: Option<String>,
    graph: Option<StoredToken>,
}

#[derive(Deserialize, Serialize)]
struct StoredToken {
    secret: String,
    renew_at: Timestamp,
    expires_at: Timestamp,
}

impl From<&Grant> for StoredGrant {
    fn from(Grant { own, graph }: &Grant) -> Self {
        let store = |token: &AccessToken| StoredToken {
            secret: token.secret.expose_secret().to_owned(),
            renew_at: token.renew_at,
            expires_at: token.expires_at,
        };
        Self {
            own: store(&own.access),
            refresh: own.refresh.as_ref().map(|t| t.expose_secret().to_owned()),
            graph: graph.as_ref().map(store),
        }
    }
}

impl From<StoredGrant> for Grant {
    fn from(stored: StoredGrant) -> Self {
        let restore = |token: StoredToken| AccessToken {
            secret: token.secret.into(),
            renew_at: token.renew_at,
            expires_at: token.expires_at,
        };
        Self {
            own: Tokens {
                access: restore(stored.own),
                refresh: stored.refresh.map(Into::into),
            },
            graph: stored.graph.map(restore),
        }
    }
}

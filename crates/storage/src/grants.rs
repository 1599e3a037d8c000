//! Each session's tokens, and the stamp that tells instances when a person's caches are outdated.

use dayboard_entra::{AccessToken, Challenge, Tokens};
use dayboard_graph::UserKey;
use jiff::Timestamp;
use secrecy::ExposeSecret;
use serde::{Deserialize, Serialize};

use crate::cell::hex;
use crate::query::query;
use crate::{Cipher, Database, SessionKey, new_stamp};

/// All that one session holds of its sign-in.
pub struct Grant {
    pub own: Tokens,
    pub graph: Option<AccessToken>,
    /// The app roles that the latest refresh named. Until then, the sign-in's count.
    pub roles: Option<Vec<String>>,
    /// A challenge from Graph that Entra says this sign-in does not meet.
    pub unmet_challenge: Option<Challenge>,
}

impl Grant {
    pub fn new(own: Tokens, graph: Option<AccessToken>) -> Self {
        Self {
            own,
            graph,
            roles: None,
            unmet_challenge: None,
        }
    }
}

/// Names one write of a session's tokens. A change that depends on what was read passes it back,
/// so that it cannot undo what another instance has done since.
pub struct Revision {
    /// Empty while the session has no row of its own.
    sealed: Vec<u8>,
    last_sign_in: i64,
}

#[derive(Clone)]
pub struct GrantStore {
    database: Database,
    cipher: Cipher,
}

/// The session's own tokens, its person's from schema 8, `seen_sign_in` and `last_sign_in`.
type Loaded = (Option<Vec<u8>>, Option<Vec<u8>>, Option<i64>, Option<i64>);

impl GrantStore {
    pub(crate) fn new(database: Database, cipher: Cipher) -> Self {
        Self { database, cipher }
    }

    /// `None` if the session has ended. One whose tokens are gone or do not decrypt has no grant.
    pub async fn load(
        &self,
        session: &SessionKey,
    ) -> sqlx::Result<Option<(Revision, Option<Grant>)>> {
        let row: Option<Loaded> = query(
            "SELECT own.sealed, tokens.sealed, seen_sign_in, last_sign_in
             FROM sessions
             LEFT JOIN tokens USING (tenant_id, object_id)
             LEFT JOIN cache_stamps USING (tenant_id, object_id)
             LEFT JOIN session_tokens AS own ON own.id_hash = sessions.id_hash
             WHERE sessions.id_hash = $1",
        )
        .bind(session.id_hash.clone())
        .optional(&self.database.pool)
        .await?;
        let Some((own, inherited, seen_sign_in, last_sign_in)) = row else {
            return Ok(None);
        };
        let stored: Option<StoredGrant> = match (&own, inherited) {
            (Some(sealed), _) => self.cipher.open(&[OWN, &hex(&session.id_hash)], sealed),
            (None, Some(sealed)) => self.cipher.open(&inherited_context(&session.user), &sealed),
            (None, None) => None,
        };
        let mut grant = stored.map(Grant::from);
        let last_sign_in = last_sign_in.unwrap_or_default();
        // A sign-in elsewhere may have brought consent, which counts for all of the person's sessions.
        if seen_sign_in.unwrap_or_default() != last_sign_in
            && let Some(token) = grant.as_mut().and_then(|grant| grant.graph.as_mut())
        {
            token.renew_at = Timestamp::UNIX_EPOCH;
        }
        let revision = Revision {
            sealed: own.unwrap_or_default(),
            last_sign_in,
        };
        Ok(Some((revision, grant)))
    }

    /// Stores a new session's tokens, and returns the person's new stamp.
    pub async fn put(&self, session: &SessionKey, grant: &Grant) -> anyhow::Result<i64> {
        let (sealed, stamp) = (self.seal(session, grant)?, new_stamp());
        let mut transaction = self
            .database
            .begin(&inherited_context(&session.user))
            .await?;
        query(
            "INSERT INTO session_tokens
             (tenant_id, object_id, id_hash, sealed, seen_sign_in, is_inherited)
             VALUES ($1, $2, $3, $4, $5, 0)",
        )
        .bind_user(&session.user)
        .bind(session.id_hash.clone())
        .bind(sealed)
        .bind(stamp)
        .execute(transaction.connection())
        .await?;
        query(
            "INSERT INTO cache_stamps (tenant_id, object_id, stamp, last_sign_in)
             VALUES ($1, $2, $3, $3)
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET stamp = $3, last_sign_in = $3",
        )
        .bind_user(&session.user)
        .bind(stamp)
        .execute(transaction.connection())
        .await?;
        transaction.commit().await?;
        Ok(stamp)
    }

    /// Stores renewed tokens and moves `revision` on, unless they have changed or the session has
    /// ended.
    pub async fn replace(
        &self,
        session: &SessionKey,
        revision: &mut Revision,
        grant: &Grant,
    ) -> anyhow::Result<bool> {
        let sealed = self.seal(session, grant)?;
        let changed = query(
            "INSERT INTO session_tokens
             (tenant_id, object_id, id_hash, sealed, seen_sign_in, is_inherited)
             SELECT tenant_id, object_id, id_hash, $2, $3, 1 FROM sessions WHERE id_hash = $1
             ON CONFLICT (id_hash) DO UPDATE SET sealed = $2, seen_sign_in = $3
             WHERE session_tokens.sealed = $4",
        )
        .bind(session.id_hash.clone())
        .bind(sealed.clone())
        .bind(revision.last_sign_in)
        .bind(revision.sealed.clone())
        .count_changes(&self.database.pool)
        .await?;
        if changed > 0 {
            revision.sealed = sealed;
        }
        Ok(changed > 0)
    }

    /// Ends a session whose tokens are dead, unless they have changed or it has already ended.
    pub async fn revoke(&self, session: &SessionKey, revision: &Revision) -> sqlx::Result<bool> {
        let removed = query(
            "DELETE FROM sessions WHERE id_hash = $1
             AND NOT EXISTS (SELECT 1 FROM session_tokens WHERE id_hash = $1 AND sealed <> $2)",
        )
        .bind(session.id_hash.clone())
        .bind(revision.sealed.clone())
        .count_changes(&self.database.pool)
        .await?;
        if removed > 0 {
            self.release(&session.user).await?;
        }
        Ok(removed > 0)
    }

    /// Removes the tokens of the person's ended sessions. Any that go on see a new stamp.
    pub async fn release(&self, user: &UserKey) -> sqlx::Result<()> {
        self.remove_unused(user).await?;
        query(
            "INSERT INTO cache_stamps (tenant_id, object_id, stamp, last_sign_in)
             SELECT tenant_id, object_id, $3, 0 FROM sessions
             WHERE tenant_id = $1 AND object_id = $2 LIMIT 1
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET stamp = $3",
        )
        .bind_user(user)
        .bind(new_stamp())
        .execute(&self.database.pool)
        .await
    }

    /// Gives the person a new stamp, and returns it if the one before was `known`.
    pub async fn restamp(&self, user: &UserKey, known: Option<i64>) -> sqlx::Result<Option<i64>> {
        let (stamp, pool) = (new_stamp(), &self.database.pool);
        let from_known = query(
            "UPDATE cache_stamps SET stamp = $3
             WHERE tenant_id = $1 AND object_id = $2 AND stamp = $4",
        );
        let from_known = from_known.bind_user(user).bind(stamp).bind(known);
        if from_known.count_changes(pool).await? > 0 {
            return Ok(Some(stamp));
        }
        query(
            "INSERT INTO cache_stamps (tenant_id, object_id, stamp, last_sign_in)
             VALUES ($1, $2, $3, 0)
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET stamp = $3",
        )
        .bind_user(user)
        .bind(stamp)
        .execute(pool)
        .await?;
        Ok(None)
    }

    /// One by one, since each of them may be signing in just now.
    pub async fn remove_all_unused(&self) -> sqlx::Result<()> {
        let owners: Vec<(String, String)> = query(
            "SELECT tenant_id, object_id FROM cache_stamps
             EXCEPT SELECT tenant_id, object_id FROM sessions
             UNION SELECT tenant_id, object_id FROM tokens
             UNION SELECT tenant_id, object_id FROM session_tokens
             WHERE NOT EXISTS (SELECT 1 FROM sessions WHERE id_hash = session_tokens.id_hash)",
        )
        .all(&self.database.pool)
        .await?;
        for (tenant_id, object_id) in owners {
            self.remove_unused(&UserKey {
                tenant_id,
                object_id,
            })
            .await?;
        }
        Ok(())
    }

    async fn remove_unused(&self, user: &UserKey) -> sqlx::Result<()> {
        let mut transaction = self.database.begin(&inherited_context(user)).await?;
        for statement in [
            "DELETE FROM session_tokens WHERE tenant_id = $1 AND object_id = $2
             AND NOT EXISTS (SELECT 1 FROM sessions WHERE id_hash = session_tokens.id_hash)",
            // It stays for as long as a session that began with it, which an instance of the
            // release before may still be serving.
            "DELETE FROM tokens WHERE tenant_id = $1 AND object_id = $2
             AND NOT EXISTS (
                 SELECT 1 FROM sessions LEFT JOIN session_tokens USING (id_hash)
                 WHERE sessions.tenant_id = $1 AND sessions.object_id = $2
                 AND coalesce(is_inherited, 1) = 1
             )",
            "DELETE FROM cache_stamps WHERE tenant_id = $1 AND object_id = $2
             AND NOT EXISTS (SELECT 1 FROM sessions WHERE tenant_id = $1 AND object_id = $2)",
        ] {
            let removal = query(statement).bind_user(user);
            removal.execute(transaction.connection()).await?;
        }
        transaction.commit().await
    }

    fn seal(&self, session: &SessionKey, grant: &Grant) -> anyhow::Result<Vec<u8>> {
        let context = [OWN, &hex(&session.id_hash)];
        self.cipher.seal(&context, &StoredGrant::from(grant))
    }
}

const OWN: &str = "session_tokens";

/// Also the subject on which changes to a person's rows take turns.
fn inherited_context(user: &UserKey) -> [&str; 3] {
    ["tokens", &user.tenant_id, &user.object_id]
}

/// The only form in which tokens can be serialised, private so that it is always sealed.
#[derive(Deserialize, Serialize)]
pub(crate) struct StoredGrant {
    own: StoredToken,
    refresh: Option<String>,
    graph: Option<StoredToken>,
    roles: Option<Vec<String>>,
    unmet_challenge: Option<Challenge>,
}

#[derive(Deserialize, Serialize)]
struct StoredToken {
    secret: String,
    renew_at: Timestamp,
    expires_at: Timestamp,
}

impl From<&Grant> for StoredGrant {
    fn from(grant: &Grant) -> Self {
        let Grant { own, graph, .. } = grant;
        let store = |token: &AccessToken| StoredToken {
            secret: token.secret.expose_secret().to_owned(),
            renew_at: token.renew_at,
            expires_at: token.expires_at,
        };
        Self {
            own: store(&own.access),
            refresh: own.refresh.as_ref().map(|t| t.expose_secret().to_owned()),
            graph: graph.as_ref().map(store),
            roles: grant.roles.clone(),
            unmet_challenge: grant.unmet_challenge.clone(),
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
            roles: stored.roles,
            unmet_challenge: stored.unmet_challenge,
        }
    }
}

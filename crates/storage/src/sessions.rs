//! The tower-sessions store. It decides expiry itself, by the server's clock and settings.

mod listing;
mod sign_outs;

use std::collections::HashMap;

use async_trait::async_trait;
use aws_lc_rs::digest::{SHA256, digest};
use dayboard_config::{Host, SessionLimits};
use dayboard_graph::UserKey;
use dayboard_model::Clock;
use serde::{Deserialize, Serialize};
use time::OffsetDateTime;
use tower_sessions::session::{Id, Record};
use tower_sessions::session_store::{self, Error};

use crate::cell::hex;
use crate::query::query;
use crate::{Cipher, Database, is_full};

/// Activity is noted at most this often, so that most requests only read.
const NOTE_ACTIVITY_EVERY_SECONDS: i64 = 5 * 60;

const FULL: &str = "the database is full";

type Data = HashMap<String, serde_json::Value>;

/// Whose session it is. There are no anonymous sessions.
#[derive(Deserialize, Serialize)]
pub struct SessionUser {
    pub tenant_id: String,
    pub object_id: String,
    pub name: String,
    pub username: String,
    pub logout_hint: Option<String>,
    #[serde(default)]
    pub roles: Vec<String>,
}

impl SessionUser {
    /// Its key in the session's data.
    pub const FIELD: &str = "user";

    pub fn key(&self) -> UserKey {
        UserKey {
            tenant_id: self.tenant_id.clone(),
            object_id: self.object_id.clone(),
        }
    }
}

/// Names a session without being its cookie.
#[derive(Clone)]
pub struct SessionKey {
    pub user: UserKey,
    pub id_hash: Vec<u8>,
}

impl SessionKey {
    pub fn new(user: UserKey, id: &Id) -> Self {
        let id_hash = hash(id);
        Self { user, id_hash }
    }
}

/// Where a session began. It gets columns of its own, to be listed and searched.
#[derive(Default, Deserialize, Serialize)]
pub struct SessionOrigin {
    pub browser: Option<String>,
    /// The ID token's `sid`.
    pub entra_session: Option<String>,
    /// Whose frame it is in. `None` for an ordinary session.
    pub host: Option<Host>,
}

impl SessionOrigin {
    /// Its key in the session's data.
    pub const FIELD: &str = "origin";
}

#[derive(Clone, Debug)]
pub struct SessionStore {
    database: Database,
    cipher: Cipher,
    clock: Clock,
    idle_seconds: i64,
    lifetime_seconds: i64,
}

impl SessionStore {
    /// The key in a loaded session's data that holds the person's cache stamp. It comes
    /// with the session so that it costs no query of its own.
    pub const STAMP_FIELD: &str = "stamp";

    pub(crate) fn new(
        database: Database,
        cipher: Cipher,
        clock: Clock,
        limits: SessionLimits,
    ) -> Self {
        Self {
            database,
            cipher,
            clock,
            idle_seconds: limits.idle.as_secs(),
            lifetime_seconds: limits.lifetime.as_secs(),
        }
    }

    pub async fn remove_expired(&self) -> sqlx::Result<()> {
        let now = self.clock.now().as_second();
        query("DELETE FROM sessions WHERE last_seen_at <= $1 OR created_at <= $2")
            .bind(now - self.idle_seconds)
            .bind(now - self.lifetime_seconds)
            .execute(&self.database.pool)
            .await
    }

    async fn note_activity(&self, id: &Id, now: i64) {
        let update = query("UPDATE sessions SET last_seen_at = $2 WHERE id_hash = $1")
            .bind(hash(id))
            .bind(now);
        // A full disk should not keep people from reading their mail.
        if let Err(error) = update.execute(&self.database.pool).await {
            tracing::warn!(%error, "cannot note a session's activity");
        }
    }

    fn seal(&self, record: &Record) -> session_store::Result<Vec<u8>> {
        self.cipher
            .seal(&["sessions", &hex(&hash(&record.id))], &record.data)
            .map_err(|error| Error::Encode(error.to_string()))
    }
}

#[async_trait]
impl session_store::SessionStore for SessionStore {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        let user = record.data.get(SessionUser::FIELD);
        let user = user
            .and_then(|user| SessionUser::deserialize(user).ok())
            .ok_or_else(|| Error::Encode("a session must belong to a person".into()))?;
        let origin = record.data.get(SessionOrigin::FIELD);
        let origin = origin.and_then(|origin| SessionOrigin::deserialize(origin).ok());
        let origin = origin.unwrap_or_default();
        query(
            "INSERT INTO sessions
             (id_hash, tenant_id, object_id, sealed, created_at, last_seen_at, browser, sid_hash)
             VALUES ($1, $2, $3, $4, $5, $5, $6, $7)",
        )
        .bind(hash(&record.id))
        .bind(user.tenant_id)
        .bind(user.object_id)
        .bind(self.seal(record)?)
        .bind(self.clock.now().as_second())
        .bind(origin.browser)
        .bind(origin.entra_session.as_deref().map(sid_hash))
        .execute(&self.database.pool)
        .await
        .map_err(backend)
    }

    /// Never inserts, so a slow request cannot bring back a session that has ended.
    async fn save(&self, record: &Record) -> session_store::Result<()> {
        query("UPDATE sessions SET sealed = $2 WHERE id_hash = $1")
            .bind(hash(&record.id))
            .bind(self.seal(record)?)
            .execute(&self.database.pool)
            .await
            .map_err(backend)
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let now = self.clock.now().as_second();
        let row: Option<(Vec<u8>, i64, i64, Option<i64>)> = query(
            "SELECT sessions.sealed, created_at, last_seen_at, stamp
             FROM sessions LEFT JOIN cache_stamps USING (tenant_id, object_id)
             WHERE id_hash = $1 AND last_seen_at > $2 AND created_at > $3",
        )
        .bind(hash(id))
        .bind(now - self.idle_seconds)
        .bind(now - self.lifetime_seconds)
        .optional(&self.database.pool)
        .await
        .map_err(backend)?;
        let Some((sealed, created_at, last_seen_at, stamp)) = row else {
            return Ok(None);
        };
        let data: Option<Data> = self.cipher.open(&["sessions", &hex(&hash(id))], &sealed);
        let Some(mut data) = data else {
            return Ok(None);
        };
        data.insert(Self::STAMP_FIELD.into(), stamp.unwrap_or_default().into());

        let is_due = now - last_seen_at > NOTE_ACTIVITY_EVERY_SECONDS.min(self.idle_seconds / 10);
        if is_due && IS_ATTENDED.try_with(|is| *is).unwrap_or(true) {
            self.note_activity(id, now).await;
        }
        let expiry_date = OffsetDateTime::from_unix_timestamp(created_at + self.lifetime_seconds)
            .map_err(|error| Error::Decode(error.to_string()))?;
        Ok(Some(Record {
            id: *id,
            data,
            expiry_date,
        }))
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        query("DELETE FROM sessions WHERE id_hash = $1")
            .bind(hash(id))
            .execute(&self.database.pool)
            .await
            .map_err(backend)
    }
}

/// Only this is stored, so a copy of the database yields no cookie.
fn hash(id: &Id) -> Vec<u8> {
    digest(&SHA256, &id.0.to_le_bytes()).as_ref().to_vec()
}

fn sid_hash(sid: &str) -> Vec<u8> {
    digest(&SHA256, sid.as_bytes()).as_ref().to_vec()
}

fn backend(error: sqlx::Error) -> Error {
    if is_full(&error) {
        Error::Backend(FULL.into())
    } else {
        Error::Backend(error.to_string())
    }
}

/// tower-sessions carries a store's error as text only.
pub fn is_full_for_sessions(error: &tower_sessions::session::Error) -> bool {
    matches!(error, tower_sessions::session::Error::Store(Error::Backend(text)) if text == FULL)
}

tokio::task_local! {
    // tower-sessions gives its store nothing of the request, so this is how it finds out.
    static IS_ATTENDED: bool;
}

/// Unless `is_attended`, a session that is loaded during `work` is not kept alive by it.
pub fn with_attendance<F: Future>(is_attended: bool, work: F) -> impl Future<Output = F::Output> {
    IS_ATTENDED.scope(is_attended, work)
}

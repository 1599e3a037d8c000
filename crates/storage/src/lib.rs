//! What outlives a restart: a database, in SQLite or PostgreSQL, and a secret key.

mod action_keys;
mod backup;
mod cell;
mod cipher;
mod connection;
mod data_dir;
mod database;
mod drafts;
mod flow_runs;
mod grants;
mod group_layers;
mod handoffs;
mod inspect;
mod layer_key;
mod layouts;
mod meeting_schemas;
mod preferences;
mod query;
mod reencrypt;
mod schema;
mod sessions;
mod templates;

use dayboard_config::Config;
use dayboard_model::Clock;

pub use self::action_keys::ActionKeyStore;
pub use self::backup::{RestoreOptions, back_up, restore};
pub use self::cipher::Cipher;
pub use self::connection::connect;
pub use self::database::{Database, Transaction, is_full};
pub use self::drafts::{DRAFTS_KEPT, Draft, DraftStore};
pub use self::flow_runs::{FlowRunStore, RunContent, Stage, StoredRun};
pub use self::grants::{Grant, GrantStore, Revision};
pub use self::group_layers::{GroupLayer, GroupLayerStore};
pub use self::handoffs::HandoffStore;
pub use self::inspect::inspect;
pub use self::layer_key::LayerKey;
pub use self::layouts::{LayoutStore, SavedLayout};
pub use self::meeting_schemas::{MOST_MEETING_SCHEMAS, MeetingSchemaStore, SchemaEntry};
pub use self::preferences::{PreferenceStore, Preferences};
use self::query::query;
pub use self::query::storable_text;
pub use self::reencrypt::{Reencrypted, reencrypt};
pub use self::schema::{TABLES, Table};
pub use self::sessions::{
    SessionKey, SessionOrigin, SessionStore, SessionUser, is_full_for_sessions, with_attendance,
};
pub use self::templates::{
    Change, Expect, Head, MOST_FILES_IN_A_LAYER, Summary, TemplateStore, VERSIONS_KEPT, Version,
    WriteError, Written,
};

#[derive(Clone)]
pub struct Storage {
    pub cipher: Cipher,
    pub sessions: SessionStore,
    pub grants: GrantStore,
    pub action_keys: ActionKeyStore,
    pub flow_runs: FlowRunStore,
    pub handoffs: HandoffStore,
    pub preferences: PreferenceStore,
    pub templates: TemplateStore,
    pub group_layers: GroupLayerStore,
    pub drafts: DraftStore,
    pub layouts: LayoutStore,
    pub meeting_schemas: MeetingSchemaStore,
    pub database: Database,
}

impl Storage {
    /// Makes whatever is missing and brings the schema up to date.
    pub async fn open(config: &Config, clock: Clock) -> anyhow::Result<Self> {
        let location = config.database();
        schema::prepare(&location).await?;
        let (database, cipher) = (Database::new(&location)?, cipher_for(config)?);
        Ok(Self {
            templates: TemplateStore::new(database.clone(), clock.clone()),
            group_layers: GroupLayerStore::new(database.clone()),
            drafts: DraftStore::new(database.clone()),
            layouts: LayoutStore::new(database.clone()),
            meeting_schemas: MeetingSchemaStore(database.clone()),
            action_keys: ActionKeyStore(database.clone()),
            flow_runs: FlowRunStore::new(database.clone(), cipher.clone()),
            handoffs: HandoffStore::new(database.clone(), cipher.clone(), clock.clone()),
            sessions: SessionStore::new(database.clone(), cipher.clone(), clock, config.sessions),
            grants: GrantStore::new(database.clone(), cipher.clone()),
            preferences: PreferenceStore::new(database.clone()),
            cipher,
            database,
        })
    }

    pub async fn check(&self) -> sqlx::Result<()> {
        let probe = query("SELECT 1 FROM sessions LIMIT 1");
        probe.execute(&self.database.pool).await
    }

    pub async fn close(&self) {
        self.database.close().await;
    }
}

fn cipher_for(config: &Config) -> anyhow::Result<Cipher> {
    let secret_key = match &config.secret_key {
        Some(key) => key.clone(),
        None => data_dir::secret_key(&config.data_dir)?,
    };
    let cipher = Cipher::new(&secret_key, &config.client_id)?;
    Ok(match &config.fallback_secret_key {
        Some(key) => cipher.falling_back_on(Cipher::new(key, &config.client_id)?),
        None => cipher,
    })
}

/// Marks a change for the caches of other instances. A counter would repeat after a restore.
fn new_stamp() -> i64 {
    uuid::Uuid::new_v4().as_u64_pair().1.cast_signed()
}

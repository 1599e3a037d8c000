use dayboard_graph::UserKey;
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use crate::Database;
use crate::query::query;

/// What a person chose on the settings page. `None` leaves the choice to Dayboard.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Preferences {
    pub time_zone: Option<String>,
    pub locale: Option<String>,
    pub theme: Option<String>,
}

impl FromRow<'_, AnyRow> for Preferences {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        Ok(Self {
            time_zone: row.try_get("time_zone")?,
            locale: row.try_get("locale")?,
            theme: row.try_get("theme")?,
        })
    }
}

#[derive(Clone)]
pub struct PreferenceStore(Database);

impl PreferenceStore {
    pub(crate) fn new(database: Database) -> Self {
        Self(database)
    }

    pub async fn load(&self, user: &UserKey) -> sqlx::Result<Preferences> {
        query(
            "SELECT time_zone, locale, theme FROM preferences
             WHERE tenant_id = $1 AND object_id = $2",
        )
        .bind_user(user)
        .optional(&self.0.pool)
        .await
        .map(Option::unwrap_or_default)
    }

    /// Leaves the rest as it is, even if that is being changed just now.
    pub async fn save_theme(&self, user: &UserKey, theme: Option<&str>) -> sqlx::Result<()> {
        query(
            "INSERT INTO preferences (tenant_id, object_id, theme) VALUES ($1, $2, $3)
             ON CONFLICT (tenant_id, object_id) DO UPDATE SET theme = $3",
        )
        .bind_user(user)
        .bind(theme)
        .execute(&self.0.pool)
        .await
    }

    pub async fn save(&self, user: &UserKey, preferences: &Preferences) -> sqlx::Result<()> {
        query(
            "INSERT INTO preferences (tenant_id, object_id, time_zone, locale, theme)
             VALUES ($1, $2, $3, $4, $5)
             ON CONFLICT (tenant_id, object_id)
             DO UPDATE SET time_zone = $3, locale = $4, theme = $5",
        )
        .bind_user(user)
        .bind(preferences.time_zone.as_deref())
        .bind(preferences.locale.as_deref())
        .bind(preferences.theme.as_deref())
        .execute(&self.0.pool)
        .await
    }
}

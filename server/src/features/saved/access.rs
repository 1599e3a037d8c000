//! What one person may do with each layer.

use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

use axum::extract::{FromRef, FromRequestParts};
use axum::http::request::Parts;
use axum::response::Response;
use dayboard_app::Layer;
use dayboard_graph::Meter;
use dayboard_storage::LayerKey;

use super::{SavedState, TemplateError};
use crate::auth::{AuthState, Membership, SignedIn};

/// Lasts for one request. Graph is asked about groups at most once, and only if they matter.
#[derive(Clone)]
pub struct Access {
    pub user: SignedIn,
    pub meter: Meter,
    app: SavedState,
    membership: Arc<OnceLock<Membership>>,
}

impl<S: Send + Sync> FromRequestParts<S> for Access
where
    AuthState: FromRef<S>,
    SavedState: FromRef<S>,
{
    type Rejection = Response;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Response> {
        let user = SignedIn::from_request_parts(parts, state).await?;
        Ok(Self::of(&SavedState::from_ref(state), &user))
    }
}

impl Access {
    pub fn of(app: &SavedState, user: &SignedIn) -> Self {
        Self {
            user: user.clone(),
            meter: app.graph.meter(&user.key),
            app: app.clone(),
            membership: Arc::default(),
        }
    }

    /// For deciding what a page offers. [`Self::authorise`] waits longer for Graph.
    pub async fn is_admin(&self) -> bool {
        match self.admin_without_groups() {
            Some(is_admin) => is_admin,
            None => self.holds_admin_group(&*self.membership().in_time_for_a_page().await),
        }
    }

    /// The groups with a layer that the person is in, strongest first.
    pub async fn groups(&self) -> Vec<String> {
        let layers = self
            .app
            .storage
            .group_layers
            .list(&self.user.key.tenant_id)
            .await;
        let layers = layers.unwrap_or_else(|error| {
            tracing::error!(%error, "cannot read the group layers, so none apply");
            Vec::new()
        });
        let mut ids = Vec::new();
        for group in layers {
            if self.is_in(&group.id).await {
                ids.push(group.id);
            }
        }
        ids
    }

    /// The key to a layer that the person may open and change.
    pub async fn authorise(&self, layer: &Layer) -> Result<LayerKey, TemplateError> {
        if *layer == Layer::Personal {
            let is_on = self.app.config.personal_templates;
            return is_on
                .then(|| self.key(layer))
                .ok_or(TemplateError::PersonalOff);
        }
        let is_admin = match self.admin_without_groups() {
            Some(is_admin) => is_admin,
            None => self.holds_admin_group(&*self.membership().however_late().await),
        };
        is_admin
            .then(|| self.key(layer))
            .ok_or(TemplateError::NotAdmin)
    }

    /// The layers that apply to the person, strongest first. These keys are for reading.
    pub async fn own_layers(&self) -> Vec<LayerKey> {
        let is_personal_on = self.app.config.personal_templates;
        let groups = self.groups().await.into_iter().map(Layer::Group);
        let personal = is_personal_on.then_some(Layer::Personal).into_iter();
        let layers = personal.chain(groups).chain([Layer::Organisation]);
        layers.map(|layer| self.key(&layer)).collect()
    }

    pub(super) async fn applies(&self, layer: &Layer) -> bool {
        match layer {
            Layer::Personal => self.app.config.personal_templates,
            Layer::Group(id) => self.is_in(id).await,
            Layer::Organisation => true,
        }
    }

    #[expect(clippy::disallowed_methods, reason = "the one place that makes keys")]
    pub(super) fn key(&self, layer: &Layer) -> LayerKey {
        LayerKey::new(&self.user.key, layer)
    }

    /// `None` if the answer depends on the person's groups.
    fn admin_without_groups(&self) -> Option<bool> {
        let config = &self.app.config;
        if self.user.roles.contains(&config.admin_role) {
            return Some(true);
        }
        config.admin_groups.is_empty().then_some(false)
    }

    fn holds_admin_group(&self, groups: &HashSet<String>) -> bool {
        let admin_groups = &self.app.config.admin_groups;
        admin_groups.iter().any(|id| groups.contains(id))
    }

    async fn is_in(&self, group_id: &str) -> bool {
        let groups = self.membership().in_time_for_a_page().await;
        groups.contains(group_id)
    }

    fn membership(&self) -> &Membership {
        self.membership
            .get_or_init(|| Membership::look_up(&self.app.graph, &self.user))
    }
}

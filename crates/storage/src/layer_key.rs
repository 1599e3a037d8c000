use dayboard_graph::UserKey;
use dayboard_model::Layer;

/// Names a layer in the stores. A personal one always names the person it was made for, so no
/// request can spell someone else's.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct LayerKey {
    tenant_id: String,
    layer: Layer,
    column: String,
}

impl LayerKey {
    /// Checks no permission. `clippy.toml` leaves it to the server's `Access`, which does.
    pub fn new(user: &UserKey, layer: &Layer) -> Self {
        Self {
            tenant_id: user.tenant_id.clone(),
            layer: layer.clone(),
            column: match layer {
                Layer::Personal => format!("personal:{}", user.object_id),
                shared => shared.to_string(),
            },
        }
    }

    pub fn layer(&self) -> &Layer {
        &self.layer
    }

    pub fn tenant_id(&self) -> &str {
        &self.tenant_id
    }

    /// `personal:{object id}`, `group:{id}` or `organisation`.
    pub fn as_column(&self) -> String {
        self.column.clone()
    }
}

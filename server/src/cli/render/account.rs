use std::any::Any;
use std::sync::Arc;

use async_trait::async_trait;
use dayboard_app::Viewer;
use dayboard_graph::{Graph, GraphOptions, Loader, TokenError, TokenSource, UserKey};
use secrecy::SecretString;
use url::Url;

/// Someone to render a page for, and the local Graph that knows them.
pub struct Account {
    pub viewer: Viewer,
    pub graph_url: Url,
    pub token: SecretString,
    /// Dropping it stops that Graph.
    pub _server: Box<dyn Any + Send + Sync>,
}

impl Account {
    pub fn loader(&self) -> anyhow::Result<Loader> {
        let graph = Graph::new(self.graph_url.clone(), GraphOptions::default())?;
        let user = UserKey {
            tenant_id: String::new(),
            object_id: self.viewer.id.clone(),
        };
        Ok(graph.loader(&user, Arc::new(OneToken(self.token.clone()))))
    }
}

/// One page is done long before a token needs renewing.
struct OneToken(SecretString);

#[async_trait]
impl TokenSource for OneToken {
    async fn access_token(&self) -> Result<SecretString, TokenError> {
        Ok(self.0.clone())
    }

    async fn discard(&self, _: &SecretString, _: Option<&str>) {}
}

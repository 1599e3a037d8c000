//! The few settings that a terminal needs to get tokens.

use std::env;
use std::path::PathBuf;

use dayboard_entra::{Credential, Registration};
use url::Url;

use crate::reader::Reader;
use crate::setting::{CLIENT_ID, TENANT_ID, TOKEN_CACHE};
use crate::{ConfigError, Sources, cloud, credential, parse};

/// What the app registration lists for terminals. Entra ignores the port of `localhost`.
pub const LOOPBACK_REDIRECT_URI: &str = "http://localhost";

#[derive(Clone, Debug)]
pub struct ClientConfig {
    pub tenant: String,
    pub client_id: String,
    pub credential: Credential,
    pub authority_host: Url,
    pub graph_url: Url,
    /// `None` if it is not set and there is no home folder.
    pub token_cache: Option<PathBuf>,
}

impl ClientConfig {
    /// Leaves any credential unread: Entra refuses one from a public client.
    pub fn load_public(sources: &Sources) -> Result<Self, ConfigError> {
        Reader::load(sources, Self::read)
    }

    pub fn load_confidential(sources: &Sources) -> Result<Self, ConfigError> {
        Reader::load(sources, |reader| {
            let (public, credential) = (Self::read(reader), credential::read(reader));
            Some(Self {
                credential: credential?,
                ..public?
            })
        })
    }

    fn read(reader: &mut Reader) -> Option<Self> {
        let tenant = reader.required(TENANT_ID, parse::tenant);
        let client_id = reader.required(CLIENT_ID, parse::guid);
        let (authority_host, graph_url) = cloud::read(reader)?;
        Some(Self {
            tenant: tenant?,
            client_id: client_id?,
            credential: Credential::None,
            authority_host,
            graph_url,
            token_cache: reader.path(TOKEN_CACHE).or_else(usual_token_cache),
        })
    }

    pub fn registration(&self, redirect_uri: Url) -> Registration {
        Registration {
            authority_host: self.authority_host.clone(),
            tenant: self.tenant.clone(),
            client_id: self.client_id.clone(),
            credential: self.credential.clone(),
            redirect_uri,
        }
    }

    pub fn graph_scope(&self, name: &str) -> String {
        format!("{}/{name}", self.graph_url.origin().ascii_serialization())
    }
}

fn usual_token_cache() -> Option<PathBuf> {
    let folder = |name| Some(PathBuf::from(env::var_os(name)?)).filter(|path| path.is_absolute());
    let state = folder("XDG_STATE_HOME")
        .or_else(|| folder("LOCALAPPDATA").filter(|_| cfg!(windows)))
        .or_else(|| Some(folder("HOME")?.join(".local/state")))?;
    Some(state.join("dayboard").join("tokens.json"))
}

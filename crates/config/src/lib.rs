//! Settings. Flags beat the environment, which beats `.env`, which beats `dayboard.toml`.

mod client;
mod cloud;
mod credential;
mod database;
mod embed;
mod env_file;
mod error;
mod file;
pub mod flows;
mod http;
mod log_format;
pub mod parse;
mod proxies;
mod reader;
pub mod setting;
mod sources;
mod spelling;
mod tenants;
#[cfg(test)]
mod tests;
pub mod text_file;
mod tls;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::Arc;

use dayboard_entra::Credential;
use dayboard_model::{Feature, Features};
use dayboard_template::AllowedPaths;
use jiff::SignedDuration;
use secrecy::SecretString;
use url::Url;

pub use self::client::{ClientConfig, LOOPBACK_REDIRECT_URI};
pub use self::cloud::{CLOUDS, Cloud};
pub use self::database::{DATABASE_FILE, Location};
pub use self::embed::{EmbedConfig, FURTHER_OFFICE_ANCESTORS, Host, TEAMS_ANCESTORS};
pub use self::error::ConfigError;
pub use self::file::{fix_for_toml_at, offset_of_key};
pub use self::flows::FlowsConfig;
pub use self::http::{DEFAULT_ADDRESS_RATE_LIMIT, DEFAULT_USER_RATE_LIMIT, HttpConfig, LIMITS};
pub use self::log_format::LogFormat;
pub use self::proxies::TrustedProxies;
use self::reader::Reader;
use self::setting::*;
pub use self::sources::Sources;
pub use self::tls::{TlsError, TlsFiles, TlsIdentity};

pub const MIN_SECRET_KEY_LENGTH: usize = 32;
pub const DEFAULT_LISTEN: &str = "127.0.0.1:3000";
pub const DEFAULT_GRAPH_SCOPES: &str = "User.Read User.ReadBasic.All User.Read.All Presence.Read.All \
    People.Read People.Read.All Mail.Read Calendars.Read MailboxSettings.Read GroupMember.Read.All";

#[derive(Clone, Debug)]
pub struct Config {
    /// A GUID, a domain or `organizations`, in lower case.
    pub tenant: String,
    /// The GUIDs of the tenants that `organizations` stands for. Empty for a single tenant.
    pub allowed_tenants: Vec<String>,
    /// If either list has entries, only people with one of these app roles or groups get in.
    pub allowed_roles: Vec<String>,
    pub allowed_groups: Vec<String>,
    pub client_id: String,
    pub credential: Credential,
    pub authority_host: Url,
    pub graph_url: Url,
    /// What sign-in asks consent for, with the features' scopes.
    pub graph_scopes: Vec<String>,
    pub features: Features,
    /// For one round trip.
    pub graph_timeout: std::time::Duration,
    pub cache_bytes: u64,
    /// Redirect URIs, cookies and origin checks follow this, never a request's headers.
    pub public_url: Url,
    pub listen: SocketAddr,
    pub http: HttpConfig,
    pub data_dir: PathBuf,
    /// `None` means SQLite in the data folder.
    pub database_url: Option<SecretString>,
    pub site: Option<PathBuf>,
    /// `None` means the key in the data folder.
    pub secret_key: Option<SecretString>,
    /// Decrypts too, while the secret key is being changed.
    pub fallback_secret_key: Option<SecretString>,
    pub sessions: SessionLimits,
    /// The apps whose bearer tokens may start a session. Empty for any.
    pub session_clients: Vec<String>,
    /// Whether to opt in to continuous access evaluation, by `cp1`.
    pub continuous_access: bool,
    /// An admin has this app role, or is in one of `admin_groups`, by nesting too.
    pub admin_role: String,
    pub admin_groups: Vec<String>,
    pub personal_templates: bool,
    /// What `mgt-get` may read in a saved template.
    pub allowed_paths: Arc<AllowedPaths>,
    /// Whose pages may call the API with a bearer token, as browsers write them in `Origin`.
    pub cors_origins: Vec<String>,
    pub embed: EmbedConfig,
    pub flows: FlowsConfig,
    /// Where the custom connector's sign-in returns to. Only the manifests use it.
    pub connector_redirect_url: Option<Url>,
    /// Marks every page as a demo, and shows the gallery unless there is a site.
    pub demo: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct SessionLimits {
    pub idle: SignedDuration,
    pub lifetime: SignedDuration,
}

impl Config {
    pub fn load(sources: &Sources) -> Result<Self, ConfigError> {
        Reader::load(sources, |reader| Self::read(reader, credential::read))
    }

    /// For what describes the app without acting as it.
    pub fn load_without_credential(sources: &Sources) -> Result<Self, ConfigError> {
        Reader::load(sources, |reader| {
            Self::read(reader, |_| Some(Credential::None))
        })
    }

    /// As [`Self::load`], except that a site may be named with no tenant at all, which gives
    /// `None`. Whatever else is set must still be right.
    pub fn load_unless_site_alone(sources: &Sources) -> Result<Option<Self>, ConfigError> {
        let mut reader = Reader::new(sources);
        let tenant_settings = [&[TENANT_ID, CLIENT_ID][..], &credential::SETTINGS].concat();
        if !reader.is_given(SITE) || tenant_settings.iter().any(|one| reader.is_given(one)) {
            return Self::load(sources).map(Some);
        }
        reader.requires_nothing = true;
        Self::read(&mut reader, credential::read);
        reader.problems.or(None)
    }

    /// The site folder alone, for what needs no tenant.
    pub fn site_folder(sources: &Sources) -> (Option<PathBuf>, ConfigError) {
        let mut reader = Reader::new(sources);
        (reader.folder(SITE), reader.problems)
    }

    /// Reads every setting before giving up on any, so that all problems are reported.
    fn read(
        reader: &mut Reader,
        read_credential: fn(&mut Reader) -> Option<Credential>,
    ) -> Option<Self> {
        let tenant = reader.required(TENANT_ID, parse::tenant);
        let allowed_tenants = tenants::allowed(reader, tenant.as_deref());
        let allowed_roles = reader.optional(ALLOWED_ROLES, parse::roles);
        let allowed_groups = reader.optional(ALLOWED_GROUPS, parse::some_guids);
        let client_id = reader.required(CLIENT_ID, parse::guid);
        let credential = read_credential(reader);
        let public_url = reader.required(PUBLIC_URL, parse::origin);
        let origins = cloud::read(reader);
        let graph_scopes = reader.or_default(GRAPH_SCOPES, parse::scopes);
        let features = reader.optional(FEATURES, Features::parse);
        let features = features.unwrap_or_default();
        let graph_timeout = reader.or_default(GRAPH_TIMEOUT, parse::graph_timeout);
        let cache_bytes = reader.or_default(CACHE_SIZE, parse::size);
        let listen = reader.or_default(LISTEN, parse::socket_address);
        let http = http::read(reader, public_url.as_ref(), listen);
        let data_dir = database::data_dir(reader);
        let database_url = database::url_for_serving(reader);
        let site = reader.folder(SITE);
        let secret_key = reader.secret(SECRET_KEY, SECRET_KEY_FILE, parse::secret_key);
        let fallback_secret_key = reader.secret(
            FALLBACK_SECRET_KEY,
            FALLBACK_SECRET_KEY_FILE,
            parse::secret_key,
        );
        let idle = reader.or_default(SESSION_IDLE, parse::session_duration);
        let lifetime = reader.or_default(SESSION_LIFETIME, parse::session_duration);
        let session_clients = reader.optional(SESSION_CLIENTS, parse::some_guids);
        let continuous_access = reader.or_default(CONTINUOUS_ACCESS, parse::switch);
        let admin_role = reader.or_default(ADMIN_ROLE, parse::role);
        let admin_groups = reader.optional(ADMIN_GROUPS, parse::guids);
        let cors_origins = reader.optional(CORS_ORIGINS, parse::origins);
        let embed = embed::read(reader, public_url.as_ref());
        let connector_redirect_url = reader.optional(CONNECTOR_REDIRECT_URL, parse::redirect_url);
        let flows = flows::read(reader);
        let personal_templates = reader.or_default(PERSONAL_TEMPLATES, parse::switch);
        let allowed_paths = reader.or_default(ALLOWED_PATHS, AllowedPaths::parse);

        let (authority_host, graph_url) = origins?;
        Some(Self {
            tenant: tenant?,
            allowed_tenants,
            allowed_roles: allowed_roles.unwrap_or_default(),
            allowed_groups: allowed_groups.unwrap_or_default(),
            client_id: client_id?,
            credential: credential?,
            authority_host,
            graph_url,
            graph_scopes: with_scopes_of(features, graph_scopes?),
            features,
            graph_timeout: graph_timeout?,
            cache_bytes: cache_bytes?,
            public_url: public_url?,
            listen: listen?,
            http: http?,
            data_dir,
            database_url,
            site,
            secret_key,
            fallback_secret_key,
            sessions: SessionLimits {
                idle: idle?,
                lifetime: lifetime?,
            },
            session_clients: session_clients.unwrap_or_default(),
            continuous_access: continuous_access?,
            admin_role: admin_role?,
            admin_groups: admin_groups.unwrap_or_default(),
            personal_templates: personal_templates?,
            allowed_paths: Arc::new(allowed_paths?),
            cors_origins: cors_origins.unwrap_or_default(),
            embed: embed?,
            flows: flows?,
            connector_redirect_url,
            demo: false,
        })
    }

    /// The Graph permission, feature or `flow:NAME` that a link asks for, if it is configured.
    /// Otherwise a link could have people grant what the operator chose to leave out.
    pub fn askable(&self, name: &str) -> Option<String> {
        let mut scopes = self.graph_scopes.iter();
        let of_graph = scopes.find(|one| one.eq_ignore_ascii_case(name)).cloned();
        let of_graph = of_graph.or_else(|| self.feature_named(name).map(|_| name.to_owned()));
        of_graph.or_else(|| self.flows.permissions_named(name).map(|_| name.to_owned()))
    }

    /// The scopes that an [askable](Self::askable) name stands for.
    pub fn permissions_named(&self, name: &str) -> Vec<String> {
        if let Some(feature) = self.feature_named(name) {
            return feature.scopes().iter().map(ToString::to_string).collect();
        }
        let of_flow = self.flows.permissions_named(name);
        of_flow.unwrap_or_else(|| vec![name.to_owned()])
    }

    fn feature_named(&self, name: &str) -> Option<Feature> {
        self.features.iter().find(|feature| feature.name() == name)
    }

    /// Whatever has been granted. Naming scopes would fail whole if one lacked consent.
    pub fn default_graph_scope(&self) -> String {
        format!("{}/.default", self.graph_url.origin().ascii_serialization())
    }

    pub fn is_https(&self) -> bool {
        self.public_url.scheme() == "https"
    }

    /// The public URL as browsers write it in `Origin`, with no trailing slash.
    pub fn public_origin(&self) -> String {
        self.public_url.origin().ascii_serialization()
    }

    pub fn public_address(&self, path: &str) -> Url {
        let mut url = self.public_url.clone();
        url.set_path(path);
        url
    }
}

fn with_scopes_of(features: Features, mut scopes: Vec<String>) -> Vec<String> {
    for scope in features.scopes() {
        if !scopes.iter().any(|one| one.eq_ignore_ascii_case(scope)) {
            scopes.push(scope.to_owned());
        }
    }
    scopes
}

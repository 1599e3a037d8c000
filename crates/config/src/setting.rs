//! The list of settings. `docs/reference/settings.md` is generated from it.

use dayboard_template::DEFAULT_ALLOWED_PATHS;

use self::DefaultValue::{Described, Required, Text, Unset};
use crate::database::DEFAULT_DATA_DIR;
use crate::http::{DEFAULT_ADDRESS_RATE_LIMIT, DEFAULT_USER_RATE_LIMIT};
use crate::{DEFAULT_GRAPH_SCOPES, DEFAULT_LISTEN};

#[derive(Debug, PartialEq, Eq)]
pub struct Setting {
    /// Its name in `dayboard.toml`.
    pub key: &'static str,
    pub variable: &'static str,
    pub default: DefaultValue,
    /// What to do when it is missing or wrong.
    pub fix: &'static str,
    /// Its section of the reference.
    pub group: &'static str,
    /// The lines of its doc comment, in Markdown.
    pub description: &'static [&'static str],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefaultValue {
    Required,
    Unset,
    /// Parsed as if the operator had written it.
    Text(&'static str),
    /// Worked out where the setting is read. This says how, for the reference.
    Described(&'static str),
}

macro_rules! settings {
    ($($group:literal {$(
        $(#[doc = $description:literal])+
        $name:ident: $key:literal, $variable:literal, $default:expr, $fix:literal;
    )+})+) => {
        $($(pub const $name: &Setting = &Setting {
            key: $key,
            variable: $variable,
            default: $default,
            fix: $fix,
            group: $group,
            description: &[$($description),+],
        };)+)+
        pub const ALL: &[&Setting] = &[$($($name,)+)+];
    };
}

settings! {
    "Tenant and app" {
        /// The tenant's GUID or one of its domains. Use `organizations` with `allowed_tenants` to
        /// serve several; `common` is read as that.
        TENANT_ID: "tenant_id", "AZURE_TENANT_ID", Required,
            "Use the Directory (tenant) ID on the app registration's Overview page, or one of \
             the tenant's domains.";
        /// The app registration's GUID.
        CLIENT_ID: "client_id", "AZURE_CLIENT_ID", Required,
            "Use the Application (client) ID on the app registration's Overview page.";
        /// The value of a client secret. The app needs one credential: a secret, a certificate or a
        /// federated token. If several are set, the one from the strongest source is used. Two in
        /// the same source are an error.
        CLIENT_SECRET: "client_secret", "AZURE_CLIENT_SECRET", Unset,
            "Use a secret's Value (not its ID) from the app registration's Certificates & \
             secrets page, or name a file in AZURE_CLIENT_SECRET_FILE, \
             AZURE_CLIENT_CERTIFICATE_PATH or AZURE_FEDERATED_TOKEN_FILE.";
        /// A file that holds the client secret. It is read at start.
        CLIENT_SECRET_FILE: "client_secret_file", "AZURE_CLIENT_SECRET_FILE", Unset,
            "Name a readable file that holds only the client secret.";
        /// A PEM file with an unencrypted RSA key and its certificate, in any order. The key may be
        /// PKCS#8 or PKCS#1, of 2048 to 8192 bits. The file is read at start, and assertions are
        /// signed with PS256. To make one, run this and upload `app.crt` to the registration:
        ///
        /// ```sh
        /// umask 077
        /// openssl req -x509 -newkey rsa:2048 -nodes -days 365 -subj /CN=dayboard \
        ///   -keyout app.pem -out app.crt
        /// cat app.crt >> app.pem
        /// ```
        ///
        /// Convert a PFX file with `openssl pkcs12 -in app.pfx -out app.pem -nodes`.
        CLIENT_CERTIFICATE_PATH: "client_certificate_path", "AZURE_CLIENT_CERTIFICATE_PATH", Unset,
            "Name a PEM file that holds an unencrypted RSA key and its certificate.";
        /// A file that holds one JWT with the audience `api://AzureADTokenExchange`, as Kubernetes
        /// workload identity provides. Add its issuer and subject to the registration. The file
        /// must exist at start, and is read for every token request.
        FEDERATED_TOKEN_FILE: "federated_token_file", "AZURE_FEDERATED_TOKEN_FILE", Unset,
            "Name the file in which your platform keeps the workload's token.";
        /// The Microsoft cloud, which sets the addresses of sign-in, Graph and Power Automate.
        CLOUD: "cloud", "DAYBOARD_CLOUD", Described("`global`"),
            "Use global, gcc, gcc-high, dod or china.";
        /// The origin of the sign-in service. If `cloud` is not set, Graph follows the first cloud
        /// with this host. It must be https, except on loopback.
        AUTHORITY_HOST: "authority_host", "AZURE_AUTHORITY_HOST", Described("the cloud's"),
            "Use your cloud's sign-in origin, such as https://login.microsoftonline.us, or \
             remove it for the global cloud.";
        /// The file in which `dayboard login` keeps tokens. The server does not use it. The state
        /// folder is `$XDG_STATE_HOME`, or `%LOCALAPPDATA%` on Windows, or else `~/.local/state`.
        TOKEN_CACHE: "token_cache", "DAYBOARD_TOKEN_CACHE",
            Described("`dayboard/tokens.json` in your state folder"),
            "Name a file, in a folder of your own, for `dayboard login` to keep tokens in.";
    }

    "Who gets in" {
        /// The GUIDs of the tenants that may sign in. Required if `tenant_id` is `organizations`,
        /// and refused otherwise. Nothing is stored about people from other tenants.
        ALLOWED_TENANTS: "allowed_tenants", "DAYBOARD_ALLOWED_TENANTS", Unset,
            "List tenants by their Directory (tenant) ID, with AZURE_TENANT_ID set to \
             organizations.";
        /// Admits only people with one of these app roles. Case matters.
        ALLOWED_ROLES: "allowed_roles", "DAYBOARD_ALLOWED_ROLES", Unset,
            "List app roles by their Value, such as \"Dayboard.User Dayboard.Admin\", or remove \
             it.";
        /// Admits only members of these groups, by object ID. If `allowed_roles` is set too, either
        /// is enough.
        ALLOWED_GROUPS: "allowed_groups", "DAYBOARD_ALLOWED_GROUPS", Unset,
            "List groups by the Object ID on their Overview page, or remove it.";
        /// The value of the app role that makes someone an admin. Case matters.
        ADMIN_ROLE: "admin_role", "DAYBOARD_ADMIN_ROLE", Text("Dayboard.Admin"),
            "Use the Value (not the display name) of one role on the app registration's App \
             roles page, such as Dayboard.Admin.";
        /// The object IDs of groups whose members are admins too. Nested groups count, and the
        /// token needs no `groups` claim.
        ADMIN_GROUPS: "admin_groups", "DAYBOARD_ADMIN_GROUPS", Unset,
            "List groups by the Object ID on their Overview page, separated by spaces or \
             commas.";
        /// A session ends after this long without a request.
        SESSION_IDLE: "session_idle", "DAYBOARD_SESSION_IDLE", Text("24h"),
            "Use a number and a unit, such as 30m, 24h or 7d.";
        /// A session ends this long after sign-in, used or not. At most `90d`.
        SESSION_LIFETIME: "session_lifetime", "DAYBOARD_SESSION_LIFETIME", Text("7d"),
            "Use a number and a unit, such as 30m, 24h or 7d.";
        /// The client IDs of the apps whose bearer tokens may start a session. For single sign-on
        /// in a host, list those that `dayboard manifest entra` pre-authorises for it. Other apps
        /// can still call the rest of the API.
        SESSION_CLIENTS: "session_clients", "DAYBOARD_SESSION_CLIENTS", Described("any app"),
            "List apps by their Application (client) ID, or remove it to admit any.";
        /// Opts in to continuous access evaluation, by the client capability `cp1`. Graph's tokens
        /// may then last 28 hours, and Graph challenges one that was revoked. With `off` they last
        /// 60 to 90 minutes, and a revocation is noticed only at the next renewal.
        CONTINUOUS_ACCESS: "continuous_access", "DAYBOARD_CONTINUOUS_ACCESS", Text("on"),
            "Use on or off.";
    }

    "Graph and content" {
        /// The origin of Graph, without `/v1.0`. It must be https, except on loopback.
        GRAPH_URL: "graph_url", "DAYBOARD_GRAPH_URL", Described("the cloud's"),
            "Use your cloud's Graph origin, such as https://graph.microsoft.us, or remove it for \
             the global cloud.";
        /// The delegated permissions that sign-in asks for, and all that a card may ask for. It
        /// must include `User.Read`. Removing one here does not revoke it; do that in Entra.
        ///
        /// | Permission | Used for |
        /// |---|---|
        /// | `User.Read` | The person's own profile and photo |
        /// | `User.ReadBasic.All` | Colleagues' names and photos, people search |
        /// | `User.Read.All` | Full profiles, managers and reports |
        /// | `Presence.Read.All` | Presence |
        /// | `People.Read` | The people you work with |
        /// | `People.Read.All` | The people a colleague works with |
        /// | `Mail.Read` | Mail |
        /// | `Calendars.Read` | The agenda |
        /// | `MailboxSettings.Read` | The mailbox's time zone |
        /// | `GroupMember.Read.All` | Groups and their members |
        GRAPH_SCOPES: "graph_scopes", "DAYBOARD_GRAPH_SCOPES", Text(DEFAULT_GRAPH_SCOPES),
            "List delegated Graph permissions by name, such as \"User.Read Calendars.Read\".";
        /// The features to turn on. Their permissions are added to `graph_scopes`. While a feature
        /// is off, its components say so and its routes answer 403. `Mail.ReadWrite` and
        /// `Calendars.ReadWrite` allow much more than Dayboard does with them, but Graph has
        /// nothing narrower.
        FEATURES: "features", "DAYBOARD_FEATURES", Described("none, but all in the demo"),
            "List some of files, file-upload, sharepoint, tasks, task-editing, channels, \
             taxonomy, meeting-replies, mark-read, send-mail and chat, or remove it for none.";
        /// How long one round trip to Graph may take, from `100ms` to `30s`. A card that has last
        /// data waits less.
        GRAPH_TIMEOUT: "graph_timeout", "DAYBOARD_GRAPH_TIMEOUT", Text("15s"),
            "Use a number and a unit, such as 15s or 500ms.";
        /// The memory for Graph's replies on each instance, from `1MB` to `64GB`. When it is full,
        /// the person who has been away longest loses their replies.
        CACHE_SIZE: "cache_size", "DAYBOARD_CACHE_SIZE", Text("128MB"),
            "Use a whole number and MB or GB, such as 128MB.";
        /// The site folder, with your own pages, templates and styles. It must exist.
        SITE: "site", "DAYBOARD_SITE", Unset,
            "Name the folder that holds pages/ and templates/; `dayboard init DIR` makes one.";
        /// With `off`, personal templates and home layouts neither apply nor can be changed. They
        /// stay stored.
        PERSONAL_TEMPLATES: "personal_templates", "DAYBOARD_PERSONAL_TEMPLATES", Text("on"),
            "Use on or off.";
        /// The Graph paths that saved templates may read. Your list replaces the default, and `[]`
        /// in the file allows none. A pattern has no host, version or query. `*` is one segment,
        /// and a final `**` is the rest. Add `/search/query` to allow searches.
        ///
        /// If you narrow the list, a saved file that reads outside it stops applying, and the log
        /// says which. It can still be opened and fixed.
        ALLOWED_PATHS: "allowed_paths", "DAYBOARD_ALLOWED_PATHS", Text(DEFAULT_ALLOWED_PATHS),
            "List Graph paths separated by spaces, such as \"/me /users/* /me/events/**\".";
    }

    "Network" {
        /// The address that people open, without a path. Redirect URIs, cookies and origin checks
        /// follow it. It must be https, except on loopback. Entra accepts plain http only for
        /// `localhost`.
        PUBLIC_URL: "public_url", "DAYBOARD_PUBLIC_URL", Required,
            "Use the address people open, such as https://day.example.com or \
             http://localhost:3000.";
        /// Where to accept connections.
        LISTEN: "listen", "DAYBOARD_LISTEN", Text(DEFAULT_LISTEN),
            "Use an IP address and a port, such as 127.0.0.1:3000 or 0.0.0.0:8080.";
        /// A PEM chain, with the server's certificate first. With this and the key, `listen` speaks
        /// only TLS 1.2 and 1.3, with HTTP/2 and HTTP/1.1, and `public_url` must be https.
        ///
        /// Both files are read every 2 seconds. While they are unreadable or do not match, the last
        /// good pair stays and the log says why. A certificate that has expired or names another
        /// host gets only a warning, since a proxy in front may accept it.
        TLS_CERTIFICATE_PATH: "tls_certificate_path", "DAYBOARD_TLS_CERTIFICATE_PATH", Unset,
            "Name a PEM file that holds the server's certificate and then its intermediates, \
             such as fullchain.pem.";
        /// The certificate's unencrypted RSA, ECDSA or Ed25519 key, as PEM. One file may hold both.
        TLS_KEY_PATH: "tls_key_path", "DAYBOARD_TLS_KEY_PATH", Unset,
            "Name a PEM file that holds the TLS certificate's unencrypted key, such as \
             privkey.pem.";
        /// The addresses or CIDR ranges of your proxies. A `/0` range is refused, since clients
        /// could then choose their own address.
        ///
        /// For a connection from one of these, the client's address is the rightmost entry of
        /// `X-Forwarded-For` that is not such a proxy. An entry may have a port, and reading stops
        /// at one that is not an address. The address is used only for `address_rate_limit`.
        ///
        /// Such a proxy can also supply `X-Request-Id`, as a GUID or 32 hexadecimal digits.
        TRUSTED_PROXIES: "trusted_proxies", "DAYBOARD_TRUSTED_PROXIES", Unset,
            "List your reverse proxies by address or range, such as \"127.0.0.1 10.0.0.0/24\".";
    }

    "Limits" {
        /// Requests a minute for each person, or `off`. A minute's allowance can be used at once,
        /// and grows back evenly. Photos and the site's assets and page scripts get ten times as
        /// many, counted apart. Signing out works past the limit, but loading the settings page
        /// does not.
        USER_RATE_LIMIT: "user_rate_limit", "DAYBOARD_USER_RATE_LIMIT",
            Text(DEFAULT_USER_RATE_LIMIT),
            "Use a number of requests a minute, such as 1200, or off.";
        /// Requests a minute for each address, or `off`. It counts sign-ins, requests without a
        /// valid session or token, and requests for no route. A sign-in takes three requests, so by
        /// default 4,000 people behind one address can sign in together. An IPv6 /64 is one
        /// address. Each rate limit remembers its 50,000 most recent callers.
        ADDRESS_RATE_LIMIT: "address_rate_limit", "DAYBOARD_ADDRESS_RATE_LIMIT",
            Text(DEFAULT_ADDRESS_RATE_LIMIT),
            "Use a number of requests a minute, such as 12000, or off.";
        /// How many pages and cards may be rendering for one person at once. A page counts until it
        /// has been sent. Three times as many wait, and the rest get 429. `off` also lets one
        /// person compute on several threads.
        RENDERS_PER_USER: "renders_per_user", "DAYBOARD_RENDERS_PER_USER", Text("16"),
            "Use a number of pages at once, such as 16, or off.";
        /// How many requests may be under way at once, or `off`. The rest get 503. A page counts
        /// until its last card is sent. Health checks and Dayboard's own assets are never refused.
        MAX_REQUESTS: "max_requests", "DAYBOARD_MAX_REQUESTS", Text("2048"),
            "Use a number of requests at once, such as 2048, or off.";
        /// The memory that one request may hold, in `MB` or `GB`. Past it, a card says that it was
        /// stopped, and the API answers 400.
        REQUEST_MEMORY: "request_memory", "DAYBOARD_REQUEST_MEMORY", Text("96MB"),
            "Use a whole number and MB or GB, such as 96MB.";
        /// The memory that all requests under way may hold, and no less than `request_memory`. Past
        /// it, a heavy card says that Dayboard is busy, and the page asks again. Other heavy
        /// requests get 503.
        TOTAL_REQUEST_MEMORY: "total_request_memory", "DAYBOARD_TOTAL_REQUEST_MEMORY",
            Text("192MB"),
            "Use a whole number and MB or GB, such as 192MB, and no less than \
             DAYBOARD_REQUEST_MEMORY.";
        /// The largest file that can be uploaded, from 1 to 250. An upload may take 10 minutes,
        /// with no pause longer than `request_timeout`, and cannot be resumed.
        MAX_UPLOAD_MB: "max_upload_mb", "DAYBOARD_MAX_UPLOAD_MB", Text("100"),
            "Use a whole number of megabytes from 1 to 250, such as 100.";
        /// From `1s` to `1h`. A connection is closed if a request's headers take longer than this.
        /// The body and the start of the answer then get the same time again, and end in 408 or
        /// 504. A streamed page gets twice as long to finish. A TLS handshake always gets 10
        /// seconds, and an idle HTTP/2 connection stays open while it answers pings.
        REQUEST_TIMEOUT: "request_timeout", "DAYBOARD_REQUEST_TIMEOUT", Text("60s"),
            "Use a number and a unit, such as 60s or 2m.";
    }

    "Monitoring" {
        /// After SIGTERM or Ctrl-C, how long `/readyz` fails before the server stops accepting
        /// connections.
        SHUTDOWN_DELAY: "shutdown_delay", "DAYBOARD_SHUTDOWN_DELAY", Text("0s"),
            "Use a number and a unit, such as 0s or 10s.";
        /// `text`, or `json` for one object a line. `RUST_LOG` sets the level, which is `info` by
        /// default. Health checks and assets that succeed are logged only at `debug`. Libraries log
        /// only warnings and errors, because below that they quote what they handle.
        LOG_FORMAT: "log_format", "DAYBOARD_LOG_FORMAT", Text("text"),
            "Use text or json.";
        /// A private address that serves `/metrics` in OpenMetrics text, with no TLS or
        /// authentication.
        METRICS_LISTEN: "metrics_listen", "DAYBOARD_METRICS_LISTEN", Unset,
            "Use a private address with a port of its own, such as 127.0.0.1:9464.";
    }

    "Storage" {
        /// The folder for `dayboard.db` and `secret.key`, which only their owner can read. It is
        /// made if missing, and is not used with PostgreSQL.
        DATA_DIR: "data_dir", "DAYBOARD_DATA_DIR", Text(DEFAULT_DATA_DIR),
            "Name a folder that Dayboard may create or write to.";
        /// A PostgreSQL URL. The secret key must then be set. Each instance opens up to 10
        /// connections. Messages and logs show only the host, port and database.
        ///
        /// The URL may have `sslmode`, `sslrootcert`, `sslcert`, `sslkey`, `host`, `port`,
        /// `dbname`, `user`, `password`, `application_name` and `options`. For a private
        /// certificate authority, add `sslrootcert=FILE`.
        DATABASE_URL: "database_url", "DAYBOARD_DATABASE_URL",
            Described("SQLite in the data folder"),
            "Use postgres://USER:PASSWORD@HOST/DATABASE?sslmode=verify-full, with the password \
             percent-encoded, or remove it to use SQLite in the data folder.";
        /// A file that holds the database URL.
        DATABASE_URL_FILE: "database_url_file", "DAYBOARD_DATABASE_URL_FILE", Unset,
            "Name a readable file that holds only a URL such as \
             postgres://USER:PASSWORD@HOST/DATABASE, with the password percent-encoded.";
        /// Encrypts tokens and sessions. Use at least 32 random characters, such as the output of
        /// `openssl rand -base64 32`. Every instance needs the same key.
        SECRET_KEY: "secret_key", "DAYBOARD_SECRET_KEY",
            Described("a key made in the data folder"),
            "Use the output of `openssl rand -base64 32`, or remove it to have a key made in the \
             data folder.";
        /// A file that holds the secret key.
        SECRET_KEY_FILE: "secret_key_file", "DAYBOARD_SECRET_KEY_FILE", Unset,
            "Name a readable file that holds only the output of `openssl rand -base64 32`.";
        /// A second key that only decrypts, for use while the secret key is being changed.
        FALLBACK_SECRET_KEY: "fallback_secret_key", "DAYBOARD_FALLBACK_SECRET_KEY", Unset,
            "Use the secret key that is being replaced, or its successor, or remove it.";
        /// A file that holds the fallback key.
        FALLBACK_SECRET_KEY_FILE: "fallback_secret_key_file", "DAYBOARD_FALLBACK_SECRET_KEY_FILE",
            Unset,
            "Name a readable file that holds only the secret key that is being replaced, or its \
             successor.";
    }

    "Hosts and integrations" {
        /// Where Dayboard may be embedded: any of `teams`, `office`, `outlook` and `power-apps`. It
        /// needs an https public URL.
        EMBED_HOSTS: "embed_hosts", "DAYBOARD_EMBED_HOSTS", Unset,
            "List any of teams, office, outlook and power-apps, or remove it.";
        /// The origins that may frame the Teams tab. Your list replaces the default, and teams-js
        /// is told to trust it. An entry may start with `https://*.` before a domain.
        TEAMS_ORIGINS: "teams_origins", "DAYBOARD_TEAMS_ORIGINS",
            Described("Microsoft's, listed below"),
            "List origins such as https://*.teams.example.com, or remove it for Microsoft's.";
        /// The origins that may frame the Office and Outlook panes. Your list replaces the default.
        OFFICE_ORIGINS: "office_origins", "DAYBOARD_OFFICE_ORIGINS",
            Described("the defaults for Teams, and those below"),
            "List origins such as https://*.office.example.com, or remove it for Microsoft's.";
        /// The origin of each Power Apps environment that may frame Dayboard. Required with
        /// `power-apps`.
        POWER_APPS_ORIGINS: "power_apps_origins", "DAYBOARD_POWER_APPS_ORIGINS", Unset,
            "List each environment's origin, such as https://contoso.crm4.dynamics.com.";
        /// The https address of office.js.
        OFFICE_SCRIPT_URL: "office_script_url", "DAYBOARD_OFFICE_SCRIPT_URL",
            Text("https://appsforoffice.microsoft.com/lib/1/hosted/office.js"),
            "Use the https address of office.js, or remove it for Microsoft's.";
        /// The origins whose pages may call the API with a bearer token. Wildcards are refused, and
        /// cookies never count.
        CORS_ORIGINS: "cors_origins", "DAYBOARD_CORS_ORIGINS", Unset,
            "List origins in full, separated by spaces or commas, such as \
             https://intranet.example.com.";
        /// The custom connector's redirect URL. With it, `dayboard manifest entra` registers that
        /// URL and pre-authorises Azure API Connections.
        CONNECTOR_REDIRECT_URL: "connector_redirect_url", "DAYBOARD_CONNECTOR_REDIRECT_URL", Unset,
            "Copy the Redirect URL from the saved custom connector's Security page, or remove \
             it.";
        /// The hosts that flows' trigger and polling URLs may have. The default covers every
        /// environment of your cloud, such as `*.environment.api.powerplatform.com`. Plain http is
        /// allowed only on loopback.
        FLOW_HOSTS: "flow_hosts", "DAYBOARD_FLOW_HOSTS", Described("the cloud's"),
            "List hosts such as *.environment.api.powerplatform.com, or remove it for your \
             cloud's.";
        /// Where a workflow's URL is looked up.
        FLOW_API_URL: "flow_api_url", "DAYBOARD_FLOW_API_URL", Described("the cloud's"),
            "Use an origin such as https://api.flow.microsoft.com, or remove it for your \
             cloud's.";
        /// The resource that flow tokens are for. It always gets a trailing slash.
        FLOW_AUDIENCE: "flow_audience", "DAYBOARD_FLOW_AUDIENCE", Described("the cloud's"),
            "Use an origin such as https://service.flow.microsoft.com/, or remove it for your \
             cloud's.";
        /// The Dataverse environment's origin. Required for a flow with `workflow_id` or `row`.
        DATAVERSE_URL: "dataverse_url", "DAYBOARD_DATAVERSE_URL", Unset,
            "A flow with workflow_id or row needs the environment's URL, such as \
             https://contoso.crm.dynamics.com.";
        /// The Power Platform environment's ID. Required for a flow with `workflow_id`.
        POWER_ENVIRONMENT_ID: "power_environment_id", "DAYBOARD_POWER_ENVIRONMENT_ID", Unset,
            "A flow with workflow_id needs the Environment ID from the Power Platform admin \
             center.";
    }
}

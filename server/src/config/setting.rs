//! The list of settings. `docs/settings.md` describes each.

#[derive(Debug, PartialEq, Eq)]
pub struct Setting {
    /// Its name in `dayboard.toml`.
    pub key: &'static str,
    pub variable: &'static str,
    /// What to do when it is missing or wrong.
    pub fix: &'static str,
}

macro_rules! settings {
    ($($name:ident: $key:literal, $variable:literal, $fix:literal;)*) => {
        $(pub const $name: &Setting = &Setting { key: $key, variable: $variable, fix: $fix };)*
        pub const ALL: &[&Setting] = &[$($name),*];
    };
}

settings! {
    TENANT_ID: "tenant_id", "AZURE_TENANT_ID",
        "Use the Directory (tenant) ID on the app registration's Overview page, or one of the \
         tenant's domains.";
    ALLOWED_TENANTS: "allowed_tenants", "DAYBOARD_ALLOWED_TENANTS",
        "List tenants by their Directory (tenant) ID, with AZURE_TENANT_ID set to organizations.";
    ALLOWED_ROLES: "allowed_roles", "DAYBOARD_ALLOWED_ROLES",
        "List app roles by their Value, such as \"Dayboard.User Dayboard.Admin\", or remove it.";
    ALLOWED_GROUPS: "allowed_groups", "DAYBOARD_ALLOWED_GROUPS",
        "List groups by the Object ID on their Overview page, or remove it.";
    CLIENT_ID: "client_id", "AZURE_CLIENT_ID",
        "Use the Application (client) ID on the app registration's Overview page.";
    CLIENT_SECRET: "client_secret", "AZURE_CLIENT_SECRET",
        "Use a secret's Value (not its ID) from the app registration's Certificates & secrets \
         page, or name a file in AZURE_CLIENT_SECRET_FILE, AZURE_CLIENT_CERTIFICATE_PATH or \
         AZURE_FEDERATED_TOKEN_FILE.";
    CLIENT_SECRET_FILE: "client_secret_file", "AZURE_CLIENT_SECRET_FILE",
        "Name a readable file that holds only the client secret.";
    CLIENT_CERTIFICATE_PATH: "client_certificate_path", "AZURE_CLIENT_CERTIFICATE_PATH",
        "Name a PEM file that holds an unencrypted RSA key and its certificate.";
    FEDERATED_TOKEN_FILE: "federated_token_file", "AZURE_FEDERATED_TOKEN_FILE",
        "Name the file in which your platform keeps the workload's token.";
    CLOUD: "cloud", "DAYBOARD_CLOUD",
        "Use global, gcc, gcc-high, dod or china.";
    TOKEN_CACHE: "token_cache", "DAYBOARD_TOKEN_CACHE",
        "Name a file, in a folder of your own, for `dayboard login` to keep tokens in.";
    AUTHORITY_HOST: "authority_host", "AZURE_AUTHORITY_HOST",
        "Use your cloud's sign-in origin, such as https://login.microsoftonline.us, or remove it \
         for the global cloud.";
    GRAPH_URL: "graph_url", "DAYBOARD_GRAPH_URL",
        "Use your cloud's Graph origin, such as https://graph.microsoft.us, or remove it for the \
         global cloud.";
    GRAPH_SCOPES: "graph_scopes", "DAYBOARD_GRAPH_SCOPES",
        "List delegated Graph permissions by name, such as \"User.Read Calendars.Read\".";
    FEATURES: "features", "DAYBOARD_FEATURES",
        "List some of files, file-upload, sharepoint, tasks, task-editing, channels, taxonomy, \
         meeting-replies, mark-read, send-mail and chat, or remove it for none.";
    GRAPH_TIMEOUT: "graph_timeout", "DAYBOARD_GRAPH_TIMEOUT",
        "Use a number and a unit, such as 15s or 500ms.";
    CACHE_SIZE: "cache_size", "DAYBOARD_CACHE_SIZE",
        "Use a whole number and MB or GB, such as 128MB.";
    REQUEST_MEMORY: "request_memory", "DAYBOARD_REQUEST_MEMORY",
        "Use a whole number and MB or GB, such as 96MB.";
    TOTAL_REQUEST_MEMORY: "total_request_memory", "DAYBOARD_TOTAL_REQUEST_MEMORY",
        "Use a whole number and MB or GB, such as 192MB, and no less than DAYBOARD_REQUEST_MEMORY.";
    PUBLIC_URL: "public_url", "DAYBOARD_PUBLIC_URL",
        "Use the address people open, such as https://day.example.com or http://localhost:3000.";
    LISTEN: "listen", "DAYBOARD_LISTEN",
        "Use an IP address and a port, such as 127.0.0.1:3000 or 0.0.0.0:8080.";
    TLS_CERTIFICATE_PATH: "tls_certificate_path", "DAYBOARD_TLS_CERTIFICATE_PATH",
        "Name a PEM file that holds the server's certificate and then its intermediates, such as \
         fullchain.pem.";
    TLS_KEY_PATH: "tls_key_path", "DAYBOARD_TLS_KEY_PATH",
        "Name a PEM file that holds the TLS certificate's unencrypted key, such as privkey.pem.";
    TRUSTED_PROXIES: "trusted_proxies", "DAYBOARD_TRUSTED_PROXIES",
        "List your reverse proxies by address or range, such as \"127.0.0.1 10.0.0.0/24\".";
    USER_RATE_LIMIT: "user_rate_limit", "DAYBOARD_USER_RATE_LIMIT",
        "Use a number of requests a minute, such as 1200, or off.";
    ADDRESS_RATE_LIMIT: "address_rate_limit", "DAYBOARD_ADDRESS_RATE_LIMIT",
        "Use a number of requests a minute, such as 12000, or off.";
    RENDERS_PER_USER: "renders_per_user", "DAYBOARD_RENDERS_PER_USER",
        "Use a number of pages at once, such as 16, or off.";
    MAX_REQUESTS: "max_requests", "DAYBOARD_MAX_REQUESTS",
        "Use a number of requests at once, such as 2048, or off.";
    MAX_UPLOAD_MB: "max_upload_mb", "DAYBOARD_MAX_UPLOAD_MB",
        "Use a whole number of megabytes from 1 to 250, such as 100.";
    REQUEST_TIMEOUT: "request_timeout", "DAYBOARD_REQUEST_TIMEOUT",
        "Use a number and a unit, such as 60s or 2m.";
    SHUTDOWN_DELAY: "shutdown_delay", "DAYBOARD_SHUTDOWN_DELAY",
        "Use a number and a unit, such as 0s or 10s.";
    LOG_FORMAT: "log_format", "DAYBOARD_LOG_FORMAT",
        "Use text or json.";
    METRICS_LISTEN: "metrics_listen", "DAYBOARD_METRICS_LISTEN",
        "Use a private address with a port of its own, such as 127.0.0.1:9464.";
    DATA_DIR: "data_dir", "DAYBOARD_DATA_DIR",
        "Name a folder that Dayboard may create or write to.";
    SITE: "site", "DAYBOARD_SITE",
        "Name the folder that holds pages/ and templates/; `dayboard init DIR` makes one.";
    DATABASE_URL: "database_url", "DAYBOARD_DATABASE_URL",
        "Use postgres://USER:PASSWORD@HOST/DATABASE?sslmode=verify-full, with the password \
         percent-encoded, or remove it to use SQLite in the data folder.";
    DATABASE_URL_FILE: "database_url_file", "DAYBOARD_DATABASE_URL_FILE",
        "Name a readable file that holds only a URL such as postgres://USER:PASSWORD@HOST/DATABASE, \
         with the password percent-encoded.";
    SECRET_KEY: "secret_key", "DAYBOARD_SECRET_KEY",
        "Use the output of `openssl rand -base64 32`, or remove it to have a key made in the data \
         folder.";
    SECRET_KEY_FILE: "secret_key_file", "DAYBOARD_SECRET_KEY_FILE",
        "Name a readable file that holds only the output of `openssl rand -base64 32`.";
    FALLBACK_SECRET_KEY: "fallback_secret_key", "DAYBOARD_FALLBACK_SECRET_KEY",
        "Use the secret key that is being replaced, or its successor, or remove it.";
    FALLBACK_SECRET_KEY_FILE: "fallback_secret_key_file", "DAYBOARD_FALLBACK_SECRET_KEY_FILE",
        "Name a readable file that holds only the secret key that is being replaced, or its \
         successor.";
    ADMIN_ROLE: "admin_role", "DAYBOARD_ADMIN_ROLE",
        "Use the Value (not the display name) of one role on the app registration's App roles \
         page, such as Dayboard.Admin.";
    ADMIN_GROUPS: "admin_groups", "DAYBOARD_ADMIN_GROUPS",
        "List groups by the Object ID on their Overview page, separated by spaces or commas.";
    PERSONAL_TEMPLATES: "personal_templates", "DAYBOARD_PERSONAL_TEMPLATES",
        "Use on or off.";
    ALLOWED_PATHS: "allowed_paths", "DAYBOARD_ALLOWED_PATHS",
        "List Graph paths separated by spaces, such as \"/me /users/* /me/events/**\".";
    CORS_ORIGINS: "cors_origins", "DAYBOARD_CORS_ORIGINS",
        "List origins in full, separated by spaces or commas, such as https://intranet.example.com.";
    EMBED_HOSTS: "embed_hosts", "DAYBOARD_EMBED_HOSTS",
        "List any of teams, office, outlook and power-apps, or remove it.";
    TEAMS_ORIGINS: "teams_origins", "DAYBOARD_TEAMS_ORIGINS",
        "List origins such as https://*.teams.example.com, or remove it for Microsoft's.";
    OFFICE_ORIGINS: "office_origins", "DAYBOARD_OFFICE_ORIGINS",
        "List origins such as https://*.office.example.com, or remove it for Microsoft's.";
    POWER_APPS_ORIGINS: "power_apps_origins", "DAYBOARD_POWER_APPS_ORIGINS",
        "List each environment's origin, such as https://contoso.crm4.dynamics.com.";
    OFFICE_SCRIPT_URL: "office_script_url", "DAYBOARD_OFFICE_SCRIPT_URL",
        "Use the https address of office.js, or remove it for Microsoft's.";
    CONNECTOR_REDIRECT_URL: "connector_redirect_url", "DAYBOARD_CONNECTOR_REDIRECT_URL",
        "Copy the Redirect URL from the saved custom connector's Security page, or remove it.";
    FLOW_HOSTS: "flow_hosts", "DAYBOARD_FLOW_HOSTS",
        "List hosts such as *.environment.api.powerplatform.com, or remove it for your cloud's.";
    FLOW_API_URL: "flow_api_url", "DAYBOARD_FLOW_API_URL",
        "Use an origin such as https://api.flow.microsoft.com, or remove it for your cloud's.";
    FLOW_AUDIENCE: "flow_audience", "DAYBOARD_FLOW_AUDIENCE",
        "Use an origin such as https://service.flow.microsoft.com/, or remove it for your cloud's.";
    DATAVERSE_URL: "dataverse_url", "DAYBOARD_DATAVERSE_URL",
        "A flow with workflow_id or row needs the environment's URL, such as \
         https://contoso.crm.dynamics.com.";
    POWER_ENVIRONMENT_ID: "power_environment_id", "DAYBOARD_POWER_ENVIRONMENT_ID",
        "A flow with workflow_id needs the Environment ID from the Power Platform admin center.";
    SESSION_CLIENTS: "session_clients", "DAYBOARD_SESSION_CLIENTS",
        "List apps by their Application (client) ID, or remove it to admit any.";
    CONTINUOUS_ACCESS: "continuous_access", "DAYBOARD_CONTINUOUS_ACCESS",
        "Use on or off.";
    SESSION_IDLE: "session_idle", "DAYBOARD_SESSION_IDLE",
        "Use a number and a unit, such as 30m, 24h or 7d.";
    SESSION_LIFETIME: "session_lifetime", "DAYBOARD_SESSION_LIFETIME",
        "Use a number and a unit, such as 30m, 24h or 7d.";
}

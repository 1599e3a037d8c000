//! What `dayboard COMMAND --help` says. It is also Markdown, for `docs/reference/commands.md`.

pub const DEMO: &str = "\
Try Dayboard with a fictional company, on this machine only.

It runs the server and the sandbox together, with every feature on. It reads no config
or `.env` file. From the environment it takes only the variables for `listen`,
`data_dir`, `site`, `features`, `log_format`, `max_upload_mb`, `max_requests`,
`renders_per_user` and the two rate limits.";

pub const SERVE: &str = "\
Run Dayboard against a real tenant.

It needs a tenant ID, a client ID, a credential and a public URL. Flags beat the
environment, which beats `.env`, which beats the config file. In either file, a relative
path starts from that file's folder.

In a variable, separate a list's entries with spaces or commas. Quotes around its value
are removed. A blank value counts as not set. An unknown key in the config file is an
error, and so is an unknown `DAYBOARD` name in `.env`. A misspelt one in the environment
gets a warning.

A value in `.env` is one line and is literal, so `$` and `\\` mean nothing. A line may
start with `export`, the case of a name does not matter, and the last line that sets it
wins. `RUST_LOG`, `HTTPS_PROXY`, `NO_PROXY` and `SSL_CERT_FILE` work only in the real
environment.

Config, secret and site files may be UTF-8 or UTF-16, with any line ends. Other bytes
are read as Windows-1252, with a warning.";

pub const SANDBOX: &str = "\
Run the fictional tenant alone, and print the settings that point at it.

Paste the printed lines into another terminal, for `serve`, `login` and `doctor`. Anyone
can sign in, so it listens on loopback only. It keeps nothing on disk, so a restart
invalidates every token.";

pub const CHECK: &str = "\
Check the settings and the site without starting anything.

It makes no network request. It prints the settings as understood, with the redirect
URIs to register, and then every problem in the settings and the site's markup. It finds
syntax errors in browser scripts, but does not run them.

It exits with status 1 on any error, and 0 if there are only notes. With a site folder
but no tenant ID, client ID or credential, it checks the site alone.";

pub const RENDER: &str = "\
Print a page's HTML, from the fictional company's data or from a file of replies.

It prints the content without the frame around it, using the site's templates and
`context.js`. Features that read are on, and those that write are off. The status is 0
whenever a page was printed, even with mistakes. The company's mail and meetings are
arranged around `--now`.

A file of replies maps Graph paths to bodies:

    {
      \"/me\": { \"displayName\": \"Ana\" },
      \"/me/messages?$top=1\": { \"value\": [{ \"subject\": \"Only for this query\" }] },
      \"/me/messages\": { \"value\": [] },
      \"/me/photo/$value\": \"data:image/png;base64,...\"
    }

A call matches by path and query first, then by path alone. Letter case, the order of
parameters, a leading slash, the origin and the version make no difference. An
`@odata.nextLink` leads to another entry of the file.";

pub const DOCTOR: &str = "\
Probe the tenant and the deployment, and say what to change.

Run it on the server, with the server's settings and system account. It neither makes
nor migrates the database. It checks that:

- the settings are valid, and stops if they are not;
- the tenant's discovery document can be fetched and names the right issuer;
- the clock is within five minutes of Entra's, with a warning from one minute;
- Entra accepts the credential, asking the first tenant if there are several;
- a certificate or federated token is current, with a warning 30 days before a
  certificate ends. A secret's end cannot be seen;
- the database is writable, undamaged and not from a newer release. PostgreSQL must
  be UTF-8, and let the role create tables;
- the public URL begins a sign-in with this client ID and redirect URI.

After `dayboard login`, it also tries the On-Behalf-Of exchange, Graph, and each
permission of the settings, features and flows. It calls no flow's trigger.

It exits with status 1 if a check failed. A skipped check proves nothing. It cannot see
the registered redirect URIs, so compare them with those that `check` prints.";

pub const BACKUP: &str = "\
Write the database to a file, even while servers run.

It needs only the database URL or the data folder. It reads one snapshot and migrates
nothing. The file appears whole or not at all, and only its owner can read it.";

pub const RESTORE: &str = "\
Load a backup into SQLite or PostgreSQL.

It needs only the database URL or the data folder. It is one transaction, so a file that
is cut short, changed or from a newer release leaves the database as it was. Running
servers may answer 503 meanwhile.";

pub const REENCRYPT: &str = "\
Move stored sessions and tokens from the fallback key to the secret key.

It needs the server's settings, with both keys, and can be repeated. It exits with
status 1 if a value opens with neither key.";

pub const LOGIN: &str = "\
Sign in from this terminal, for `token` and `doctor`.

It needs the tenant ID and the client ID. It opens a browser, and waits ten minutes for
it to return to a free port on `localhost`. It signs in as a public client, which the
registration must allow. Conditional Access may forbid `--device-code`.

The tokens are kept in the file that `token_cache` names, and are NOT encrypted. On Unix
it has mode 600, and `token` refuses it if others have access. On Windows it has its
folder's permissions. It can hold accounts of several apps and tenants, and commands may
use it at the same time.";

pub const TOKEN: &str = "\
Print an access token, without asking anything.

It comes from the cache until five minutes before it expires, and is then renewed. If
Entra is not answering, a token that has not yet expired is printed with a warning.

With `--app`, the scope is `{resource}/.default`, by default the app's own. Such a token
is not cached, and Dayboard's API refuses it.";

pub const LOGOUT: &str = "\
Forget the sign-ins of this terminal.

It covers the configured app and tenant. It revokes nothing at Entra, and ends no
browser session.";

pub const MANIFEST: &str = "\
Write the app registration, or a host's app, for the current settings.

It needs the tenant ID, the client ID and the public URL, and makes no request. A host's
app also needs https, and that host in `embed_hosts`. IDs derive from the client ID, so
a new file updates what the old one made.

`entra` names what it leaves out: front-channel logout without https, the permissions of
flows, and any Graph permission whose ID it does not know. To set up the registration by
hand instead:

- Authentication: add the public URL with `/auth/callback` and `/auth/signed-out` as
  web redirect URIs, and with `/auth/frontchannel-logout` as the logout URL. For
  `dayboard login`, add the desktop URI `http://localhost` and allow public client
  flows.
- Expose an API: set the Application ID URI `api://{client ID}`, and add a scope
  `access_as_user` that admins and users can consent to.
- App roles: add `Dayboard.Admin` and any in `allowed_roles`, for users and groups.
- Token configuration: add the optional ID token claims `login_hint` and `sid`.
- API permissions: add those in `graph_scopes`, `openid`, `profile`,
  `offline_access`, and the app's own `access_as_user`.

With hosts enabled, `entra` also adds the URI `api://{public host}/{client ID}` and
pre-authorises the hosts' clients. The Teams zip has a version 1.30 manifest. The
Outlook add-in asks for `ReadItem`. Both add-ins load their icons from `/icons/`, which
needs no sign-in.";

pub const OUTPUT: &str = "\
Results go to standard output, and prompts, logs and errors to standard error.
The exit status is 0 on success, 1 on failure and 2 for a mistake in the arguments.";

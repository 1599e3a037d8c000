//! The people who have signed in to the configured app from this terminal.

use anyhow::{Context, anyhow, bail};
use dayboard_config::ClientConfig;
use dayboard_entra::{AccessToken, AccountLabel, Error, OAuthErrorKind, Tokens};
use jiff::Timestamp;
use secrecy::{ExposeSecret, SecretString};

use super::cache_file::{Account, CacheFile, CachedToken};
use super::connect_in;

pub struct Accounts<'a> {
    config: &'a ClientConfig,
    file: CacheFile,
}

impl<'a> Accounts<'a> {
    pub fn of(config: &'a ClientConfig) -> anyhow::Result<Self> {
        let path = config.token_cache.clone().context(
            "There is no home folder to keep tokens in. Name a file in DAYBOARD_TOKEN_CACHE.",
        )?;
        let file = CacheFile(path);
        Ok(Self { config, file })
    }

    pub fn all(&self) -> anyhow::Result<Vec<Account>> {
        let mut accounts = self.file.read()?;
        accounts.retain(|account| self.is_for_this_app(account));
        Ok(accounts)
    }

    /// The account with this user name or object ID, or else the only one. It never guesses,
    /// since a script would then act as the wrong person.
    pub fn choose(&self, name: Option<&str>) -> anyhow::Result<Account> {
        let all = self.all()?;
        let fits = |account: &&Account| name.is_none_or(|name| account.is_called(name));
        let fitting: Vec<_> = all.iter().filter(fits).collect();
        let known = Vec::from_iter(all.iter().map(Account::description)).join(", ");
        match (&fitting[..], name) {
            ([only], _) => Ok((*only).clone()),
            _ if all.is_empty() => bail!("Nobody is signed in. Run `dayboard login`."),
            ([], Some(name)) => {
                bail!("{name} is not signed in. Run `dayboard login`, or choose from: {known}.")
            }
            _ => bail!("Several accounts are signed in. Choose with --account from: {known}."),
        }
    }

    /// Makes the file if it is missing, to learn before a sign-in whether it can be kept.
    pub fn prepare(&self) -> anyhow::Result<()> {
        self.file.update(|_| ())
    }

    pub fn add(&self, label: AccountLabel, tokens: &Tokens) -> anyhow::Result<()> {
        let mut account = Account {
            authority_host: self.config.authority_host.to_string(),
            client_id: self.config.client_id.clone(),
            tenant: self.config.tenant.clone(),
            tenant_id: label.tenant_id,
            object_id: label.object_id,
            username: label.username,
            refresh_token: None,
            access_tokens: Default::default(),
        };
        account.keep(&self.own_scope(), tokens);
        self.file.update(|accounts| {
            accounts.retain(|other| !other.is(&account));
            accounts.push(account);
        })
    }

    pub fn remove(&self, account: &Account) -> anyhow::Result<()> {
        let remove = |accounts: &mut Vec<Account>| accounts.retain(|other| !other.is(account));
        self.file.update(remove)
    }

    pub fn own_scope(&self) -> String {
        format!("{}/access_as_user", self.config.client_id)
    }

    /// The cached token while it is fresh, and otherwise a new one. Nobody is ever asked.
    pub async fn token(&self, account: &Account, scope: &str) -> anyhow::Result<SecretString> {
        self.file.ensure_private()?;
        let now = Timestamp::now();
        let cached = account.access_tokens.get(scope);
        if let Some(fresh) = cached.filter(|token| now < token.renew_at) {
            return Ok(fresh.secret.as_str().into());
        }

        let refresh_token = account.refresh_token.as_deref().context(
            "The tenant gave this sign-in no means of renewal. Run `dayboard login` again.",
        )?;
        let renewed = connect_in(self.config, &account.tenant_id)?
            .refresh_for_scope(&refresh_token.into(), scope, now)
            .await;
        let unexpired = cached.filter(|token| Timestamp::now() < token.expires_at);
        let tokens = match (renewed, unexpired) {
            (Ok(tokens), _) => tokens,
            (Err(error @ Error::Unavailable(_)), Some(token)) => {
                tracing::warn!(%error, "using a token that expires soon");
                return Ok(token.secret.as_str().into());
            }
            (Err(error), _) => return Err(with_next_step(error, scope)),
        };
        // A `logout` in the meantime stands: the account is not put back.
        self.file.update(|accounts| {
            if let Some(stored) = accounts.iter_mut().find(|other| other.is(account)) {
                stored.keep(scope, &tokens);
            }
        })?;
        Ok(tokens.access.secret)
    }

    fn is_for_this_app(&self, account: &Account) -> bool {
        account.authority_host == self.config.authority_host.as_str()
            && account.client_id == self.config.client_id
            && [&account.tenant, &account.tenant_id].contains(&&self.config.tenant)
    }
}

fn with_next_step(error: Error, scope: &str) -> anyhow::Error {
    let is_challenge = matches!(&error, Error::Refused(refusal) if refusal.claims.is_some());
    match error.refusal_kind() {
        _ if is_challenge => anyhow!("{error}\nRun `dayboard login --scope '{scope}'`."),
        Some(OAuthErrorKind::SignInNeeded) => anyhow!("{error}\nRun `dayboard login`."),
        Some(OAuthErrorKind::ConsentNeeded) => {
            anyhow!("{error}\nTo be asked for consent, run `dayboard login --scope '{scope}'`.")
        }
        _ => error.into(),
    }
}

impl Account {
    fn is(&self, other: &Self) -> bool {
        self.authority_host == other.authority_host
            && self.client_id == other.client_id
            && self.tenant_id == other.tenant_id
            && self.object_id == other.object_id
    }

    fn is_called(&self, name: &str) -> bool {
        self.username.eq_ignore_ascii_case(name) || self.object_id.eq_ignore_ascii_case(name)
    }

    fn description(&self) -> String {
        format!("{} ({})", self.username, self.object_id)
    }

    fn keep(&mut self, scope: &str, tokens: &Tokens) {
        if let Some(refresh_token) = &tokens.refresh {
            self.refresh_token = Some(refresh_token.expose_secret().into());
        }
        let now = Timestamp::now();
        self.access_tokens.retain(|_, token| now < token.expires_at);
        let token = CachedToken::from(&tokens.access);
        self.access_tokens.insert(scope.into(), token);
    }
}

impl From<&AccessToken> for CachedToken {
    fn from(token: &AccessToken) -> Self {
        Self {
            secret: token.secret.expose_secret().into(),
            renew_at: token.renew_at,
            expires_at: token.expires_at,
        }
    }
}

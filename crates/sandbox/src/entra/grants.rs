//! The opaque values that Entra has handed out, and what each stands for.

use std::collections::{BTreeSet, HashMap};

use aws_lc_rs::digest::{SHA256, digest};
use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;

use super::step_up::ClaimsRequest;
use super::{Authority, Refusal};
use crate::company::Person;
use crate::random::{fresh_guid, opaque_token};

const CODE_SECONDS: i64 = 10 * 60;
const REFRESH_TOKEN_SECONDS: i64 = 90 * 24 * 60 * 60;

#[derive(Clone)]
pub struct SignIn {
    pub user: &'static Person,
    /// The `sid` claim.
    pub session_id: String,
    /// Whether it met the claims that Conditional Access demands.
    pub stepped_up: bool,
}

impl SignIn {
    pub fn new(user: &'static Person) -> Self {
        Self {
            user,
            session_id: fresh_guid(),
            stepped_up: false,
        }
    }
}

/// What a refresh token was issued for.
#[derive(Clone)]
pub struct Renewal {
    pub sign_in: SignIn,
    pub needs_credential: bool,
}

#[derive(Clone)]
pub enum Challenge {
    Plain(String),
    S256(String),
}

impl Challenge {
    pub fn is_well_formed(text: &str) -> bool {
        (43..=128).contains(&text.len())
            && text
                .bytes()
                .all(|byte| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte))
    }

    pub fn is_met_by(&self, verifier: &str) -> bool {
        Self::is_well_formed(verifier)
            && match self {
                Self::Plain(challenge) => challenge == verifier,
                Self::S256(challenge) => {
                    *challenge == URL_SAFE_NO_PAD.encode(digest(&SHA256, verifier.as_bytes()))
                }
            }
    }
}

/// What an authorization code was issued for.
#[derive(Clone)]
pub struct Authorization {
    pub sign_in: SignIn,
    pub authority: Authority,
    pub handles_challenges: bool,
    pub redirect_uri: String,
    pub challenge: Option<Challenge>,
    pub nonce: Option<String>,
}

#[derive(Clone)]
pub struct GraphGrant {
    pub user: &'static Person,
    pub scopes: Vec<String>,
    pub expires: i64,
    /// What the request for the token asked for.
    pub claims: ClaimsRequest,
    pub stepped_up: bool,
}

struct Issued<T> {
    grant: T,
    expires: i64,
    /// A code that was redeemed, or a refresh token that was revoked.
    spent: bool,
}

#[derive(Default)]
pub struct Grants {
    codes: HashMap<String, Issued<Authorization>>,
    refresh_tokens: HashMap<String, Issued<Renewal>>,
    /// The sign-ins that have been given a refresh token, oldest first.
    lasting_sign_ins: Vec<SignIn>,
    graph_tokens: HashMap<String, GraphGrant>,
    /// The permissions that users have consented to for themselves, by user id.
    consent: HashMap<String, BTreeSet<&'static str>>,
    /// Browsers that are signed in to Entra, by cookie.
    pub(super) sessions: HashMap<String, SignIn>,
}

impl Grants {
    pub(super) fn issue_code(&mut self, grant: Authorization, now: i64) -> String {
        let code = opaque_token("sandbox-code.");
        self.codes.insert(
            code.clone(),
            Issued {
                grant,
                expires: now + CODE_SECONDS,
                spent: false,
            },
        );
        code
    }

    pub(super) fn redeem_code(&mut self, code: &str, now: i64) -> Result<Authorization, Refusal> {
        match self.codes.get_mut(code) {
            None => Err(invalid_grant(
                9002313,
                "The authorization code is malformed or unknown.",
            )),
            Some(issued) if issued.spent => Err(invalid_grant(
                54005,
                "The authorization code was already redeemed.",
            )),
            Some(issued) if issued.expires <= now => {
                Err(invalid_grant(70008, "The authorization code has expired."))
            }
            Some(issued) => {
                issued.spent = true;
                Ok(issued.grant.clone())
            }
        }
    }

    pub(super) fn issue_refresh_token(&mut self, grant: Renewal, now: i64) -> String {
        let token = opaque_token("sandbox-refresh.");
        self.register_refresh_token(&token, grant, now);
        token
    }

    pub fn register_refresh_token(&mut self, token: &str, grant: Renewal, now: i64) {
        let is_same = |one: &SignIn| one.session_id == grant.sign_in.session_id;
        if !self.lasting_sign_ins.iter().rev().any(is_same) {
            self.lasting_sign_ins.push(grant.sign_in.clone());
        }
        let issued = Issued {
            grant,
            expires: now + REFRESH_TOKEN_SECONDS,
            spent: false,
        };
        self.refresh_tokens.insert(token.to_owned(), issued);
    }

    /// Using a refresh token does not revoke it.
    pub(super) fn redeem_refresh_token(&self, token: &str, now: i64) -> Result<Renewal, Refusal> {
        match self.refresh_tokens.get(token) {
            None => Err(invalid_grant(
                9002313,
                "The refresh token is malformed or unknown.",
            )),
            Some(issued) if issued.spent => Err(invalid_grant(
                50173,
                "The grant was revoked. Sign in again.",
            )),
            Some(issued) if issued.expires <= now => Err(invalid_grant(
                700082,
                "The refresh token has expired due to inactivity.",
            )),
            Some(issued) => Ok(issued.grant.clone()),
        }
    }

    pub(super) fn issue_graph_token(&mut self, grant: GraphGrant) -> String {
        let token = opaque_token("sandbox-graph.");
        self.register_graph_token(&token, grant);
        token
    }

    pub fn register_graph_token(&mut self, token: &str, grant: GraphGrant) {
        self.graph_tokens.insert(token.to_owned(), grant);
    }

    pub fn graph_grant(&self, token: &str) -> Option<GraphGrant> {
        self.graph_tokens.get(token).cloned()
    }

    /// The user of a code or refresh token, valid or not.
    pub(super) fn holder(&self, grant: &str) -> Option<&'static Person> {
        let by_code = self
            .codes
            .get(grant)
            .map(|issued| issued.grant.sign_in.user);
        by_code.or_else(|| {
            self.refresh_tokens
                .get(grant)
                .map(|issued| issued.grant.sign_in.user)
        })
    }

    pub(super) fn add_consent(&mut self, user: &Person, scopes: &[&'static str]) {
        self.consent
            .entry(user.id.clone())
            .or_default()
            .extend(scopes);
    }

    pub(super) fn consent_of(&self, user: &Person) -> BTreeSet<&'static str> {
        self.consent.get(&user.id).cloned().unwrap_or_default()
    }

    pub fn forget_consent(&mut self) {
        self.consent.clear();
    }

    pub fn revoke(&mut self, user: &Person) {
        self.revoke_where(|sign_in| sign_in.user.id == user.id);
    }

    /// As when one device is disabled. `false` if the user has not signed in that often.
    pub fn revoke_sign_in(&mut self, user: &Person, index: usize) -> bool {
        let mut of_user = self
            .lasting_sign_ins
            .iter()
            .filter(|one| one.user.id == user.id);
        let Some(revoked) = of_user.nth(index).cloned() else {
            return false;
        };
        self.revoke_where(|sign_in| sign_in.session_id == revoked.session_id);
        true
    }

    fn revoke_where(&mut self, is_revoked: impl Fn(&SignIn) -> bool) {
        for issued in self.refresh_tokens.values_mut() {
            issued.spent |= is_revoked(&issued.grant.sign_in);
        }
        self.sessions.retain(|_, sign_in| !is_revoked(sign_in));
    }
}

pub fn invalid_grant(number: u32, message: &str) -> Refusal {
    Refusal::new("invalid_grant", number, message)
}

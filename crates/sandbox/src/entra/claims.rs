//! What ID tokens and the app's own access tokens say.

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use serde_json::{Value, json};

use super::client::Proof;
use super::discovery::{Version, issuer};
use super::grants::SignIn;
use super::scopes::{OWN_SCOPE, OwnApi, Scopes};
use super::{Api, Authority, step_up};
use crate::company::{Person, account, company};
use crate::random::{Dice, opaque_token};
use crate::tenant::Tenant;
use crate::{APP_ONLY_ROLE, CLIENT_ID, SERVICE_PRINCIPAL_ID, TENANT_ID};

const ID_TOKEN_SECONDS: u32 = 3600;
const MOST_GROUPS_IN_A_TOKEN: usize = 200;

fn common(tenant: &Tenant, tenant_id: &'static str, version: Version, seconds: u32) -> Value {
    let now = tenant.token_clock();
    json!({
        "iss": issuer(tenant, Authority::Tenant(tenant_id), version),
        "iat": now,
        "nbf": now,
        "exp": now + i64::from(seconds),
        "tid": tenant_id,
        "uti": opaque_token(""),
        "ver": if version == Version::V1 { "1.0" } else { "2.0" },
    })
}

fn add_user(tenant: &Tenant, claims: &mut Value, sign_in: &SignIn) {
    claims["sub"] = URL_SAFE_NO_PAD
        .encode(Dice::new(&sign_in.user.id).guid())
        .into();
    claims["sid"] = json!(sign_in.session_id);
    if sign_in.user.is_guest() {
        let home_tenant = Dice::new(&sign_in.user.company).guid();
        claims["idp"] = format!("https://sts.windows.net/{home_tenant}/").into();
    }
    let roles = tenant
        .settings
        .lock()
        .app_roles
        .get(&sign_in.user.id)
        .cloned();
    if let Some(roles) = roles.filter(|roles| !roles.is_empty()) {
        claims["roles"] = json!(roles);
    }
    if sign_in.user.tenant_id() == TENANT_ID {
        add_groups(claims, sign_in.user);
    }
}

/// Past the limit, a token only says where to ask. Entra may name a retired service there, so
/// this address leads nowhere.
fn add_groups(claims: &mut Value, user: &Person) {
    let groups = company().groups_of(user);
    if groups.len() <= MOST_GROUPS_IN_A_TOKEN {
        claims["groups"] = groups.iter().map(|group| group.id.as_str()).collect();
        return;
    }
    let id = &user.id;
    let endpoint = format!("https://graph.invalid/{TENANT_ID}/users/{id}/getMemberObjects");
    claims["_claim_names"] = json!({ "groups": "src1" });
    claims["_claim_sources"] = json!({ "src1": { "endpoint": endpoint } });
}

pub fn id_token(tenant: &Tenant, sign_in: &SignIn, scopes: &Scopes, nonce: Option<&str>) -> Value {
    let user = sign_in.user;
    let mut claims = common(tenant, user.tenant_id(), Version::V2, ID_TOKEN_SECONDS);
    add_user(tenant, &mut claims, sign_in);
    claims["aud"] = CLIENT_ID.into();
    claims["login_hint"] = login_hint(user).into();
    if let Some(nonce) = nonce {
        claims["nonce"] = nonce.into();
    }
    if scopes.has("profile") {
        claims["oid"] = json!(user.id);
        claims["name"] = json!(user.name);
        claims["preferred_username"] = user.sign_in_name().into();
    }
    if let Some(mail) = user.mail.as_deref().filter(|_| scopes.has("email")) {
        claims["email"] = mail.into();
    }
    claims
}

/// The registration's `requestedAccessTokenVersion` picks the format, whatever the endpoint.
fn for_own_api(tenant: &Tenant, tenant_id: &'static str, api: OwnApi, proof: Proof) -> Value {
    let settings = tenant.settings.lock().clone();
    let (version, audience, client, class) = match settings.access_token_version {
        1 => (Version::V1, api, "appid", "appidacr"),
        _ => (Version::V2, OwnApi::ByGuid, "azp", "azpacr"),
    };
    let mut claims = common(tenant, tenant_id, version, settings.access_token_seconds);
    claims["aud"] = audience.identifier().into();
    claims[client] = CLIENT_ID.into();
    claims[class] = proof.class().into();
    claims
}

pub fn access_token(tenant: &Tenant, sign_in: &SignIn, api: OwnApi, proof: Proof) -> Value {
    let user = sign_in.user;
    let mut claims = for_own_api(tenant, user.tenant_id(), api, proof);
    add_user(tenant, &mut claims, sign_in);
    claims["scp"] = OWN_SCOPE.into();
    claims["oid"] = json!(user.id);
    claims["name"] = json!(user.name);
    if sign_in.stepped_up {
        claims["acrs"] = json!([step_up::CONTEXT]);
    }
    if claims["ver"] == "2.0" {
        claims["preferred_username"] = user.sign_in_name().into();
    } else {
        claims["unique_name"] = user.sign_in_name().into();
        if !user.is_guest() {
            claims["upn"] = json!(user.upn);
        }
    }
    claims
}

/// The access token that a host such as Teams gets for the app, which it names by URI.
pub fn handed_over_claims(tenant: &Tenant, user: &'static Person) -> Value {
    access_token(tenant, &SignIn::new(user), OwnApi::ByUri, Proof::None)
}

/// It has no `idtyp`, which is optional, so only the missing `scp` tells it from a user's token.
pub fn app_token(tenant: &Tenant, tenant_id: &'static str, api: OwnApi, proof: Proof) -> Value {
    let mut claims = for_own_api(tenant, tenant_id, api, proof);
    claims["oid"] = SERVICE_PRINCIPAL_ID.into();
    claims["sub"] = SERVICE_PRINCIPAL_ID.into();
    claims["roles"] = json!([APP_ONLY_ROLE]);
    claims
}

/// A v1 token for another resource. With no user, it is app-only.
pub fn api_token(
    tenant: &Tenant,
    tenant_id: &'static str,
    (api, audience): &(Api, String),
    user: Option<&Person>,
) -> Value {
    let seconds = tenant.settings.lock().graph_token_seconds;
    let mut claims = common(tenant, tenant_id, Version::V1, seconds);
    claims["aud"] = audience.as_str().into();
    claims["appid"] = CLIENT_ID.into();
    claims["oid"] = user.map_or(SERVICE_PRINCIPAL_ID, |user| &user.id).into();
    if user.is_some() {
        claims["scp"] = api.permission().into();
    }
    claims
}

pub fn subject(claims: &Value) -> Option<&'static Person> {
    account(claims["oid"].as_str()?)
}

/// The sign-in that an access token came from.
pub fn sign_in(claims: &Value) -> Option<SignIn> {
    let user = subject(claims).filter(|user| claims["tid"] == user.tenant_id())?;
    let mut sign_in = SignIn::new(user);
    sign_in.stepped_up = claims["acrs"][0] == step_up::CONTEXT;
    if let Some(id) = claims["sid"].as_str() {
        id.clone_into(&mut sign_in.session_id);
    }
    Some(sign_in)
}

fn login_hint(user: &Person) -> String {
    format!("O.{}", URL_SAFE_NO_PAD.encode(&user.id))
}

pub fn person_with_hint_claim(hint: &str) -> Option<&'static Person> {
    let id = URL_SAFE_NO_PAD.decode(hint.strip_prefix("O.")?).ok()?;
    account(str::from_utf8(&id).ok()?)
}

/// The account named by a UPN, an id, a guest's home address or a `login_hint` claim.
pub fn hinted_person(hint: &str) -> Option<&'static Person> {
    person_with_hint_claim(hint)
        .or_else(|| account(hint))
        .or_else(|| {
            company()
                .people
                .iter()
                .find(|person| person.sign_in_name().eq_ignore_ascii_case(hint))
        })
}

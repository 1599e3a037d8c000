use aws_lc_rs::hmac;
use dayboard_entra::IdTokenError::{self, *};
use dayboard_entra::{ANY_ORGANISATION, Bearer, BearerError};
use serde_json::{Value, json};

use crate::authority::*;

/// The scripted authority's time, in seconds.
const NOW: i64 = 1_583_139_600;
const VERSIONS: [&str; 2] = ["1.0", "2.0"];

type Outcome = Result<Bearer, BearerError>;

/// An authority whose discovery document is of one version, and valid claims to match.
struct Api {
    authority: Authority,
    version: &'static str,
    claims: Value,
}

impl Api {
    async fn start(version: &'static str) -> Self {
        Self::start_for(TENANT, version).await
    }

    async fn start_for(configured_tenant: &str, version: &'static str) -> Self {
        let mut api = Self {
            authority: Authority::start_for(configured_tenant).await,
            version,
            claims: json!({
                "ver": version, "aud": CLIENT, "tid": TENANT, "oid": USER, "sub": "pairwise",
                "iat": NOW, "nbf": NOW, "exp": NOW + 3600, "scp": "other access_as_user",
                "name": "Noor O'Dea", "roles": ["Reader"],
            }),
        };
        let name_claim = match version {
            "1.0" => "upn",
            _ => "preferred_username",
        };
        api.claims[name_claim] = json!("noor@day.example");
        api.claims["iss"] = api.issuer(TENANT);
        api.publish("issuer", api.issuer(TENANT));
        api
    }

    fn issuer(&self, tenant: &str) -> Value {
        match self.version {
            "1.0" => format!("https://sts.example/{tenant}/").into(),
            _ => format!("{}/{tenant}/v2.0", self.authority.origin).into(),
        }
    }

    fn publish(&self, field: &str, value: Value) {
        let mut document = self.authority.document();
        document["issuer"] = self.issuer(TENANT);
        document[field] = value;
        self.authority.reply(DISCOVERY, 200, document);
    }

    async fn check(&self, token: String) -> Outcome {
        let Authority { entra, now, .. } = &self.authority;
        entra.check_bearer(&token.into(), *now).await
    }

    async fn signed_by(&self, key: &Key) -> Outcome {
        self.check(key.sign(&self.claims)).await
    }

    /// With some claims changed, or removed where `changes` has null.
    async fn with(&self, changes: Value) -> Outcome {
        let mut claims = self.claims.as_object().unwrap().clone();
        claims.extend(changes.as_object().unwrap().clone());
        claims.retain(|_, value| !value.is_null());
        self.check(FIRST_KEY.sign(&claims.into())).await
    }
}

#[track_caller]
fn defect(outcome: Outcome) -> IdTokenError {
    match outcome {
        Err(BearerError::Defect(defect)) => defect,
        other => panic!("expected a defect, got {other:?}"),
    }
}

macro_rules! refused_claims {
    ($($test:ident: $changes:tt => $error:pat,)*) => {$(
        #[tokio::test]
        async fn $test() {
            use BearerError::*;
            for version in VERSIONS {
                let outcome = Api::start(version).await.with(json!($changes)).await;
                assert!(matches!(outcome, Err($error)), "{version}: {outcome:?}");
            }
        }
    )*};
}

refused_claims! {
    wrong_issuer: { "iss": format!("https://issuer.example/{TENANT}/") } => Defect(WrongIssuer),
    wrong_tenant: { "tid": OTHER_GUID } => Defect(WrongTenant),
    wrong_audience: { "aud": OTHER_GUID } => Defect(WrongAudience),
    audience_on_another_host: { "aud": format!("api://b.example/{CLIENT}") } => Defect(WrongAudience),
    second_audience: { "aud": [CLIENT, OTHER_GUID] } => Defect(WrongAudience),
    expired: { "exp": NOW - 300 } => Defect(Expired),
    not_yet_valid: { "nbf": NOW + 301 } => Defect(NotYetValid),
    missing_expiry: { "exp": null } => Defect(MissingClaim("exp")),
    missing_issue_time: { "iat": null } => Defect(MissingClaim("iat")),
    missing_subject: { "sub": null } => Defect(MissingClaim("sub")),
    missing_object_id: { "oid": null } => Defect(MissingClaim("oid")),
    missing_version: { "ver": null } => UnknownVersion,
    id_token: { "scp": null, "nonce": "once" } => NotDelegated,
    app_only_token: { "scp": null, "roles": ["access_as_user"], "idtyp": "app" } => NotDelegated,
    another_scope: { "scp": "access_as_user_2 User.Read" } => MissingScope,
}

#[tokio::test]
async fn a_valid_token_names_the_person_under_each_of_the_apps_names() {
    for version in VERSIONS {
        let api = Api::start(version).await;
        for prefix in ["", "api://", "api://day.example/"] {
            let outcome = api.with(json!({ "aud": format!("{prefix}{CLIENT}") }));
            let Bearer {
                identity, token, ..
            } = outcome.await.unwrap();
            assert_eq!(identity.tenant_id, TENANT);
            assert_eq!(identity.object_id, USER);
            assert_eq!(identity.username, "noor@day.example");
            assert_eq!(identity.roles, ["Reader"]);
            assert_eq!(token.expires_at.as_second(), NOW + 3600);
        }
        assert_eq!(api.authority.requests(DISCOVERY).len(), 1);
        assert_eq!(api.authority.requests("keys").len(), 1);
    }
}

#[tokio::test]
async fn algorithm_none() {
    let api = Api::start("2.0").await;
    let message = unsigned(&json!({ "alg": "none", "kid": FIRST_KEY.id }), &api.claims);
    let outcome = api.check(format!("{message}.")).await;
    assert_eq!(defect(outcome), WrongAlgorithm);
}

#[tokio::test]
async fn algorithm_hs256() {
    let api = Api::start("2.0").await;
    let message = unsigned(&json!({ "alg": "HS256", "kid": FIRST_KEY.id }), &api.claims);
    let key = hmac::Key::new(hmac::HMAC_SHA256, FIRST_KEY.jwk().to_string().as_bytes());
    let signature = encode(hmac::sign(&key, message.as_bytes()));
    let outcome = api.check(format!("{message}.{signature}")).await;
    assert_eq!(defect(outcome), WrongAlgorithm);
}

#[tokio::test]
async fn missing_key_id() {
    let api = Api::start("2.0").await;
    let token = FIRST_KEY.sign_with_header(&json!({ "alg": "RS256" }), &api.claims);
    assert_eq!(defect(api.check(token).await), MissingKeyId);
    assert!(api.authority.requests(DISCOVERY).is_empty());
}

#[tokio::test]
async fn signature_by_another_key() {
    for version in VERSIONS {
        let api = Api::start(version).await;
        let header = json!({ "alg": "RS256", "kid": FIRST_KEY.id });
        let token = SECOND_KEY.sign_with_header(&header, &api.claims);
        assert_eq!(defect(api.check(token).await), BadSignature);
    }
}

#[tokio::test]
async fn key_of_another_issuer() {
    let api = Api::start("2.0").await;
    let mut key = FIRST_KEY.jwk();
    key["issuer"] = api.issuer(OTHER_GUID);
    api.authority.publish(&[key]);
    assert_eq!(defect(api.signed_by(&FIRST_KEY).await), KeyOfAnotherIssuer);
}

#[tokio::test]
async fn key_rotation() {
    for version in VERSIONS {
        let api = Api::start(version).await;
        api.signed_by(&FIRST_KEY).await.unwrap();
        api.authority.publish(&[SECOND_KEY.jwk()]);
        api.signed_by(&SECOND_KEY).await.unwrap();
        assert_eq!(defect(api.signed_by(&FIRST_KEY).await), UnknownKey);
    }
}

#[tokio::test]
async fn made_up_key_ids_cause_one_request_and_leave_sign_in_its_own() {
    let api = Api::start("2.0").await;
    api.signed_by(&FIRST_KEY).await.unwrap();
    for number in 0..20 {
        let header = json!({ "alg": "RS256", "kid": format!("made-up-{number}") });
        let token = format!("{}.AAAA", unsigned(&header, &api.claims));
        assert_eq!(defect(api.check(token).await), UnknownKey);
    }
    assert_eq!(api.authority.requests("keys").len(), 2);

    api.authority.publish(&[SECOND_KEY.jwk()]);
    api.authority.sign_in(&SECOND_KEY).await.unwrap();
}

#[tokio::test]
async fn a_failing_key_endpoint_is_not_asked_for_every_token() {
    let mut api = Api::start("1.0").await;
    api.authority.reply("keys", 503, "");
    for _ in 0..5 {
        let outcome = api.signed_by(&FIRST_KEY).await;
        assert!(matches!(outcome, Err(BearerError::KeysUnavailable)));
    }
    assert_eq!(api.authority.requests("keys").len(), 1);

    api.authority.publish(&[FIRST_KEY.jwk()]);
    api.authority.wait_minutes(1);
    api.signed_by(&FIRST_KEY).await.unwrap();
}

#[tokio::test]
async fn discovery_document_with_another_issuer() {
    for version in VERSIONS {
        let api = Api::start(version).await;
        let issuer = api.issuer(OTHER_GUID);
        api.publish("issuer", issuer.clone());
        let outcome = api.with(json!({ "iss": issuer, "tid": OTHER_GUID })).await;
        assert!(matches!(outcome, Err(BearerError::KeysUnavailable)));
    }
}

#[tokio::test]
async fn keys_on_another_origin_are_not_fetched() {
    let (api, other) = (Api::start("1.0").await, Authority::start().await);
    api.publish("jwks_uri", other.document()["jwks_uri"].clone());
    let outcome = api.signed_by(&FIRST_KEY).await;
    assert!(matches!(outcome, Err(BearerError::KeysUnavailable)));
    assert!(other.requests("keys").is_empty());
}

#[tokio::test]
async fn a_templated_issuer_must_name_the_tokens_own_tenant() {
    for version in VERSIONS {
        let api = Api::start_for(ANY_ORGANISATION, version).await;
        api.publish("issuer", api.issuer("{tenantid}"));
        api.signed_by(&FIRST_KEY).await.unwrap();
        let outcome = api.with(json!({ "tid": OTHER_GUID })).await;
        assert_eq!(defect(outcome), WrongIssuer);
    }
}

use aws_lc_rs::digest::{SHA256, digest};
use dayboard_entra::{Challenge, Error, IdTokenError, OAuthErrorKind, SignInOptions, Tokens};
use secrecy::ExposeSecret;
use serde_json::json;

use crate::authority::*;

fn own_scopes() -> String {
    format!("openid profile offline_access {CLIENT}/access_as_user")
}

async fn refresh(status: u16, body: impl ToString) -> (Authority, Result<Tokens, Error>) {
    let authority = Authority::start().await;
    authority.reply("token", status, body);
    let outcome = authority
        .entra
        .refresh(&"old".into(), &"opaque".into(), authority.now)
        .await;
    (authority, outcome.map(|refreshed| refreshed.tokens))
}

#[tokio::test]
async fn authorize_names_every_scope_and_redemption_only_our_own() {
    let authority = Authority::start().await;
    let (entra, now) = (&authority.entra, authority.now);
    let options = SignInOptions {
        downstream_scopes: &["Mail.Read".into()],
        login_hint: Some("noor@day.example"),
        ..SignInOptions::default()
    };
    let (url, pending) = entra.begin_sign_in(options, now).await.unwrap();
    let asked = fields(url.query().unwrap());
    assert_eq!(asked["scope"], format!("{} Mail.Read", own_scopes()));
    assert_eq!(asked["state"], pending.state());
    assert_eq!(asked["login_hint"], "noor@day.example");
    assert_eq!(asked["code_challenge_method"], "S256");

    entra.finish_sign_in(&pending, "c", now).await.unwrap_err();
    let sent = &authority.requests("token")[0];
    assert_eq!(sent["scope"], own_scopes());
    assert_eq!(sent["client_secret"], SECRET);
    assert_eq!(sent["redirect_uri"], asked["redirect_uri"]);
    let challenge = encode(digest(&SHA256, sent["code_verifier"].as_bytes()));
    assert_eq!(challenge, asked["code_challenge"]);
}

#[tokio::test]
async fn the_account_picker_goes_without_a_hint() {
    let authority = Authority::start().await;
    let options = SignInOptions {
        login_hint: Some("noor@day.example"),
        select_account: true,
        ..SignInOptions::default()
    };
    let begun = authority.entra.begin_sign_in(options, authority.now).await;
    let asked = fields(begun.unwrap().0.query().unwrap());
    assert_eq!(asked["prompt"], "select_account");
    assert!(!asked.contains_key("login_hint"));
}

#[tokio::test]
async fn refresh_names_the_app_by_guid_and_keeps_a_token_that_was_not_replaced() {
    let reply = json!({ "token_type": "Bearer", "access_token": "new", "expires_in": 3600 });
    let (authority, outcome) = refresh(200, reply).await;
    assert_eq!(authority.requests("token")[0]["scope"], own_scopes());
    assert_eq!(outcome.unwrap().refresh.unwrap().expose_secret(), "old");
}

#[tokio::test]
async fn tokens_are_due_five_minutes_early_or_halfway() {
    for (lifetime, due) in [(3600, 3300), (60, 30), (0, 0)] {
        let reply = json!({ "token_type": "Bearer", "access_token": "a", "expires_in": lifetime });
        let (authority, outcome) = refresh(200, reply).await;
        let token = outcome.unwrap().access;
        assert_eq!(token.renew_at.duration_since(authority.now).as_secs(), due);
    }
}

#[tokio::test]
async fn refresh_in_brings_a_renewal_forward_and_never_puts_it_off() {
    for (refresh_in, due) in [
        (json!(600), 600),
        (json!(3599), 3300),
        (json!(i64::MAX), 3300),
        (json!(0), 3300),
        (json!(-5), 3300),
        (json!("soon"), 3300),
    ] {
        let reply = json!({
            "token_type": "Bearer", "access_token": "a", "expires_in": 3600, "refresh_in": refresh_in,
        });
        let (authority, outcome) = refresh(200, reply).await;
        let token = outcome.unwrap().access;
        assert_eq!(token.renew_at.duration_since(authority.now).as_secs(), due);
    }
}

#[tokio::test]
async fn a_refresh_names_the_roles_only_from_an_id_token_that_is_ours() {
    let authority = Authority::start().await;
    let refresh_with = async |audience: &str, sign: &dyn Fn(&serde_json::Value) -> String| {
        let id_token = sign(&json!({
            "iss": authority.document()["issuer"], "aud": audience, "tid": TENANT, "oid": USER,
            "sub": "pairwise", "roles": ["Reader"],
        }));
        let reply = json!({ "token_type": "Bearer", "access_token": "a", "id_token": id_token });
        authority.reply("token", 200, reply);
        let (old, previous) = ("old".into(), "opaque".into());
        authority
            .entra
            .refresh(&old, &previous, authority.now)
            .await
    };
    let ours = refresh_with(CLIENT, &|claims| FIRST_KEY.sign(claims)).await;
    assert_eq!(ours.unwrap().identity.unwrap().roles, ["Reader"]);
    let for_another = refresh_with(OTHER_GUID, &|claims| FIRST_KEY.sign(claims)).await;
    assert!(matches!(
        for_another,
        Err(Error::IdToken(IdTokenError::WrongAudience))
    ));
    let not_signed = refresh_with(CLIENT, &|claims| {
        unsigned(&json!({ "alg": "none" }), claims) + "."
    })
    .await;
    assert!(matches!(
        not_signed,
        Err(Error::IdToken(IdTokenError::WrongAlgorithm))
    ));
}

#[tokio::test]
async fn a_challenge_goes_into_the_exchange_with_cp1_unless_that_is_off() {
    let demand = json!({ "access_token": { "acrs": { "value": "c1" } } });
    let mut merged = demand.clone();
    merged["access_token"]["xms_cc"] = json!({ "values": ["cp1"] });
    let challenge = Challenge::parse(&demand.to_string());
    for (is_on, challenge, expected) in [
        (true, challenge.as_ref(), Some(merged)),
        (false, challenge.as_ref(), Some(demand)),
        (false, None, None),
    ] {
        let mut authority = Authority::start().await;
        authority.entra = authority.entra.with_continuous_access(is_on);
        authority.reply(
            "token",
            200,
            json!({ "token_type": "Bearer", "access_token": "a" }),
        );
        let assertion = "own".into();
        let exchange = authority
            .entra
            .exchange(&assertion, "scope", challenge, authority.now);
        exchange.await.unwrap();
        let sent = authority.requests("token").remove(0).remove("claims");
        assert_eq!(sent, expected.map(|claims| claims.to_string()));
    }
}

#[tokio::test]
async fn on_behalf_of_sends_the_assertion() {
    let authority = Authority::start().await;
    let reply = json!({ "token_type": "Bearer", "access_token": "opaque", "expires_in": 4000 });
    authority.reply("token", 200, reply);
    let (assertion, scope) = ("own".into(), "https://graph.example/.default");
    let exchange = authority
        .entra
        .on_behalf_of(&assertion, scope, authority.now);
    assert_eq!(exchange.await.unwrap().secret.expose_secret(), "opaque");

    let sent = &authority.requests("token")[0];
    assert_eq!(sent["requested_token_use"], "on_behalf_of");
    assert_eq!(sent["assertion"], "own");
    assert_eq!(sent["scope"], scope);
    assert_eq!(sent["client_secret"], SECRET);
}

#[tokio::test]
async fn a_refusal_carries_cause_fix_and_correlation_id() {
    let body = json!({
        "error": "invalid_client", "error_description": "AADSTS7000222: Expired.\r\nTrace ID: 1",
        "error_codes": [7000222], "correlation_id": OTHER_GUID,
    });
    let error = refresh(401, body).await.1.unwrap_err();
    assert_eq!(error.refusal_kind(), Some(OAuthErrorKind::Misconfigured));
    for part in [
        "AADSTS7000222",
        "has expired",
        "create a new secret",
        OTHER_GUID,
    ] {
        assert!(error.to_string().contains(part), "{error}");
    }
}

#[tokio::test]
async fn a_fault_or_throttling_is_no_refusal_whatever_its_body() {
    for status in [429, 500, 503] {
        let (_, outcome) = refresh(status, json!({ "error": "invalid_grant" })).await;
        assert!(matches!(outcome, Err(Error::Unavailable(_))), "{status}");
    }
}

#[tokio::test]
async fn a_redirect_is_not_followed() {
    let (authority, outcome) = refresh(307, "").await;
    assert!(matches!(outcome, Err(Error::BadReply(_))));
    assert!(authority.requests("elsewhere").is_empty());
}

#[tokio::test]
async fn an_oversized_reply_is_refused() {
    let (_, outcome) = refresh(200, " ".repeat(1024 * 1024 + 1)).await;
    assert!(
        outcome
            .unwrap_err()
            .to_string()
            .contains("larger than 1 MB")
    );
}

#[tokio::test]
async fn an_unreadable_reply_is_not_quoted() {
    let (_, outcome) = refresh(200, json!({ "expires_in": "top-secret" })).await;
    assert!(!format!("{:?}", outcome.unwrap_err()).contains("top-secret"));
}

#[tokio::test]
async fn the_logout_url_names_where_to_return() {
    let authority = Authority::start().await;
    let return_to = "https://day.example/auth/signed-out".parse().unwrap();
    let url = authority
        .entra
        .logout_url(&return_to, Some("O.hint"), authority.now);
    let asked = fields(url.await.unwrap().query().unwrap());
    assert_eq!(asked["post_logout_redirect_uri"], return_to.as_str());
    assert_eq!(asked["logout_hint"], "O.hint");
}

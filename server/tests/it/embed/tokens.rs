//! A code that passes through Teams, which gives it to whichever app opened the popup.

use dayboard_sandbox::{CONNECTOR_CLIENT_ID, MAYA_UPN, YOKO_UPN};

use super::*;

async fn code_in(app: &TestApp, frame: &Browser, host: &str, more: &str) -> String {
    code_from(&app.browser(), &sign_in_address(frame, host, more).await).await
}

async fn redeem_with(frame: &Browser, host: &str, code: &str, token: &str) -> Page {
    let request = from_shell(frame, host, Method::POST, "/auth/frame/redeem");
    let request = request.bearer_auth(token).body(code.to_owned());
    frame.send(request).await
}

#[tokio::test]
async fn a_code_from_teams_counts_only_with_a_token() {
    let app = start().await;
    let frame = app.browser();
    let code = code_in(&app, &frame, "teams", "").await;
    for host in ["teams", "office", "power-apps"] {
        assert_eq!(redeem_as(&frame, host, &code).await, 403, "{host}");
    }
    let refused = redeem_with(&frame, "teams", &code, "not-a-token").await;
    assert_eq!(refused.status, 401);
    assert_eq!(app.session_and_token_rows().await, (0, 0));

    let token = app.control.user_token(MAYA_UPN);
    let page = redeem_with(&frame, "teams", &code, &token).await;
    assert_eq!(page.status, 204);
    assert_eq!(user_of(&frame, "teams").await["username"], MAYA_UPN);
}

#[tokio::test]
async fn another_persons_token_spoils_the_code() {
    let app = start().await;
    let [mayas, yokos] = [MAYA_UPN, YOKO_UPN].map(|upn| app.control.user_token(upn));
    for host in ["teams", "office"] {
        let frame = app.browser();
        let code = code_in(&app, &frame, host, "").await;
        let refused = redeem_with(&frame, host, &code, &yokos).await;
        refused.assert(403, "other_account");
        assert_eq!(redeem_with(&frame, host, &code, &mayas).await.status, 403);
    }
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn a_token_that_may_not_start_a_session_redeems_no_code() {
    let listed = [("DAYBOARD_SESSION_CLIENTS", CONNECTOR_CLIENT_ID)];
    let app = TestApp::start_with(&[&SETTINGS[..], &listed].concat()).await;
    let listed_token = || app.control.connector_token(MAYA_UPN).unwrap();
    let (old, tab) = (listed_token(), app.signed_in(MAYA_UPN).await);
    tab.post("/auth/logout-everywhere", &[]).await;
    app.pass_seconds(2);

    let (frame, unlisted) = (app.browser(), app.control.user_token(MAYA_UPN));
    let code = code_in(&app, &frame, "teams", "").await;
    let redeem = async |token: &str| redeem_with(&frame, "teams", &code, token).await;
    redeem(&old).await.assert(401, "signed_out");
    redeem(&unlisted).await.assert(403, "client_not_allowed");
    assert_eq!(redeem(&listed_token()).await.status, 204);
}

#[tokio::test]
async fn a_code_that_needs_no_token_is_on_no_page_that_talks_to_teams() {
    let app = start().await;
    for (host, more) in [("teams", "direct=1"), ("office", ""), ("power-apps", "")] {
        let frame = app.browser();
        let address = sign_in_address(&frame, host, more).await;
        let relay = app.browser().get(&relay_of(&address)).await;
        let last = app.browser().get(&address).await;
        for page in [&relay, &last] {
            page.assert(200, "data-handoff");
            assert!(!page.body.contains("teams-js"), "{host}");
        }
        let code = result(&last)["code"].take();
        assert_eq!(redeem_as(&frame, host, code.as_str().unwrap()).await, 204);
    }
}

#[tokio::test]
async fn a_relay_of_teams_hears_no_code_that_needs_no_token() {
    let app = start().await;
    let (frame, popup) = (app.browser(), app.browser());
    let address = sign_in_address(&frame, "teams", "").await;
    let relay = task(&popup.get(&relay_of(&address)).await);
    let named = format!("relay={}", relay["relay"].as_str().unwrap());

    for (host, more, is_heard) in [
        ("teams", "", true),
        ("teams", "direct=1", false),
        ("office", "", false),
        ("power-apps", "", false),
    ] {
        let address = sign_in_address(&frame, host, &format!("{named}&{more}")).await;
        let channel = task(&popup.get(&address).await)["channel"].take();
        assert!(channel.is_string());
        assert_eq!(channel == relay["channel"], is_heard, "{host} {more}");
    }
    let chosen = task(&popup.get(&format!("{}&{named}", relay_of(&address))).await);
    assert_ne!(chosen["channel"], relay["channel"]);
}

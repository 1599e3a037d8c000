//! A frame's session: how it starts, what it may do and how it ends.

use dayboard_config::Host;
use dayboard_sandbox::{MAYA_UPN, SettingsPatch, YOKO_UPN};

use super::*;

#[tokio::test]
async fn single_sign_on_sets_a_partitioned_cookie_and_returns_nothing_else() {
    let app = start().await;
    let frame = app.browser();
    let page = single_sign_on(&app, &frame, MAYA_UPN).await;
    assert_eq!((page.status, &*page.body), (204, ""));
    assert_partitioned(&page);
    assert!(frame.cookies.lock().keys().eq([FRAME_COOKIE]));
    assert_partitioned(&open(&frame, "iframe", "/?safe=1").await);
    assert_eq!(open(&frame, "image", "/photos/me").await.status, 200);
}

#[tokio::test]
async fn missing_consent_and_a_challenge_reach_the_script() {
    let app = start().await;
    let frame = app.browser();
    app.change_sandbox(SettingsPatch {
        step_up: Some("obo".into()),
        ..SettingsPatch::default()
    });
    let challenged = json(&single_sign_on(&app, &frame, MAYA_UPN).await);
    let claims: Value = serde_json::from_str(challenged["claims"].as_str().unwrap()).unwrap();
    assert!(claims["access_token"].is_object());

    app.change_sandbox(SettingsPatch {
        step_up: Some("none".into()),
        consented_scopes: Some(Vec::new()),
        ..SettingsPatch::default()
    });
    let refused = json(&single_sign_on(&app, &frame, MAYA_UPN).await);
    assert_eq!(refused["code"], "consent_required");
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn a_session_works_only_under_its_own_cookie_and_while_its_host_is_enabled() {
    let app = start().await;
    let browser = app.signed_in(YOKO_UPN).await;
    single_sign_on(&app, &browser, MAYA_UPN).await;
    let tab = open(&browser, "document", "/settings").await;
    assert!(tab.body.contains(YOKO_UPN));
    assert_eq!(user_of(&browser, "teams").await["username"], MAYA_UPN);

    let swapped = browser.copy();
    for (from, to) in [(TAB_COOKIE, FRAME_COOKIE), (FRAME_COOKIE, TAB_COOKIE)] {
        let id = browser.cookies.lock()[from].clone();
        swapped.cookies.lock().insert(to.into(), id);
    }
    assert_eq!(open(&swapped, "iframe", "/").await.status, 401);
    assert_eq!(open(&swapped, "document", "/").await.status, 303);

    let without_teams =
        |config: &mut dayboard_config::Config| config.embed.hosts = vec![Host::Office];
    let other = app.another_instance_with(without_teams).await;
    let page = open(&other.serving(&browser), "iframe", "/").await;
    assert_eq!(page.status, 401);
}

#[tokio::test]
async fn a_post_from_the_host_or_another_frame_is_refused() {
    let app = start().await;
    let frame = in_teams(&app, MAYA_UPN).await;
    let post = async |path, origin, site| {
        let request = frame.request(Method::POST, path).form(&[("theme", "dark")]);
        let request = request
            .header("origin", origin)
            .header("sec-fetch-site", site);
        frame.send(request.header("sec-fetch-dest", "iframe")).await
    };
    for path in [
        "/settings",
        "/auth/logout",
        "/auth/session",
        "/auth/frame/binding",
        "/auth/frame/redeem",
    ] {
        for origin in [TEAMS, "https://other.example", "null"] {
            let page = post(path, origin, "cross-site").await;
            page.assert(403, "Nothing was changed");
        }
    }
    let theme = async || open(&frame, "iframe", "/").await.body;
    assert!(theme().await.contains("data-theme=\"system\""));
    assert_eq!(post("/settings", DAYBOARD, "same-origin").await.status, 303);
    assert!(theme().await.contains("data-theme=\"dark\""));
}

#[tokio::test]
async fn a_framed_session_is_listed_and_ends_with_sign_out_everywhere() {
    let app = start().await;
    let frame = in_teams(&app, MAYA_UPN).await;
    let tab = app.signed_in(MAYA_UPN).await;
    tab.get("/settings").await.assert(200, ">Teams<");
    tab.post("/auth/logout-everywhere", &[]).await;
    assert_eq!(user_of(&frame, "teams").await, Value::Null);
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn signing_out_in_a_frame_stays_away_from_entra() {
    let app = start().await;
    let frame = in_teams(&app, MAYA_UPN).await;
    let page = frame.post("/auth/logout", &[]).await;
    assert_eq!(page.header("location"), "/auth/signed-out");
    assert_partitioned(&page);
    assert!(frame.cookies.lock().is_empty());
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn the_hosts_locale_counts_only_in_a_frame() {
    let app = start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    single_sign_on(&app, &browser, MAYA_UPN).await;
    let name = "dayboard-host-locale".to_owned();
    browser.cookies.lock().insert(name, "sv-SE".into());
    for (place, is_swedish) in [("iframe", true), ("document", false)] {
        let page = open(&browser, place, "/agenda?days=7").await;
        let text = page.body.to_lowercase();
        let has_weekday = ["måndag", "tisdag", "onsdag", "torsdag"]
            .iter()
            .any(|day| text.contains(day));
        assert_eq!(has_weekday, is_swedish, "{place}");
    }
}

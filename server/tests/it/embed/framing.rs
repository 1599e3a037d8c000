//! Who may frame what.

use dayboard_config::{Config, Sources};
use dayboard_sandbox::{CLIENT_ID, MAYA_UPN, TENANT_ID};

use super::*;

#[track_caller]
fn assert_unframeable(page: &Page) {
    assert_eq!(ancestors(page), "'none'");
    assert_eq!(page.header("x-frame-options"), "DENY");
    assert_eq!(page.header("cross-origin-opener-policy"), "same-origin");
}

#[tokio::test]
async fn with_no_host_enabled_nobody_may_frame_anything() {
    let app = TestApp::start_with(&[SETTINGS[0], SETTINGS[2]]).await;
    let browser = app.signed_in(MAYA_UPN).await;
    for (path, status) in [
        ("/embed/teams", 404),
        ("/embed/teams/sign-in", 404),
        ("/agenda", 200),
        ("/auth/signed-out", 200),
    ] {
        let page = open(&browser, "iframe", path).await;
        assert_eq!(page.status, status, "{path}");
        assert_unframeable(&page);
    }
}

#[tokio::test]
async fn a_host_that_is_not_enabled_has_no_shell_and_gets_no_session() {
    let app = start().await;
    let frame = app.browser();
    for host in ["outlook", "slack"] {
        let shell = open(&frame, "iframe", &format!("/embed/{host}")).await;
        shell.assert(404, "DAYBOARD_EMBED_HOSTS");
        let request = from_shell(&frame, host, Method::POST, "/auth/session");
        let request = request.bearer_auth(app.control.user_token(MAYA_UPN));
        assert_eq!(frame.send(request).await.status, 404);
    }
    assert_eq!(app.session_and_token_rows().await, (0, 0));
}

#[tokio::test]
async fn each_shell_is_for_its_own_hosts_origins_and_library() {
    let app = start().await;
    for (host, origin) in [
        ("teams", TEAMS),
        ("office", "https://*.office.example"),
        ("power-apps", CRM),
    ] {
        let page = open(&app.browser(), "iframe", &format!("/embed/{host}")).await;
        assert_eq!(ancestors(&page), format!("'self' {origin}"));
        assert!(!page.headers.contains_key("x-frame-options"));
        let policy = page.header("content-security-policy");
        assert_eq!(policy.contains("cdn.example"), host == "office");
        assert_eq!(page.body.contains("/teams-js.js"), host == "teams");
    }
}

#[tokio::test]
async fn a_framed_sessions_pages_are_for_its_host_alone_and_have_no_navigation() {
    let app = start().await;
    let frame = in_teams(&app, MAYA_UPN).await;
    for (path, status) in [("/", 200), ("/studio", 200), ("/p/absent", 404)] {
        let page = open(&frame, "iframe", path).await;
        assert_eq!(page.status, status, "{path}");
        assert_eq!(ancestors(&page), format!("'self' {TEAMS}"));
        assert!(!page.headers.contains_key("x-frame-options"));
        assert!(
            !page
                .header("content-security-policy")
                .contains("cdn.example")
        );
        assert!(!page.body.contains("class=\"db-rail\""));
    }
    assert_eq!(user_of(&frame, "teams").await["username"], MAYA_UPN);
    assert_eq!(user_of(&frame, "power-apps").await, Value::Null);
}

#[tokio::test]
async fn an_ordinary_session_is_never_shown_in_a_frame() {
    let app = start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let page = open(&browser, "document", "/agenda").await;
    page.assert(200, "class=\"db-rail\"");
    assert_unframeable(&page);

    let page = open(&browser, "iframe", "/agenda").await;
    page.assert(401, "data-placement=\"signed-out-frame\"");
    let all = format!("'self' {TEAMS} https://*.office.example {CRM}");
    assert_eq!(ancestors(&page), all);
    assert_eq!(open(&browser, "iframe", "/auth/login").await.status, 401);
}

#[tokio::test]
async fn the_shell_shows_only_a_page_of_this_site() {
    let app = start().await;
    for (wanted, shown) in [
        ("/mail%3Funread=1%26top=5", "/mail?unread=1&amp;top=5"),
        ("/%22%3E%3Cb%3E", "/%22%3E%3Cb%3E"),
        ("https://other.example/", "/"),
        ("//other.example/", "/"),
        ("javascript:alert(1)", "/"),
        ("/auth/login", "/"),
        ("/embed/teams", "/"),
    ] {
        let address = format!("/embed/teams?page={wanted}");
        let page = open(&app.browser(), "iframe", &address).await;
        assert_eq!(between(&page.body, "data-page=\"", "\""), [shown]);
    }
}

#[test]
fn settings_that_cannot_work_are_refused_with_their_cause() {
    for (name, value, cause) in [
        ("DAYBOARD_EMBED_HOSTS", "teams slack", "entry 2"),
        ("DAYBOARD_EMBED_HOSTS", "power-apps", "names no environment"),
        ("DAYBOARD_PUBLIC_URL", "http://localhost", "need https"),
        ("DAYBOARD_TEAMS_ORIGINS", "https://*", "letters, digits"),
        ("DAYBOARD_OFFICE_SCRIPT_URL", "office.js", "https://"),
    ] {
        let environment = [
            ("AZURE_TENANT_ID", TENANT_ID),
            ("AZURE_CLIENT_ID", CLIENT_ID),
            ("DAYBOARD_PUBLIC_URL", DAYBOARD),
            ("DAYBOARD_EMBED_HOSTS", "teams"),
            (name, value),
        ];
        let loaded = Config::load_without_credential(&Sources {
            environment: environment
                .iter()
                .map(|&(k, v)| (k.into(), v.into()))
                .collect(),
            ..Sources::default()
        });
        let problems = loaded.unwrap_err().to_string();
        assert!(
            problems.contains(name) && problems.contains(cause),
            "{problems}"
        );
    }
}

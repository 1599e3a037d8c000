//! Home layouts, safe mode and refreshing.

use dayboard_config::Config;
use dayboard_sandbox::{
    GROUP_OF_50_ID, GROUP_OF_2000_ID, MAYA_UPN, MIXED_GROUP_ID, SIOBHAN_UPN, TENANT_ID,
};
use reqwest::Method;
use serde_json::Value;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::{between, graph_trips};

const BUILT_IN: [&str; 5] = [
    "Up next",
    "Agenda",
    "Inbox",
    "People you work with",
    "Your groups",
];
const NOTES: &str = "<title>Notes</title><p>Water the plants</p>";

async fn save(browser: &Browser, layer: &str, cards: &[&str]) -> Page {
    let mut form = vec![("layer", layer)];
    for card in cards {
        form.extend([("card", *card), ("width", "1"), ("height", "medium")]);
    }
    browser.post("/home/customise", &form).await
}

async fn reset(browser: &Browser, layer: &str) -> Page {
    browser.post("/home/reset", &[("layer", layer)]).await
}

async fn titles(browser: &Browser) -> Vec<String> {
    let page = browser.get("/").await;
    assert_eq!(page.status, 200);
    let tags = between(&page.body, "<section", ">");
    let labels = tags
        .iter()
        .flat_map(|tag| between(tag, "aria-label=\"", "\""));
    labels.map(str::to_owned).collect()
}

async fn change_file(app: &TestApp, browser: &Browser, method: Method, path: &str) {
    let request = browser
        .request(method, &format!("/api/v1/templates/{path}"))
        .header("origin", &app.address)
        .header("content-type", "text/html");
    let reply = browser.send(request.body(NOTES)).await;
    assert!(reply.status < 300, "{reply:?}");
}

async fn group_layer(app: &TestApp, id: &str) -> String {
    app.state
        .storage
        .group_layers
        .add(TENANT_ID, id, "A group")
        .await
        .unwrap();
    format!("group:{id}")
}

async fn refresh(browser: &Browser, path: &str, kind: &str) -> Page {
    let request = browser
        .request(Method::GET, path)
        .header("dayboard-refresh", kind);
    browser
        .send(request.header("sec-fetch-dest", "empty"))
        .await
}

/// The state and the new markup of one live part.
fn update(reply: &Page, key: &str) -> [String; 2] {
    let mut lines = reply
        .body
        .lines()
        .map(|line| serde_json::from_str::<Value>(line).unwrap());
    let line = lines.find(|line| line["key"] == key).unwrap();
    ["state", "html"].map(|name| line[name].as_str().unwrap().to_owned())
}

#[tokio::test]
async fn own_layout_beats_the_first_groups_which_beats_the_organisations() {
    let app = TestApp::start().await;
    let not_hers = group_layer(&app, "99999999-0000-4000-8000-00000000ffff").await;
    let first = group_layer(&app, GROUP_OF_50_ID).await;
    let second = group_layer(&app, GROUP_OF_2000_ID).await;
    let maya = app.signed_in(MAYA_UPN).await;
    assert_eq!(save(&maya, &not_hers, &["next"]).await.status, 303);
    assert_eq!(titles(&maya).await, BUILT_IN);

    let weakest_first = [
        ("organisation", "groups", "Your groups"),
        (&second, "agenda", "Agenda"),
        (&first, "mail", "Inbox"),
        ("personal", "next", "Up next"),
    ];
    for (layer, card, title) in weakest_first {
        save(&maya, layer, &[card]).await;
        assert_eq!(titles(&maya).await, [title]);
    }
    for (layer, _, title) in weakest_first.into_iter().rev() {
        assert_eq!(titles(&maya).await, [title]);
        assert_eq!(reset(&maya, layer).await.status, 303);
    }
    assert_eq!(titles(&maya).await, BUILT_IN);
}

#[tokio::test]
async fn a_layout_is_one_persons_and_outlasts_a_restart() {
    let app = TestApp::start().await;
    let siobhan = app.signed_in(SIOBHAN_UPN).await;
    save(&siobhan, "personal", &["mail", "agenda"]).await;

    let app = app.restart().await;
    assert_eq!(titles(&siobhan).await, ["Inbox", "Agenda"]);
    assert_eq!(titles(&app.signed_in(MAYA_UPN).await).await, BUILT_IN);
}

#[tokio::test]
async fn only_admins_open_change_or_reset_shared_layouts() {
    let app = TestApp::start().await;
    let group = group_layer(&app, GROUP_OF_50_ID).await;
    let (maya, siobhan) = (
        app.signed_in(MAYA_UPN).await,
        app.signed_in(SIOBHAN_UPN).await,
    );
    save(&maya, "organisation", &["mail"]).await;

    for layer in ["organisation", &group] {
        let address = format!("/home/customise?layer={layer}");
        siobhan.get(&address).await.assert(403, "Only admins");
        save(&siobhan, layer, &["agenda"])
            .await
            .assert(403, "Only admins");
        reset(&siobhan, layer).await.assert(403, "Only admins");
    }
    assert_eq!(titles(&siobhan).await, ["Inbox"]);
    assert!(
        !siobhan
            .get("/home/customise")
            .await
            .body
            .contains("layer=organisation")
    );
    let page = maya.get("/home/customise?layer=organisation").await;
    page.assert(200, "Saved by Maya Lindqvist");
}

#[tokio::test]
async fn turning_personal_templates_off_ends_personal_layouts() {
    let app = TestApp::start().await;
    let siobhan = app.signed_in(SIOBHAN_UPN).await;
    save(&siobhan, "personal", &["mail"]).await;

    let app = app
        .restart_with(|config: &mut Config| config.personal_templates = false)
        .await;
    assert_eq!(titles(&siobhan).await, BUILT_IN);
    assert!(!siobhan.get("/").await.body.contains("/home/customise"));
    assert_eq!(save(&siobhan, "personal", &["mail"]).await.status, 403);
    let maya = app.signed_in(MAYA_UPN).await;
    maya.get("/home/customise")
        .await
        .assert(200, "For everyone");
}

#[tokio::test]
async fn bad_layouts_are_refused_with_the_reason() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let many: Vec<_> = (0..25)
        .map(|number| format!("personal/card-{number}"))
        .collect();
    let many: Vec<_> = many.iter().map(String::as_str).collect();
    let no_layer = format!("group:{MIXED_GROUP_ID}");
    for (layer, cards, status, reason) in [
        ("personal", &many[..], 400, "up to 24 cards"),
        ("personal", &["mail", "mail"], 400, "only once"),
        ("personal", &["weather"], 400, "is not known"),
        ("personal", &["personal/<b>"], 400, "is not known"),
        (
            "organisation",
            &["personal/notes"],
            400,
            "all its people have",
        ),
        ("everyone", &["mail"], 400, "A layer is"),
        (&no_layer, &["mail"], 404, "has no layer"),
    ] {
        save(&maya, layer, cards).await.assert(status, reason);
    }
    for (size, reason) in [
        (
            &[("width", "4"), ("height", "tall")][..],
            "1, 2 or 3 columns",
        ),
        (
            &[("width", "1"), ("height", "huge")],
            "strip, short, medium or tall",
        ),
        (&[("width", "1")], "a width and a height"),
    ] {
        let form = [&[("card", "mail")], size].concat();
        maya.post("/home/customise", &form)
            .await
            .assert(400, reason);
    }
    maya.get("/home/customise?do=later+mail")
        .await
        .assert(400, "does not fit");
    assert_eq!(titles(&maya).await, BUILT_IN);
    assert_eq!(save(&maya, "personal", &many[..24]).await.status, 303);
}

#[tokio::test]
async fn a_card_that_is_gone_is_skipped_and_returns_to_its_place() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    change_file(&app, &maya, Method::PUT, "personal/notes").await;
    save(&maya, "personal", &["personal/notes", "mail"]).await;
    maya.get("/").await.assert(200, "Water the plants");

    change_file(&app, &maya, Method::DELETE, "personal/notes").await;
    assert_eq!(titles(&maya).await, ["Inbox"]);
    maya.get("/home/customise")
        .await
        .assert(200, "value=\"personal/notes\"");
    change_file(&app, &maya, Method::PUT, "personal/notes").await;
    assert_eq!(titles(&maya).await, ["Notes", "Inbox"]);
}

#[tokio::test]
async fn a_layout_in_a_later_format_is_skipped() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, "personal", &["mail"]).await;
    sqlx::query("UPDATE home_layouts SET layout = replace(layout, $1, $2)")
        .bind(r#""version":1"#)
        .bind(r#""version":2"#)
        .execute(&mut app.database().await)
        .await
        .unwrap();
    assert_eq!(titles(&maya).await, BUILT_IN);
}

#[tokio::test]
async fn safe_mode_skips_layouts_and_says_so_on_every_page() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    change_file(&app, &maya, Method::PUT, "personal/notes").await;
    save(&maya, "personal", &["personal/notes"]).await;
    maya.get("/settings").await.assert(200, "/?safe=1");

    for path in ["/?safe=1", "/agenda", "/settings", "/home/customise"] {
        maya.get(path).await.assert(200, "Leave safe mode");
    }
    assert_eq!(titles(&maya).await, BUILT_IN);
    assert!(!maya.get("/?safe=0").await.body.contains("Leave safe mode"));
    assert_eq!(titles(&maya).await, ["Notes"]);
}

#[tokio::test]
async fn only_a_refresh_that_was_asked_for_passes_the_cache() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    maya.get("/").await;
    app.control.clear_log();

    let reply = refresh(&maya, "/", "unattended").await;
    assert!(update(&reply, "mail")[1].contains("Your week ahead"));
    assert!(graph_trips(&app).is_empty());

    app.fail("/messages", 503, 9);
    let reply = refresh(&maya, "/", "now").await;
    assert_eq!(update(&reply, "mail")[0], "old");
    let [state, agenda] = update(&reply, "agenda");
    assert!(state == "current" && agenda.contains("data-age=\""));
}

#[tokio::test]
async fn unattended_refreshes_do_not_keep_a_session_alive() {
    for (kind, status) in [("unattended", 401), ("attended", 200)] {
        let app = TestApp::start_with(&crate::sessions::SHORT_SESSIONS).await;
        let maya = app.signed_in(MAYA_UPN).await;
        app.pass_minutes(20);
        assert_eq!(refresh(&maya, "/agenda", kind).await.status, 200);
        maya.get("/photos/nobody").await;
        app.pass_minutes(20);
        assert_eq!(refresh(&maya, "/agenda", kind).await.status, status);
    }
}

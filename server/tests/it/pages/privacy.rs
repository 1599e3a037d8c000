use dayboard_sandbox::{
    Fault, GROUP_OF_2000_ID, MAYA_ID, MAYA_UPN, SIOBHAN_UPN, Sandbox, YOKO_UPN,
};
use futures::future::join_all;
use serde_json::json;

use super::between;
use crate::harness::TestApp;

#[tokio::test]
async fn two_users_never_see_each_others_mail() {
    let app = TestApp::start().await;
    let people = [
        (app.signed_in(MAYA_UPN).await, "Maya Lindqvist"),
        (app.signed_in(YOKO_UPN).await, "田中 陽子"),
    ];
    let visits = people
        .iter()
        .cycle()
        .take(12)
        .zip(["/", "/", "/mail", "/mail"].into_iter().cycle());
    join_all(visits.map(async |((browser, name), path)| {
        let page = browser.get(path).await;
        let owners = between(&page.body, "Your week ahead, ", "<");
        assert!(
            !owners.is_empty() && owners.iter().all(|owner| owner == name),
            "{name}: {owners:?}"
        );
    }))
    .await;
}

#[tokio::test]
async fn a_message_that_one_user_has_read_is_not_served_to_another() {
    let app = TestApp::start().await;
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    let list = maya.get("/mail").await.body;
    let address = format!(
        "/mail?message={}",
        between(&list, "/mail?message=", "\"")[0]
    );
    maya.get(&address).await.assert(200, "Open in Outlook");
    let seen = yoko.get(&address).await;
    seen.assert(200, "Not found");
    assert!(!seen.body.contains("Open in Outlook"));
}

#[tokio::test]
async fn settings_belong_to_one_user() {
    let app = TestApp::start().await;
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    maya.post("/settings", &[("theme", "dark")]).await;
    maya.get("/").await.assert(200, r#"data-theme="dark""#);
    yoko.get("/").await.assert(200, r#"data-theme="system""#);
}

#[tokio::test]
async fn hostile_text_in_every_field_stays_text() {
    const HOSTILE: &str = r#""'></template></title><!--s-1-o--><x-pwned a=b>"#;
    let address = format!("{HOSTILE}@a.example");
    let mailbox = json!({ "emailAddress": { "name": HOSTILE, "address": address } });
    let now = json!({ "dateTime": jiff::Timestamp::now().strftime("%FT%T").to_string(), "timeZone": "UTC" });
    let mut item = json!({
        "mail": address, "from": mailbox, "organizer": mailbox, "toRecipients": [mailbox],
        "attendees": [{ "emailAddress": { "name": HOSTILE, "address": "b@a.example" } }],
        "location": { "displayName": HOSTILE }, "businessPhones": [HOSTILE], "start": now, "end": now,
        "body": { "contentType": "text", "content": HOSTILE },
        "webLink": "javascript:pwned()", "onlineMeeting": { "joinUrl": "javascript:pwned()" },
    });
    for field in [
        "id",
        "displayName",
        "givenName",
        "jobTitle",
        "department",
        "officeLocation",
        "subject",
        "bodyPreview",
        "description",
    ] {
        item[field] = HOSTILE.into();
    }
    item["value"] = json!([item.clone()]);

    let app = TestApp::start().await;
    for path in ["/me", "/users", "/groups"] {
        app.control
            .add_fault(Fault {
                path_contains: path.into(),
                body: Some(item.clone()),
                ..Fault::default()
            })
            .unwrap();
    }
    let browser = app.signed_in(MAYA_UPN).await;
    let typed: String = url::form_urlencoded::byte_serialize(HOSTILE.as_bytes()).collect();
    for path in [
        "/".into(),
        "/agenda".into(),
        format!("/mail?message={typed}&folder={typed}&q={typed}"),
        format!("/people?q={typed}"),
        format!("/people/{MAYA_ID}"),
        format!("/cards/person/{MAYA_ID}"),
        format!("/groups?q={typed}"),
        format!("/groups/{GROUP_OF_2000_ID}"),
    ] {
        let page = browser.get(&path).await;
        page.assert(200, "&lt;x-pwned a=b&gt;");
        assert!(
            !page.body.contains("<x-pwned") && !page.body.contains("javascript:"),
            "{path}"
        );
    }
}

#[tokio::test]
async fn the_hostile_message_loses_its_script_and_its_remote_content() {
    let app = TestApp::start().await;
    let browser = app.signed_in(SIOBHAN_UPN).await;
    let list = browser.get("/mail").await.body;
    let page = browser
        .get(&format!(
            "/mail?message={}",
            between(&list, "/mail?message=", "\"")[1]
        ))
        .await;
    let body = between(&page.body, "db-mail-body", "</article>")[0];
    assert!(page.body.contains("Pictures are blocked"));
    for trace in ["<script", "onerror", "javascript:", "<form", "url(", "src="] {
        assert!(!body.contains(trace), "{trace} in {body}");
    }
}

#[tokio::test]
async fn a_next_link_to_another_origin_gets_no_request() {
    let app = TestApp::start().await;
    let elsewhere = Sandbox::start(Default::default()).await.unwrap();
    let fault = Fault {
        path_contains: "/members".into(),
        next_link_origin: Some(elsewhere.graph_url()),
        ..Fault::default()
    };
    app.control.add_fault(fault).unwrap();
    let page = app
        .signed_in(MAYA_UPN)
        .await
        .get(&format!("/groups/{GROUP_OF_2000_ID}?page=20"))
        .await;
    page.assert(200, "a link leads away from Graph");
    assert!(elsewhere.control().log().is_empty());
}

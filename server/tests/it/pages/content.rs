use dayboard_sandbox::{
    Fault, GROUP_OF_2000_ID, KASIA_ID, KASIA_MAIL, KASIA_UPN, KIOSK_UPN, MAYA_UPN, PRIYA_UPN,
    SIOBHAN_ID, SIOBHAN_UPN, SettingsPatch,
};
use serde_json::json;

use super::between;
use crate::harness::TestApp;

fn encoded(text: &str) -> String {
    url::form_urlencoded::byte_serialize(text.as_bytes()).collect()
}

#[tokio::test]
async fn a_person_is_found_by_any_of_their_keys() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    for (key, name) in [
        (KASIA_ID, "Kasia Nowak"),
        (KASIA_UPN, "Kasia Nowak"),
        (&KASIA_MAIL.to_uppercase(), "Kasia Nowak"),
        (SIOBHAN_UPN, "Siobhán O'Neil"),
        (PRIYA_UPN, "Priya Raman"),
        (KIOSK_UPN, "Lab Kiosk"),
    ] {
        browser
            .get(&format!("/people/{}", encoded(key)))
            .await
            .assert(200, &format!("<bdi>{name}</bdi></h1>"));
        browser
            .get(&format!("/people?q={}", encoded(key)))
            .await
            .assert(200, &format!("<bdi>{name}</bdi>"));
    }
    browser
        .get("/people/nobody")
        .await
        .assert(200, "Nobody found");
}

#[tokio::test]
async fn search_text_is_never_read_as_a_query() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    for text in [
        r#"zzz" OR "displayName:Maya"#,
        "zzz\\",
        "zzz&$top=1",
        "zzz')",
        "zzz%",
        "\"zzz",
        "zzz#",
    ] {
        for (page, nothing) in [
            ("people", "Nobody found"),
            ("groups", "No group found"),
            ("mail", "No mail matches"),
        ] {
            browser
                .get(&format!("/{page}?q={}", encoded(text)))
                .await
                .assert(200, nothing);
        }
    }
}

#[tokio::test]
async fn sections_without_permission_are_left_out_of_the_card() {
    let card = async |scopes: &[&str]| {
        let app = TestApp::start_with(&[("DAYBOARD_GRAPH_SCOPES", "User.Read")]).await;
        let consented_scopes = Some(scopes.iter().map(ToString::to_string).collect());
        app.change_sandbox(SettingsPatch {
            consented_scopes,
            ..SettingsPatch::default()
        });
        let page = app
            .signed_in(MAYA_UPN)
            .await
            .get(&format!("/cards/person/{SIOBHAN_ID}"))
            .await;
        assert!(!page.body.contains("problem"), "{}", page.body);
        between(&page.body, "<h2>", "</h2>").join(", ")
    };
    assert_eq!(card(&["User.Read", "User.ReadBasic.All"]).await, "Contact");
    let all = ["User.Read", "User.Read.All", "People.Read.All", "Mail.Read"];
    assert_eq!(
        card(&all).await,
        "Contact, Reports to, Direct reports, Works with, Recent mail"
    );
}

#[tokio::test]
async fn times_are_right_on_both_sides_of_daylight_saving() {
    let app = TestApp::start().await;
    let at = |time: &str| json!({ "dateTime": format!("{time}:00.0000000"), "timeZone": "UTC" });
    let events = json!({ "value": [
        { "start": at("2031-03-28T08:00"), "end": at("2031-03-28T08:30") },
        { "start": at("2031-03-29T22:00"), "end": at("2031-03-30T02:00") },
        { "start": at("2031-03-31T07:00"), "end": at("2031-03-31T07:30") },
        { "start": at("2031-04-01T00:00"), "end": at("2031-04-03T00:00"), "isAllDay": true },
    ] });
    app.control
        .add_fault(Fault {
            path_contains: "calendarView".into(),
            body: Some(events),
            ..Fault::default()
        })
        .unwrap();
    let browser = app.signed_in(MAYA_UPN).await;
    browser.post("/settings", &[("locale", "en-GB")]).await;

    let page = browser.get("/agenda?date=2031-03-28").await;
    let text_of = |markup: &str| between(markup, ">", "<").concat();
    let times: Vec<_> = between(&page.body, "class=\"db-event-time\"", "</p>")
        .into_iter()
        .map(text_of)
        .collect();
    assert_eq!(
        times,
        [
            "09:00 09:30",
            "23:00 to 30 Mar",
            "Until 04:00",
            "09:00 09:30",
            "All day Day 1 of 2",
            "All day Day 2 of 2"
        ]
    );
}

#[tokio::test]
async fn the_last_page_of_two_thousand_members_can_be_opened_directly() {
    let app = TestApp::start().await;
    let page = app
        .signed_in(MAYA_UPN)
        .await
        .get(&format!("/groups/{GROUP_OF_2000_ID}?page=34"))
        .await;
    page.assert(200, "1,981–2,000 of 2,000");
    assert!(!page.body.contains("rel=\"next\""));
}

#[tokio::test]
async fn bad_addresses_name_the_cause() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    browser
        .get(&format!("/people?q={}", "a".repeat(200)))
        .await
        .assert(200, "Nobody found");
    for (path, cause) in [
        (
            format!("/people?q={}", "a".repeat(201)).as_str(),
            "up to 200 characters",
        ),
        ("/agenda?date=2031-02-30", "written like"),
        ("/agenda?date=9999-12-31", "between the years"),
        ("/mail?page=0", "from 1 to 500"),
        ("/mail?page=501", "from 1 to 500"),
        ("/groups/sales", "object ID"),
    ] {
        browser.get(path).await.assert(400, cause);
    }
}

#[tokio::test]
async fn a_bad_setting_is_refused_and_the_old_ones_stay() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    browser
        .post("/settings", &[("time_zone", "Tokyo Standard Time")])
        .await;
    for (field, cause) in [
        ("time_zone", "time zone is not known"),
        ("locale", "language tag"),
        ("theme", "system, light or dark"),
    ] {
        browser
            .post("/settings", &[(field, "no such thing")])
            .await
            .assert(422, cause);
    }
    browser.get("/settings").await.assert(200, "in Asia/Tokyo");
}

#[tokio::test]
async fn when_the_mailbox_zone_cannot_be_read_the_page_names_the_zone_it_shows() {
    let app = TestApp::start().await;
    assert!(
        !app.signed_in(MAYA_UPN)
            .await
            .get("/")
            .await
            .body
            .contains("Times in")
    );
    app.fail("/me/mailboxSettings", 503, 100);
    app.signed_in(MAYA_UPN)
        .await
        .get("/")
        .await
        .assert(200, "Times in UTC");
}

#[tokio::test]
async fn a_member_who_is_a_contact_is_linked_by_address() {
    let app = TestApp::start().await;
    let contact = json!({ "@odata.type": "#microsoft.graph.orgContact", "id": KASIA_ID, "displayName": "Ana", "mail": "ana@a.example" });
    let body = Some(json!({ "value": [contact] }));
    app.control
        .add_fault(Fault {
            path_contains: "/members".into(),
            body,
            ..Fault::default()
        })
        .unwrap();
    let page = app
        .signed_in(MAYA_UPN)
        .await
        .get(&format!("/groups/{GROUP_OF_2000_ID}"))
        .await;
    page.assert(200, "/people/ana@a.example?name=Ana");
}

#[tokio::test]
async fn a_path_that_is_not_utf_8_is_refused() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for path in ["/people/%ff", "/p/%c3"] {
        maya.get(path).await.assert(400, "not valid UTF-8");
    }
}

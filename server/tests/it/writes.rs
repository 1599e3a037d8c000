//! Features, and what holds for every write, shown on mail and meetings.

use dayboard_app::Feature;
use dayboard_sandbox::{Fault, MAYA_UPN, YOKO_UPN};
use reqwest::Method;

use crate::browser::{Browser, Page, parameter};
use crate::harness::TestApp;

const ON: (&str, &str) = ("DAYBOARD_FEATURES", "mark-read send-mail meeting-replies");
const SEND: &str = "/actions/mail/send";
const ROUTES: [(&str, &str); 4] = [
    ("/actions/mail/mark", "mark-read"),
    ("/actions/mail/reply", "send-mail"),
    (SEND, "send-mail"),
    ("/actions/meetings/respond", "meeting-replies"),
];

/// Has the fields of every route.
fn form(key: &str) -> Vec<(&str, &str)> {
    vec![
        ("key", key),
        ("to", YOKO_UPN),
        ("subject", "Lunch on the roof"),
        ("text", "Bring <b>soup</b>"),
        ("message", "AAMk="),
        ("read", "true"),
        ("event", "AAMk="),
        ("response", "accept"),
    ]
}

fn with<'a>(key: &'a str, name: &'a str, value: &'a str) -> Vec<(&'a str, &'a str)> {
    let mut form = form(key);
    form.retain(|(field, _)| *field != name);
    form.push((name, value));
    form
}

/// What reached Graph and was no read, as method and path.
fn writes(app: &TestApp) -> Vec<String> {
    let log = app.control.log().into_iter();
    let calls = log.filter(|entry| entry.path.starts_with("/v1.0/"));
    let calls = calls.flat_map(|entry| {
        let items = entry.items.into_iter().map(|item| (item.method, item.url));
        items.chain([(entry.method, entry.path)])
    });
    calls
        .filter(|(method, path)| method != "GET" && !path.contains("$batch"))
        .filter(|(_, path)| !path.contains("getPresencesByUserId"))
        .map(|(method, path)| format!("{method} {path}"))
        .collect()
}

fn after<'a>(page: &'a Page, start: &str) -> &'a str {
    let (_, rest) = page.body.split_once(start).expect(start);
    rest.split('"').next().unwrap()
}

/// The address and the id of the inbox's first message, which is unread.
async fn first_message(browser: &Browser) -> (String, String) {
    let inbox = browser.get("/mail").await;
    let address = format!("/mail?message={}", after(&inbox, "/mail?message="));
    let id = parameter(&inbox.url.join(&address).unwrap(), "message");
    (address, id)
}

#[tokio::test]
async fn sign_in_and_consent_ask_only_for_the_scopes_of_features_that_are_on() {
    for names in ["", "task-editing send-mail"] {
        let app = TestApp::start_with(&[("DAYBOARD_FEATURES", names)]).await;
        let browser = app.browser();
        let mut asked = Vec::new();
        for route in ["/auth/login", "/auth/admin-consent"] {
            asked.push(parameter(
                &browser.get_once(route).await.location(),
                "scope",
            ));
        }
        browser.sign_in(MAYA_UPN).await;
        let on = [Feature::Tasks, Feature::TaskEditing, Feature::SendMail];
        for feature in Feature::ALL {
            let is_on = !names.is_empty() && on.contains(&feature);
            for scope in feature.scopes() {
                for list in &asked {
                    let is_asked = list.split([' ', '/']).any(|one| one == *scope);
                    assert_eq!(is_asked, is_on, "{scope} in {list}");
                }
            }
            for name in feature.scopes().iter().chain([&feature.name()]) {
                let link = format!("/auth/consent?scope={name}");
                let status = browser.get_once(&link).await.status;
                assert_eq!(status == 303, is_on, "{link}");
            }
        }
    }
}

#[tokio::test]
async fn with_its_feature_off_a_route_refuses_and_no_page_offers_it() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for (route, feature) in ROUTES {
        let refusal = maya.post(route, &form("k")).await;
        refusal.assert(403, &format!("The {feature} feature is off"));
    }
    let (message, _) = first_message(&maya).await;
    for page in [&message, "/mail?new=1", "/agenda"] {
        assert!(!maya.get(page).await.body.contains("/actions/"), "{page}");
    }
    assert_eq!(writes(&app), [""; 0]);
}

#[tokio::test]
async fn another_site_cannot_cause_a_write() {
    let app = TestApp::start_with(&[ON]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    for (route, _) in ROUTES {
        let post = || maya.request(Method::POST, route).form(&form("k"));
        for request in [post(), post().header("origin", "https://other.example")] {
            maya.send(request).await.assert(403, "Request refused");
        }
        assert_eq!(maya.get_once(route).await.status, 405);
    }
    assert_eq!(writes(&app), [""; 0]);
}

#[tokio::test]
async fn a_form_posted_twice_writes_once_on_any_instance() {
    let app = TestApp::start_with(&[ON]).await;
    let (maya, other) = (app.signed_in(MAYA_UPN).await, app.another_instance().await);
    let (there, form) = (other.serving(&maya), form("k"));
    let (one, two) = tokio::join!(maya.post(SEND, &form), there.post(SEND, &form));
    assert_eq!(one.status.min(two.status), 303);
    assert_eq!(one.status.max(two.status), 409);
    maya.post(SEND, &form).await.assert(409, "sent before");
    assert_eq!(writes(&app), ["POST /v1.0/me/sendMail"]);
}

#[tokio::test]
async fn a_write_that_may_have_been_made_is_not_repeated() {
    let app = TestApp::start_with(&[ON, ("DAYBOARD_GRAPH_TIMEOUT", "2s")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    for (key, status, delay_ms) in [("a", Some(503), None), ("b", None, Some(20_000))] {
        app.control.clear_log();
        let fault = Fault {
            path_contains: "sendMail".into(),
            times: Some(1),
            status,
            delay_ms,
            ..Fault::default()
        };
        app.control.add_fault(fault).unwrap();
        let page = maya.post(SEND, &form(key)).await;
        page.assert(502, "may have done it all the same");
        page.assert(502, "Bring &lt;b&gt;soup");
        maya.post(SEND, &form(key)).await.assert(409, "sent before");
        assert_eq!(writes(&app).len(), 1);
    }
}

#[tokio::test]
async fn bad_input_is_handed_back_and_the_form_can_be_sent_again() {
    let app = TestApp::start_with(&[ON]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let (long, crowd) = ("x".repeat(5001), "a@b.example,".repeat(21));
    for (field, value, advice) in [
        ("to", "a@b.example, yoko", "Recipient 2 is no address"),
        ("to", "yoko@larkspur", "Recipient 1 is no address"),
        ("to", &crowd, "Give 1 to 20 addresses"),
        ("subject", "a\r\nBcc: b", "A subject is one line"),
        ("text", " ", "The message is empty"),
        ("text", &long, "may have 5000 characters"),
    ] {
        let page = maya.post(SEND, &with("k", field, value)).await;
        page.assert(400, advice);
        page.assert(400, "You wrote:");
    }
    assert_eq!(writes(&app), [""; 0]);
    assert_eq!(maya.post(SEND, &form("k")).await.status, 303);
}

#[tokio::test]
async fn a_write_clears_the_cache_on_every_instance() {
    let app = TestApp::start_with(&[ON]).await;
    let (maya, other) = (app.signed_in(MAYA_UPN).await, app.another_instance().await);
    let there = other.serving(&maya);
    let (address, id) = first_message(&maya).await;
    for browser in [&maya, &there] {
        browser.get(&address).await.assert(200, "Mark as read");
    }
    let marked = maya.post(ROUTES[0].0, &with("k", "message", &id)).await;
    assert_eq!(marked.status, 303, "{}", marked.body);

    app.control.clear_log();
    maya.get(&address).await.assert(200, "Mark as unread");
    let log = format!("{:?}", app.control.log());
    assert!(!log.contains("mailboxSettings"), "the rest is kept: {log}");
    there.get(&address).await.assert(200, "Mark as unread");
}

#[tokio::test]
async fn mail_and_replies_arrive_as_text() {
    let app = TestApp::start_with(&[ON]).await;
    let (maya, yoko) = (app.signed_in(MAYA_UPN).await, app.signed_in(YOKO_UPN).await);
    let sent = maya.follow(maya.post(SEND, &form("k")).await).await;
    sent.assert(200, "Lunch on the roof");

    let (address, id) = first_message(&yoko).await;
    yoko.get(&address).await.assert(200, "Bring &lt;b&gt;soup");
    let reply = yoko.post(ROUTES[1].0, &with("k", "message", &id)).await;
    assert_eq!(reply.status, 303, "{}", reply.body);
    maya.get("/mail").await.assert(200, "RE: Lunch on the roof");
}

#[tokio::test]
async fn an_invitation_is_answered_from_the_agenda_and_not_from_home() {
    let app = TestApp::start_with(&[ON]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    assert!(!maya.get("/").await.body.contains(ROUTES[3].0));
    let declined = |page: &Page| page.body.matches(">Declined<").count();
    let agenda = maya.get("/agenda").await;
    let id = after(&agenda, r#"name="event" value=""#);
    let mut counts = Vec::new();
    for response in ["accept", "decline", "tentative"] {
        let form = [("key", response), ("event", id), ("response", response)];
        assert_eq!(maya.post(ROUTES[3].0, &form).await.status, 303);
        counts.push(declined(&maya.get("/agenda").await));
    }
    assert!(
        counts[1] > counts[0] && counts[2] == counts[0],
        "{counts:?}"
    );
    assert!(writes(&app)[2].ends_with("/tentativelyAccept"));

    for row in agenda.body.split("class=\"db-event-main\"") {
        assert!(!(row.contains(">Cancelled<") && row.contains(ROUTES[3].0)));
    }
}

#[tokio::test]
async fn a_missing_permission_is_named_with_a_link_to_allow_it() {
    let app = TestApp::start_with(&[ON]).await;
    app.consent_to(&["User.Read"]);
    let maya = app.browser();
    let callback = maya.callback_for(MAYA_UPN, "access=basic").await;
    maya.get_once(callback.as_str()).await;
    let page = maya.post(SEND, &form("k")).await;
    page.assert(403, "Dayboard needs Mail.Send");
    page.assert(403, "/auth/consent?scope=send-mail");
}

#[tokio::test]
async fn mgt_get_cannot_write() {
    let site = tempfile::tempdir().unwrap();
    std::fs::create_dir(site.path().join("pages")).unwrap();
    let gets = ["me/sendMail", "me/events/AAMk=/decline", "$batch"].map(|path| {
        format!(r#"<mgt-get resource="{path}" method="POST"><template>Done</template></mgt-get>"#)
    });
    std::fs::write(site.path().join("pages/try.html"), gets.concat()).unwrap();
    let app = TestApp::start_with(&[ON, ("DAYBOARD_SITE", site.path().to_str().unwrap())]).await;
    let page = app.signed_in(MAYA_UPN).await.get("/p/try").await;
    assert_eq!(page.status, 200);
    assert!(format!("{:?}", app.control.log()).contains("/me/sendMail"));
    assert_eq!(writes(&app), [""; 0]);
}

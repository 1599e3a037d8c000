//! Pages that were drawn for Maya, in a browser where Yoko has signed in since.

use std::collections::BTreeSet;

use dayboard_app::Feature;
use dayboard_config::FlowsConfig;
use dayboard_sandbox::{MAYA_ID, MAYA_UPN, NESTED_GROUP_ID, TENANT_ID, YOKO_UPN};
use reqwest::Method;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::between;
use crate::replies::problem;
use crate::saved::support::{marked, save};

const REFUSED: &str = "Another account is signed in";

/// What a browser would post with nothing filled in.
#[derive(Clone)]
struct Form {
    address: String,
    fields: Vec<(String, String)>,
}

fn attribute(tag: &str, name: &str) -> Option<String> {
    let value = *between(tag, &format!(" {name}=\""), "\"").first()?;
    let value = value.replace("&quot;", "\"").replace("&lt;", "<");
    Some(value.replace("&gt;", ">").replace("&amp;", "&"))
}

fn forms_in(page: &Page) -> Vec<Form> {
    let posting = between(&page.body, "<form", "</form>").into_iter();
    let posting = posting.filter(|form| form.contains(r#"method="post""#));
    let read = |form| {
        let inputs = between(form, "<input", ">").into_iter();
        let hidden = inputs.filter(|input| input.contains(r#"type="hidden""#));
        let field = |input| Some((attribute(input, "name")?, attribute(input, "value")?));
        Form {
            address: attribute(form, "action").unwrap(),
            fields: hidden.filter_map(field).collect(),
        }
    };
    posting.map(read).collect()
}

#[track_caller]
fn form_to(page: &Page, address: &str) -> Form {
    let mut forms = forms_in(page).into_iter();
    forms.find(|form| form.address == address).unwrap()
}

impl Form {
    async fn send(&self, browser: &Browser, from: &str, typed: &[(&str, &str)]) -> Page {
        let hidden = self.fields.iter().map(|(name, value)| (&**name, &**value));
        let fields: Vec<_> = hidden.chain(typed.iter().copied()).collect();
        let request = browser.request(Method::POST, &self.address).form(&fields);
        let request = request.header("sec-fetch-site", "same-origin");
        browser.send(request.header("referer", from)).await
    }
}

/// With every feature, the sandbox's flows, and a page of the components that write.
async fn everything() -> (TestApp, tempfile::TempDir) {
    let site = tempfile::tempdir().unwrap();
    let markup = r#"<mgt-theme-toggle></mgt-theme-toggle> <mgt-todo></mgt-todo>
        <mgt-person-card person-query="me"></mgt-person-card>
        <mgt-file-list enable-file-upload></mgt-file-list>"#;
    std::fs::create_dir(site.path().join("pages")).unwrap();
    std::fs::write(site.path().join("pages/writes.html"), markup).unwrap();
    let features = Feature::ALL.map(Feature::name).join(" ");
    let app = TestApp::start_with(&[
        ("DAYBOARD_FEATURES", &features),
        ("DAYBOARD_SITE", site.path().to_str().unwrap()),
    ])
    .await;
    let flows = FlowsConfig::parse(&app.sandbox.flow_config()).unwrap();
    (app.restart_with(|config| config.flows = flows).await, site)
}

#[tokio::test]
async fn every_form_is_refused() {
    let (app, _site) = everything().await;
    app.signed_in(MAYA_UPN).await;
    let browser = app.signed_in(MAYA_UPN).await;
    for mark in ["first", "second"] {
        save(&browser, "personal/look", marked(mark)).await;
    }
    let layers = &app.state.storage.group_layers;
    layers
        .add(TENANT_ID, NESTED_GROUP_ID, "A group")
        .await
        .unwrap();
    let inbox = browser.get("/mail").await;
    let message = between(&inbox.body, "/mail?message=", "\"")[0];
    let mut forms = Vec::new();
    for address in [
        "/settings",
        "/agenda",
        &format!("/mail?message={message}"),
        "/mail?new=1",
        "/p/writes",
        &format!("/cards/person/{YOKO_UPN}"),
        "/home/customise",
        "/flows/book-room/form",
        "/studio?layer=personal",
        "/studio/edit?layer=personal&name=look",
        "/studio/history?layer=personal&name=look&version=1",
        "/studio/groups?q=Aurora",
    ] {
        let page = browser.get(address).await;
        assert_eq!(page.status, 200, "{address}");
        forms.extend(forms_in(&page));
        let uploads = between(&page.body, " data-upload=\"", "\"").into_iter();
        forms.extend(uploads.map(|address| Form {
            address: address.replace("&amp;", "&"),
            fields: Vec::new(),
        }));
    }

    browser.sign_in(YOKO_UPN).await;
    let mut routes = BTreeSet::new();
    for form in &forms {
        let page = form.send(&browser, "/", &[]).await;
        assert!(
            page.status == 403 && page.body.contains(REFUSED),
            "{}",
            form.address
        );
        routes.insert(form.address.split('?').next().unwrap());
    }
    let expected = [
        "/actions/chat",
        "/actions/files/upload",
        "/actions/mail/mark",
        "/actions/mail/reply",
        "/actions/mail/send",
        "/actions/meetings/respond",
        "/actions/tasks/add",
        "/actions/tasks/edit",
        "/auth/logout",
        "/auth/logout-everywhere",
        "/auth/sessions/end",
        "/flows/book-room/runs",
        "/home/customise",
        "/settings",
        "/settings/theme",
        "/studio/delete",
        "/studio/edit",
        "/studio/groups",
        "/studio/import",
        "/studio/restore",
    ];
    assert_eq!(routes, expected.into());
    assert!(browser.is_signed_in().await);
}

#[tokio::test]
async fn a_flows_form_is_kept_and_runs_only_once_its_account_is_back() {
    let (app, _site) = everything().await;
    let (browser, address) = (app.signed_in(MAYA_UPN).await, "/flows/send-kudos/runs");
    let form = form_to(&browser.get("/flows/send-kudos/form").await, address);
    let typed = [
        ("input.to", YOKO_UPN),
        ("input.message", "\"Well\" <b>done</b> & thanks"),
    ];
    browser.sign_in(YOKO_UPN).await;
    let refusal = form.send(&browser, "/flows", &typed).await;
    assert!(app.control.flow_runs().is_empty());
    refusal.assert(403, "田中");
    assert!(!refusal.body.contains("<b>"));

    let again = form_to(&refusal, address);
    again
        .send(&browser, address, &[])
        .await
        .assert(403, REFUSED);
    browser.sign_in(MAYA_UPN).await;
    assert_eq!(again.send(&browser, address, &[]).await.status, 303);
    let runs = serde_json::json!(app.control.flow_runs());
    assert_eq!(runs[0]["body"]["input"]["message"], typed[1].1);
    assert_eq!(runs[0]["body"]["caller"]["objectId"], MAYA_ID);
}

#[tokio::test]
async fn a_form_that_is_sent_again_leads_back_to_its_first_page() {
    let (app, _site) = everything().await;
    let (browser, address) = (app.signed_in(MAYA_UPN).await, "/settings/theme");
    let form = form_to(&browser.get("/p/writes").await, address);
    browser.sign_in(YOKO_UPN).await;
    let refusal = form.send(&browser, "/p/writes", &[("theme", "dark")]).await;
    let refusal = form_to(&refusal, address)
        .send(&browser, address, &[])
        .await;
    browser.sign_in(MAYA_UPN).await;
    let done = form_to(&refusal, address)
        .send(&browser, address, &[])
        .await;
    assert_eq!(done.header("location"), "/p/writes");
}

#[tokio::test]
async fn script_is_refused_by_the_account_that_its_page_names() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    let by_script = async |address| {
        let request = browser.request(Method::GET, address);
        browser
            .send(request.header("dayboard-account", MAYA_ID))
            .await
    };
    assert_eq!(by_script("/api/v1/me").await.status, 200);
    browser.sign_in(YOKO_UPN).await;
    assert_eq!(
        problem(&by_script("/api/v1/me").await, 403)["code"],
        "account_changed"
    );
    let refresh = by_script("/").await;
    refresh.assert(403, REFUSED);
    assert_eq!(refresh.header("dayboard-account"), "changed");
}

#[tokio::test]
async fn text_that_the_studio_hands_back_stays_with_its_account() {
    let app = TestApp::start().await;
    let (browser, address) = (app.signed_in(MAYA_UPN).await, "/studio/edit");
    save(&browser, "personal/look", marked("first")).await;
    let form = form_to(
        &browser.get("/studio/edit?layer=personal&name=look").await,
        address,
    );
    let typed = [("markup", "An hour of work")];
    let handed_back = form.send(&app.browser(), "/studio", &typed).await;
    browser.sign_in(YOKO_UPN).await;
    let refusal = form_to(&handed_back, address)
        .send(&browser, address, &typed)
        .await;
    refusal.assert(403, "An hour of work");
}

#[tokio::test]
async fn a_post_that_names_no_account_is_taken() {
    let app = TestApp::start().await;
    let browser = app.signed_in(MAYA_UPN).await;
    browser.sign_in(YOKO_UPN).await;
    let saved = browser.post("/settings", &[("theme", "dark")]).await;
    browser
        .follow(saved)
        .await
        .assert(200, "data-theme=\"dark\"");
}

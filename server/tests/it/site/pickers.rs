//! The four pickers: what they offer, the templates that reach them, and their limits.

use dayboard_app::islands::{FindOptions, ServerFn};
use dayboard_sandbox::{GROUP_OF_50_ID, NESTED_GROUP_ID, YOKO_UPN};
use reqwest::Method;
use serde_json::{Value, json};

use super::folder::{Folder, Served, about_me};
use crate::{
    browser::{Browser, Page},
    pages::between,
};

const PEOPLE: &str = "<mgt-people-picker default-selected-user-ids='me'></mgt-people-picker>";
const FOLDERS: &str = "<mgt-picker resource='/me/mailFolders'></mgt-picker>";
const CHANNELS: &str = "<mgt-teams-channel-picker></mgt-teams-channel-picker>";
const TERMS: &str = "<mgt-taxonomy-picker term-set-id='77777777-0000-4000-8000-000000000000' locale='de-DE'></mgt-taxonomy-picker>";

async fn serve(site: &Folder) -> Served {
    site.serve_with(&[("DAYBOARD_FEATURES", "channels taxonomy")])
        .await
}

fn tickets(page: &Page) -> Vec<String> {
    let found = between(&page.body, " data-options-ticket=\"", "\"");
    found.iter().map(|ticket| ticket.to_string()).collect()
}

async fn ask(browser: &Browser, wanted: Value) -> Page {
    let request = browser
        .request(Method::POST, "/cards/options")
        .header("sec-fetch-site", "same-origin")
        .header("content-type", "application/json");
    browser.send(request.body(wanted.to_string())).await
}

async fn search(browser: &Browser, ticket: &str, query: &str) -> Page {
    let wanted =
        json!({ "ticket": ticket, "wanted": { "Search": { "query": query, "chosen": [] } } });
    let mut answer = crate::islands::call(browser, FindOptions::PATH, wanted).await;
    if answer.status == 200 {
        answer.body = serde_json::from_str(&answer.body).unwrap();
    }
    answer
}

fn labels(options: &Page) -> Vec<String> {
    let options = between(&options.body, "<li role=\"option\"", "data-detail");
    let label = |option: &str| between(option, "data-label=\"", "\"")[0].to_string();
    options.iter().map(|option| label(option)).collect()
}

#[tokio::test]
async fn a_cascaded_template_reaches_each_part_of_each_picker() {
    let mut templates = String::from(
        "<template data-type='person' data-part='people-picker'>Offer {{ person.givenName }}</template>
        <template data-type='selected-person' data-part='people-picker'>Chip {{ person.givenName }}</template>
        <template data-type='term' data-part='taxonomy-picker'>Term {{ term.labels[0].name }}</template>",
    );
    let names = [
        "people-picker",
        "picker",
        "teams-channel-picker",
        "taxonomy-picker",
    ];
    for name in names {
        for part in ["loading", "no-data", "error"] {
            templates += &format!(
                "<template data-type='{part}' data-part='{name}'>[{part} of {name}]</template>"
            );
        }
    }
    let whole = "<template data-type='default' data-part='people-picker'>{{ people.length }} people</template>
        <template data-type='default' data-part='teams-channel-picker'>{{ teams[0].item.displayName }}: {{ teams[0].channels[1].item.displayName }}</template>";
    let site = Folder::with(&[
        ("templates/pickers.html", &templates),
        (
            "pages/a.html",
            &about_me(&[PEOPLE, FOLDERS, CHANNELS, TERMS].concat()),
        ),
        ("pages/b.html", &format!("{whole}{PEOPLE}{CHANNELS}")),
    ]);
    let served = serve(&site).await;
    let page = served.browser.get("/p/a").await;
    let tickets = tickets(&page);
    page.assert(200, "Chip Maya");
    search(&served.browser, &tickets[0], "kasia now")
        .await
        .assert(200, "Offer Kasia");
    search(&served.browser, &tickets[3], "spek")
        .await
        .assert(200, "Term Spektrometer");
    for (name, ticket) in names.iter().zip(&tickets) {
        page.assert(200, &format!("[loading of {name}]"));
        let nothing = search(&served.browser, ticket, "zzzz").await;
        nothing.assert(200, &format!("[no-data of {name}]"));
    }
    let text = served.text_of("/p/b").await;
    assert!(
        text.contains("6 people") && text.contains("Aurora launch team: Firmware"),
        "{text}"
    );

    let app = served.app.restart().await;
    for path in ["/users", "/mailFolders", "/joinedTeams", "/termStore"] {
        app.fail(path, 403, 10);
    }
    for (name, ticket) in names.iter().zip(&tickets) {
        let failed = search(&served.browser, ticket, "yyyy").await;
        failed.assert(200, &format!("[error of {name}]"));
    }
}

#[tokio::test]
async fn attributes_narrow_who_is_offered() {
    let cases = [
        (
            "type='group'".to_owned(),
            "aurora",
            &["Aurora launch team"][..],
        ),
        (
            "type='group' group-type='security,distribution'".into(),
            "aurora",
            &[],
        ),
        (
            "type='group' group-type='unified'".into(),
            "lunchtime",
            &["Lunchtime runners"],
        ),
        ("type='person'".into(), "lunchtime", &[]),
        (String::new(), "lunchtime", &["Lunchtime runners"]),
        (
            format!("group-id='{GROUP_OF_50_ID}'"),
            "maya lindqvist",
            &["Maya Lindqvist"],
        ),
        (
            format!("group-id='{NESTED_GROUP_ID}' type='group'"),
            "lunchtime",
            &[],
        ),
        ("user-ids='me'".into(), "", &["Maya Lindqvist"]),
        ("user-type='contact'".into(), "maya lindqvist", &[]),
        (
            "user-filters=\"startswith(displayName,'Z')\"".into(),
            "maya lindqvist",
            &[],
        ),
        ("disable-suggestions".into(), "", &[]),
        (String::new(), "qx@zq.example", &[]),
        (
            "allow-any-email".into(),
            "qx@zq.example",
            &["qx@zq.example"],
        ),
        ("allow-any-email".into(), "qx@zq", &[]),
        (String::new(), "zz\" OR \"displayName:maya", &[]),
    ];
    let pickers = cases
        .iter()
        .map(|(attributes, ..)| format!("<mgt-people-picker {attributes}></mgt-people-picker>"));
    let site = Folder::with(&[("pages/a.html", &about_me(&pickers.collect::<String>()))]);
    let served = serve(&site).await;
    let tickets = tickets(&served.browser.get("/p/a").await);
    assert_eq!(tickets.len(), cases.len());

    for ((attributes, query, expected), ticket) in cases.iter().zip(&tickets) {
        let options = search(&served.browser, ticket, query).await;
        assert_eq!(labels(&options), *expected, "{attributes} {query}");
        assert!(
            !options.body.contains("db-state"),
            "{attributes}: {}",
            options.body
        );
    }
}

#[tokio::test]
async fn a_picker_whose_feature_is_off_makes_no_call() {
    let site = Folder::with(&[("pages/a.html", &[CHANNELS, TERMS].concat())]);
    let served = site.serve().await;
    let text = served.text_of("/p/a").await;
    assert!(
        text.contains("add channels") && text.contains("add taxonomy"),
        "{text}"
    );
    let log = format!("{:?}", served.app.control.log());
    assert!(!log.contains("joinedTeams") && !log.contains("termStore"));
}

#[tokio::test]
async fn options_are_refused_past_a_limit_or_with_another_persons_ticket() {
    let site = Folder::with(&[("pages/a.html", PEOPLE)]);
    let served = serve(&site).await;
    let ticket = tickets(&served.browser.get("/p/a").await).remove(0);

    search(&served.browser, &ticket, &"a".repeat(201))
        .await
        .assert(400, "200 characters");
    let crowd = json!({ "ticket": ticket, "select": { "ids": vec!["me"; 201] } });
    ask(&served.browser, crowd).await.assert(400, "200 choices");
    let stranger = served.app.signed_in(YOKO_UPN).await;
    search(&stranger, &ticket, "a").await.assert(410, "Reload");
}

#[tokio::test]
async fn a_saved_picker_joins_no_form_and_filters_only_allowed_paths() {
    let site = Folder::with(&[("pages/a.html", "<day-mail show-max='1'></day-mail>")]);
    let served = serve(&site).await;
    let markup =
        "<template data-part='mail'><mgt-people-picker name='smuggled' required type='group'
        group-filters='mailEnabled eq true'></mgt-people-picker></template>";
    let request = served
        .browser
        .request(Method::PUT, "/api/v1/templates/personal/mine")
        .header("sec-fetch-site", "same-origin")
        .header("content-type", "text/html");
    assert_eq!(served.browser.send(request.body(markup)).await.status, 201);

    let page = served.browser.get("/p/a").await;
    page.assert(200, "form=\"no-form\"");
    assert!(!page.body.contains("smuggled"));
    let options = search(&served.browser, &tickets(&page)[0], "aurora").await;
    options.assert(200, "db-state");
    assert_eq!(labels(&options), [""; 0]);
}

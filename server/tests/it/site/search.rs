//! The search components, the search page, and the person card's further sections.

use dayboard_sandbox::{KASIA_ID, MAYA_ID};
use reqwest::Method;

use super::folder::{Folder, Served};
use crate::{
    harness::TestApp,
    pages::{between, graph_trips},
    saved::support::save,
};

const ALL: (&str, &str) = ("DAYBOARD_FEATURES", "sharepoint chat");

/// With the sign-in left out of the log.
async fn serve(site: &Folder, settings: &[(&str, &str)]) -> Served {
    let served = site.serve_with(settings).await;
    served.app.control.clear_log();
    served
}

/// Sent alone or in a batch.
fn calls_to(app: &TestApp, end: &str) -> usize {
    let trips = graph_trips(app);
    let paths = trips
        .iter()
        .flat_map(|trip| trip.items.iter().map(|item| &item.url).chain([&trip.path]));
    paths.filter(|path| path.ends_with(end)).count()
}

fn results(kind: &str, query: &str) -> String {
    format!(
        "<mgt-search-results entity-types='{kind}' query-string='{query}' size='2'></mgt-search-results>"
    )
}

#[tokio::test]
async fn a_cascaded_template_reaches_each_part() {
    let cases = [
        (
            "result-message",
            "search-results",
            results("message", "lenses"),
        ),
        ("result-event", "search-results", results("event", "Aurora")),
        (
            "result-person",
            "search-results",
            results("person", "Kasia"),
        ),
        (
            "result-driveItem",
            "search-results",
            results("driveItem", "xlsx"),
        ),
        ("header", "search-results", results("message", "lenses")),
        ("default", "search-results", results("message", "lenses")),
        ("no-data", "search-results", results("message", "zzzz")),
        (
            "error",
            "search-results",
            results("message,event", "lenses"),
        ),
        ("line1", "search-results person", results("person", "Kasia")),
        (
            "default",
            "search-results file",
            results("driveItem", "xlsx"),
        ),
    ];
    let site = Folder::with(&[]);
    for (index, (part, selector, markup)) in cases.iter().enumerate() {
        let template =
            format!("<template data-type='{part}' data-part='{selector}'>reached</template>");
        site.write(&format!("pages/{index}.html"), template + markup);
    }
    site.check().await.assert(0, "");
    let served = serve(&site, &[ALL]).await;
    for (index, case) in cases.iter().enumerate() {
        let text = served.text_of(&format!("/p/{index}")).await;
        assert!(text.contains("reached"), "{case:?}: {text}");
    }
}

#[tokio::test]
async fn results_are_paged_without_script_and_reloaded_by_ticket() {
    let site = Folder::with(&[("pages/a.html", &results("message", "the"))]);
    let served = serve(&site, &[]).await;
    let first = served.browser.get("/p/a").await;
    first.assert(200, "href=\"?results=the&amp;page=2\"");
    let second = served.browser.get("/p/a?results=the&page=2").await;
    second.assert(200, "data-number=\"2\"");
    assert_ne!(
        between(&first.body, "db-hits", "</ul>"),
        between(&second.body, "db-hits", "</ul>")
    );

    let ticket = between(&first.body, "data-search=\"", "\"")[0];
    let long = "a".repeat(1001);
    for (ticket, query, status, text) in [
        (ticket, "quote", 200, "<mark>quote</mark>"),
        (ticket, &long, 200, "This search is too long"),
        (ticket, "a&page=0", 400, "from 1 to 500"),
        ("forged", "lenses", 410, "Reload"),
    ] {
        let request = served
            .browser
            .request(Method::POST, &format!("/cards/search?q={query}"));
        let request = request
            .header("sec-fetch-site", "same-origin")
            .body(ticket.to_owned());
        served.browser.send(request).await.assert(status, text);
    }
}

#[tokio::test]
async fn saved_markup_searches_only_where_the_operator_allows_it() {
    let site = Folder::with(&[("pages/a.html", "<day-mail show-max='1'></day-mail>")]);
    let markup = format!(
        "<template data-part='mail'>{}</template>",
        results("message", "lenses")
    );
    for (paths, calls) in [("/me", 0), ("/search/query", 1)] {
        let served = serve(&site, &[("DAYBOARD_ALLOWED_PATHS", paths)]).await;
        save(&served.browser, "personal/mine", markup.clone()).await;
        served
            .browser
            .get("/p/a")
            .await
            .assert(200, "<mgt-search-results");
        assert_eq!(calls_to(&served.app, "/search/query"), calls, "{paths}");
    }
}

#[tokio::test]
async fn without_their_features_files_and_chat_are_neither_shown_nor_asked_for() {
    let site = Folder::with(&[("pages/a.html", &results("driveItem", "xlsx"))]);
    let Served { app, browser } = serve(&site, &[]).await;
    browser.get("/p/a").await.assert(200, "sharepoint");
    let card = browser.get(&format!("/people/{KASIA_ID}")).await;
    card.assert(200, "Skills");
    assert!(!card.body.contains("/actions/chat"));
    assert_eq!(calls_to(&app, "/search/query"), 0);

    browser
        .get("/search?q=a&only=files")
        .await
        .assert(400, "people, mail, events");
    let form = [("key", "1"), ("to", KASIA_ID), ("text", "Hello")];
    browser
        .post("/actions/chat", &form)
        .await
        .assert(403, "chat");
    assert_eq!(calls_to(&app, "/chats"), 0);
}

#[tokio::test]
async fn the_search_page_takes_any_text() {
    let Served { browser, .. } = &serve(&Folder::with(&[]), &[ALL]).await;
    for query in ["%22open", "(", "%3Cimg%20src%3Dx%3E", "O'Neil", "a%26b"] {
        let page = browser.get(&format!("/search?q={query}")).await;
        page.assert(200, "Events");
        assert!(
            !page.body.contains("db-problem") && !page.body.contains("<img src=x"),
            "{query}"
        );
    }
}

#[tokio::test]
async fn a_card_batches_its_sections_and_leaves_out_the_refused() {
    let site = Folder::with(&[]);
    let sections = ["db-about", "db-card-files", "db-free-time"];
    for is_refused in [false, true] {
        let Served { app, browser } = serve(&site, &[ALL]).await;
        for path in ["/profile", "/search/query", "/getSchedule"]
            .iter()
            .filter(|_| is_refused)
        {
            app.fail(path, 403, 9);
        }
        let own = browser.get(&format!("/people/{MAYA_ID}")).await.body;
        let both = own + &browser.get(&format!("/people/{KASIA_ID}")).await.body;
        assert_eq!(sections.map(|class| both.contains(class)), [!is_refused; 3]);
        assert!(!both.contains("db-problem"));
        assert!(
            graph_trips(&app)
                .iter()
                .all(|trip| !trip.path.contains("/search/query"))
        );
    }
}

#[tokio::test]
async fn custom_sections_add_up_and_the_strongest_of_a_title_wins() {
    let section = |title: &str, body: &str| {
        format!(
            "<template data-type='section' data-title='{title}' data-part='person-card'>{body}</template>"
        )
    };
    let shared = section("Desk", "weak") + &section("Badge", "B{{ person.givenName }}");
    let page = section("Desk", "strong")
        + &section("Pager", " <p data-if='person.pager'>none</p> ")
        + "<mgt-person-card person-query='me'></mgt-person-card>";
    let site = Folder::with(&[("templates/a.html", &shared), ("pages/a.html", &page)]);
    site.check().await.assert(0, "");
    let text = site.serve().await.text_of("/p/a").await;
    assert!(text.contains("BadgeBMayaDeskstrong"), "{text}");
    assert!(!text.contains("weak") && !text.contains("Pager"), "{text}");

    site.write(
        "pages/a.html",
        "<template data-type='section' data-part='person-card'>a</template>",
    );
    let checked = site.check().await;
    assert!((checked.output + &checked.errors).contains("data-title"));
}

#[tokio::test]
async fn a_quick_message_is_posted_once_and_only_from_this_origin() {
    let Served { app, browser } = serve(&Folder::with(&[]), &[ALL]).await;
    let posts = || {
        graph_trips(&app)
            .iter()
            .filter(|trip| trip.method == "POST" && trip.path.ends_with("/messages"))
            .count()
    };
    let long = "a".repeat(1001);
    for (to, text, advice) in [
        (KASIA_ID, " ", "empty"),
        (KASIA_ID, &long, "1,000"),
        ("x')", "Hi", "one colleague"),
    ] {
        let form = [("key", "1"), ("to", to), ("text", text)];
        browser
            .post("/actions/chat", &form)
            .await
            .assert(400, advice);
    }
    let form = [("key", "2"), ("to", KASIA_ID), ("text", "Lunch?")];
    let foreign = browser
        .request(Method::POST, "/actions/chat")
        .header("origin", "https://other.example");
    assert_eq!(browser.send(foreign.form(&form)).await.status, 403);
    assert_eq!(posts(), 0);

    assert!(browser.post("/actions/chat", &form).await.status < 400);
    browser.post("/actions/chat", &form).await;
    assert_eq!((calls_to(&app, "/chats"), posts()), (1, 1));

    app.fail("/messages", 503, 1);
    let form = [("key", "3"), ("to", KASIA_ID), ("text", "Coffee?")];
    assert!(
        browser
            .post("/actions/chat", &form)
            .await
            .body
            .contains("Coffee?")
    );
    assert_eq!(posts(), 2);
}

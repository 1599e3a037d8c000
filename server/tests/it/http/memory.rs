//! The budgets of memory, by what is charged and asked for. `scripts/memory` measures the process.

use std::time::Duration;

use dayboard_graph::{Charge, ORDINARY_BYTES};
use dayboard_sandbox::{GROUP_OF_50_ID, MAYA_UPN};
use reqwest::Method;

use crate::harness::TestApp;
use crate::pages::{between, graph_trips};
use crate::replies::json;
use crate::saved::support::{marked, save, shown, user};

const MB: usize = 1 << 20;

/// The sandbox takes long over these replies on a busy machine, and a timeout would change the counts.
async fn start(variables: &[(&str, &str)]) -> TestApp {
    let app = TestApp::start_with(variables).await;
    app.restart_with(|config| {
        config.graph_timeout = Duration::from_mins(10);
        config.http.request_timeout = config.graph_timeout;
    })
    .await
}

fn in_the_agenda(markup: &str) -> String {
    format!(r#"<template data-part="agenda">{markup}</template>"#)
}

fn five_hundred_lists() -> String {
    in_the_agenda(
        r#"<i data-for="a in 'x'.repeat(500).split('')"><mgt-get resource="/users?$top={{ 999 - $index }}" max-pages="1"><template>.</template></mgt-get></i>"#,
    )
}

fn lists_asked_for(app: &TestApp) -> usize {
    format!("{:?}", graph_trips(app))
        .matches("/users?$top=")
        .count()
}

/// Takes all that the server has by default.
fn fill_the_server(app: &TestApp) -> [Charge; 2] {
    ["one", "another"].map(|name| app.state.graph.meter(&user(name)).charge(96 * MB).unwrap())
}

#[tokio::test]
async fn a_template_that_asks_for_too_much_is_stopped_before_it_has_asked_for_all() {
    let app = start(&[("DAYBOARD_REQUEST_MEMORY", "8MB")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, "personal/heavy", five_hundred_lists()).await;
    let page = maya.get("/agenda").await;
    assert!(
        page.body.contains("more than the 8 MB of memory"),
        "{page:?}"
    );
    assert!(page.body.contains("without saved templates"));
    // Eight batches of 20 leave at once, and each that fits lets another follow.
    let asked = lists_asked_for(&app);
    assert!((1..=240).contains(&asked), "{asked}");
    assert!(app.state.graph.memory_use().peak <= 8 * MB);
}

#[tokio::test]
async fn ordinary_pages_take_little_and_show_on_a_full_server() {
    let app = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    let _full = fill_the_server(&app);
    let group = format!("/groups/{GROUP_OF_50_ID}");
    for path in [
        "/",
        "/agenda",
        "/mail",
        "/people",
        &group,
        "/search?q=a",
        "/api/v1/me/events",
    ] {
        let page = maya.get(path).await;
        assert_eq!(page.status, 200, "{path}");
        assert!(!page.body.contains("Dayboard is busy"), "{path}");
    }
    let peak = app.state.graph.memory_use().peak - 192 * MB;
    assert!((1..ORDINARY_BYTES).contains(&peak), "{peak}");
}

#[tokio::test]
async fn a_full_server_refuses_heavy_pages_answers_and_bodies_until_it_has_room() {
    let app = start(&[]).await;
    app.control.use_crowded_week(MAYA_UPN, 120, 500).unwrap();
    let maya = app.signed_in(MAYA_UPN).await;
    let large = "x".repeat(400_000);
    let full = fill_the_server(&app);

    let page = maya.get("/agenda").await.body;
    assert!(page.contains("Dayboard is busy") && page.contains(r#"data-state="failed""#));
    let post = async || {
        maya.post("/settings/theme", &[("theme", "dark"), ("more", &large)])
            .await
    };
    let refused = [maya.get("/api/v1/me/events").await, post().await];
    for reply in refused {
        assert_eq!(reply.status, 503, "{reply:?}");
        assert_eq!(reply.headers["retry-after"], "5");
    }

    drop(full);
    assert!(maya.get("/agenda").await.body.contains("All hands 120"));
    assert!(post().await.status < 400);
}

#[tokio::test]
async fn a_week_of_large_meetings_keeps_what_it_shows_and_the_api_gives_everyone() {
    let app = start(&[]).await;
    app.control.use_crowded_week(MAYA_UPN, 30, 500).unwrap();
    let maya = app.signed_in(MAYA_UPN).await;
    let page = maya.get("/agenda").await.body;
    assert_eq!(
        between(&page, "All hands ", "<").len(),
        30 * 2,
        "each subject, and its Join"
    );
    assert_eq!(page.matches(r#"aria-label="495 more""#).count(), 30);
    let text = 30 * 500 * 150;
    assert!(app.state.graph.memory_use().peak < 2 * text);
    assert!(app.state.graph.cached_bytes() < text as u64 / 20);

    let events = json(&maya.get("/api/v1/me/events?top=1").await);
    assert_eq!(
        events["value"][0]["attendees"].as_array().unwrap().len(),
        500
    );

    let count = r#"<template data-type="overflow" data-part="agenda people">«{{ people.length }}»</template>"#;
    save(&maya, "personal/count", count).await;
    assert_eq!(shown(&maya, "/agenda").await, "500");
}

#[tokio::test]
async fn the_cards_of_a_page_share_one_budget_for_their_output() {
    let card = "<mgt-get resource='/me'><template>{{ 'x'.repeat(1e6) }}</template></mgt-get>";
    let site = tempfile::tempdir().unwrap();
    std::fs::create_dir(site.path().join("pages")).unwrap();
    std::fs::write(site.path().join("pages/long.html"), card.repeat(30)).unwrap();
    let app = start(&[
        ("DAYBOARD_SITE", site.path().to_str().unwrap()),
        ("DAYBOARD_REQUEST_MEMORY", "16MB"),
    ])
    .await;
    let page = app.signed_in(MAYA_UPN).await.get("/p/long").await.body;
    assert!((MB..16 * MB).contains(&page.len()), "{}", page.len());
    assert!(page.contains("more than the 16 MB of memory"));
}

#[tokio::test]
async fn an_attribute_is_charged_for_what_a_component_makes_of_it() {
    let app = start(&[]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    for markup in [
        r#"<mgt-people people="{{ '[' + '0,'.repeat(1e6) + '0]' }}"></mgt-people>"#,
        r#"<mgt-people user-ids="{{ 'a,'.repeat(1e6) }}"></mgt-people>"#,
    ] {
        save(&maya, "personal/heavy", in_the_agenda(markup)).await;
        let page = maya.get("/agenda").await.body;
        assert!(page.contains("more than the 96 MB of memory"), "{markup}");
    }
}

#[tokio::test]
async fn a_persons_own_templates_are_charged_and_are_skipped_if_they_do_not_fit() {
    let app = start(&[("DAYBOARD_REQUEST_MEMORY", "8MB")]).await;
    let maya = app.signed_in(MAYA_UPN).await;
    save(&maya, "personal/mark", marked("own")).await;
    assert_eq!(shown(&maya, "/people").await, "own");
    for name in ["a", "b", "c", "d", "e", "f"] {
        let long = format!("<p>{}</p>", "x".repeat(200_000));
        save(&maya, &format!("personal/{name}"), long).await;
    }
    assert_eq!(shown(&maya, "/people").await, "built-in");
    assert!(
        maya.get("/people")
            .await
            .body
            .contains("Your own templates are skipped")
    );
    let studio = maya.send(maya.request(Method::GET, "/studio")).await;
    assert!(studio.body.contains("mark") && !studio.body.contains("are skipped"));
}

//! Microsoft's bad day: Graph fails, or Entra does.

use dayboard_sandbox::{
    Chaos, Fault, GROUP_OF_50_ID, KASIA_ID, LAYLA_UPN, LogEntry, MAYA_UPN, SIOBHAN_UPN, YOKO_UPN,
};
use futures::future::join_all;

use crate::browser::{Browser, Page};
use crate::harness::TestApp;
use crate::pages::{between, graph_trips};

const NOTE: &str = "class=\"db-old\"";
const A_SUBJECT: &str = "Your week ahead";

fn addresses() -> [String; 8] {
    [
        "/".into(),
        "/agenda".into(),
        "/mail".into(),
        "/people".into(),
        format!("/people/{KASIA_ID}"),
        format!("/cards/person/{KASIA_ID}"),
        "/groups".into(),
        format!("/groups/{GROUP_OF_50_ID}"),
    ]
}

async fn visit_all(browser: &Browser) -> Vec<Page> {
    let mut pages = Vec::new();
    for address in addresses() {
        let page = browser.get_once(&address).await;
        let is_card = address.starts_with("/cards/");
        page.assert(
            200,
            if is_card {
                "</mgt-person-card>"
            } else {
                "</html>"
            },
        );
        assert!(!page.body.contains("The fault is Dayboard"), "{address}");
        pages.push(page);
    }
    pages
}

fn asks_again(page: &Page) -> bool {
    let states = between(&page.body, " data-state=\"", "\"");
    page.body.contains("<!--again") || states.iter().any(|state| *state != "current")
}

fn is_whole(page: &Page) -> bool {
    !asks_again(page) && !page.body.contains(NOTE) && !page.body.contains("db-problem")
}

/// With no pause between attempts.
fn take_down(app: &TestApp, path_contains: &str) {
    let fault = Fault {
        path_contains: path_contains.into(),
        status: Some(503),
        retry_after: Some(0.0),
        ..Fault::default()
    };
    app.control.add_fault(fault).unwrap();
}

#[tokio::test]
async fn every_page_shows_its_last_data_with_its_age_but_no_presence() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    let before = visit_all(&maya).await;
    assert!(before.iter().all(is_whole));
    assert!(before.iter().any(|page| page.body.contains("db-presence")));

    app.pass_minutes(20);
    take_down(&app, "/v1.0/");
    for page in visit_all(&maya).await {
        page.assert(200, ">20 min<");
        assert!(
            page.body.contains(NOTE) && asks_again(&page),
            "{}",
            page.url
        );
        for unwanted in ["db-problem", "db-presence"] {
            assert!(!page.body.contains(unwanted), "{unwanted} in {}", page.url);
        }
    }
    assert_eq!(maya.get_once("/api/v1/me").await.status, 503);
}

#[tokio::test]
async fn the_agenda_keeps_its_last_data_past_midnight() {
    let app = TestApp::start().await;
    let into_the_day = app.state.clock.now().as_second() % 86_400;
    app.pass_seconds((86_400 + 86_400 - 600 - into_the_day) as i32);
    let maya = app.signed_in(MAYA_UPN).await;
    assert!(is_whole(&maya.get("/agenda").await));

    app.pass_minutes(20);
    take_down(&app, "/calendarView");
    let page = maya.get("/agenda").await;
    page.assert(200, ">20 min<");
    assert!(!page.body.contains("db-problem"));
}

#[tokio::test]
async fn mail_that_was_refused_does_not_come_back_in_an_outage() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    for address in ["/", "/mail"] {
        maya.get(address).await.assert(200, A_SUBJECT);
    }
    app.pass_minutes(2);
    app.fail("/messages", 403, 1);
    maya.get("/").await.assert(200, "may not read your mail");

    app.pass_minutes(2);
    take_down(&app, "/v1.0/");
    for address in ["/", "/mail"] {
        let page = maya.get(address).await;
        page.assert(200, "Could not load your mail");
        assert!(!page.body.contains(A_SUBJECT));
    }
}

#[tokio::test]
async fn without_entra_people_go_on_with_their_token_and_then_with_last_data() {
    let app = TestApp::start().await;
    let maya = app.signed_in(MAYA_UPN).await;
    take_down(&app, "/oauth2/");
    take_down(&app, "/.well-known/");
    take_down(&app, "/discovery/");
    let app = app.restart().await;
    assert_eq!(app.browser().get_once("/readyz").await.status, 200);
    let page = maya.get_once("/mail").await;
    page.assert(200, A_SUBJECT);
    assert!(is_whole(&page));

    app.pass_minutes(120);
    let page = maya.get_once("/mail").await;
    page.assert(200, A_SUBJECT);
    page.assert(200, ">2 h<");

    app.control.reset();
    app.pass_minutes(1);
    assert!(is_whole(&maya.get_once("/mail").await));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn with_half_of_all_calls_failing_pages_answer_wait_as_told_and_recover() {
    let app = TestApp::start_with(&[("DAYBOARD_GRAPH_TIMEOUT", "700ms")]).await;
    let people = [MAYA_UPN, YOKO_UPN, LAYLA_UPN, SIOBHAN_UPN];
    let browsers = join_all(people.map(|upn| app.signed_in(upn))).await;
    // Two of them meet it with last data, and two with none.
    join_all(browsers[..2].iter().map(recover)).await;
    app.pass_minutes(20);

    app.control.clear_log();
    let chaos = Chaos {
        share: 0.5,
        seed: 6,
        ..Chaos::default()
    };
    app.control.set_chaos(chaos).unwrap();
    let pages = join_all(browsers.iter().map(visit_all)).await;
    let shows = |pages: &[Vec<Page>], text| {
        let mut pages = pages.iter().flatten();
        pages.any(|page| page.body.contains(text))
    };
    assert!(shows(&pages[..2], NOTE) && !shows(&pages[..2], "db-problem"));
    assert!(shows(&pages[2..], "db-problem"));
    for page in pages.iter().flatten() {
        assert!(is_whole(page) || asks_again(page), "{}", page.body);
    }

    let calm = Chaos {
        share: 0.0,
        ..Chaos::default()
    };
    app.control.set_chaos(calm).unwrap();
    join_all(browsers.iter().map(recover)).await;
    assert_no_call_came_early(&graph_trips(&app));
}

/// Asks again as a browser would. The clock stands still, so no failure can merely expire.
async fn recover(browser: &Browser) {
    for _ in 0..5 {
        if visit_all(browser).await.iter().all(is_whole) {
            return;
        }
    }
    panic!("some cards did not recover");
}

fn assert_no_call_came_early(log: &[LogEntry]) {
    /// A call that crossed the refusal on the wire could not know of it.
    const CROSSING_MS: u64 = 100;
    let calls: Vec<_> = log
        .iter()
        .flat_map(|trip| {
            let alone = trip
                .path
                .strip_prefix("/v1.0")
                .filter(|_| trip.items.is_empty());
            let items = trip.items.iter();
            let items = items.map(|item| (item.url.as_str(), item.retry_after_ms));
            (alone.map(|url| (url, None)).into_iter().chain(items)).map(move |(url, wait)| {
                let asked = (&trip.user, url.split('?').next());
                (asked, trip, wait.or(trip.retry_after_ms))
            })
        })
        .collect();
    let mut repeated = 0;
    for (asked, refused, wait) in &calls {
        let (Some(wait), Some(answered)) = (wait, refused.answered_ms) else {
            continue;
        };
        let later = calls
            .iter()
            .filter(|(again, trip, _)| again == asked && trip.arrived_ms > answered + CROSSING_MS);
        for (_, trip, _) in later {
            let pause = trip.arrived_ms - answered;
            assert!(pause >= *wait, "{asked:?} came again after {pause} ms");
            repeated += 1;
        }
    }
    assert!(repeated >= 10, "only {repeated} throttled calls came again");
}

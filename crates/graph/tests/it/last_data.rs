//! What stands in for a reply that Graph fails to give, and what never does.

use std::{
    sync::{
        Arc,
        atomic::{AtomicI64, Ordering},
    },
    time::Duration,
};

use dayboard_graph::{Calendar, ErrorKind, Freshness, GraphError, GraphOptions, Path, Request};
use jiff::{SignedDuration, Timestamp, civil::date};
use parking_lot::Mutex;
use serde_json::{Value, json};

use crate::script::{Scripted, VIEWER, get, guid, noise, ok, refusal, user, with_header};

/// A Graph that gives one reply to everything, and a clock that only the test moves.
struct Day {
    graph: Scripted,
    reply: Arc<Mutex<Value>>,
    /// Given once, ahead of `reply`.
    first_reply: Arc<Mutex<Option<Value>>>,
    minutes: Arc<AtomicI64>,
}

fn data(name: &str) -> Value {
    ok(json!({ "name": name, "value": [{ "id": guid(1), "availability": "Busy" }] }))
}

/// Not tried again, and holds up no later call.
fn outage() -> Value {
    with_header(refusal(503, "Unavailable"), "Retry-After", "0")
}

impl Day {
    async fn start() -> Self {
        Self::start_with(GraphOptions::default()).await
    }

    async fn start_with(options: GraphOptions) -> Self {
        let (reply, minutes) = (
            Arc::new(Mutex::new(data("old"))),
            Arc::new(AtomicI64::new(0)),
        );
        let (script, clock) = (reply.clone(), minutes.clone());
        let now = Arc::new(move || {
            let passed = SignedDuration::from_mins(clock.load(Ordering::SeqCst));
            Timestamp::UNIX_EPOCH.checked_add(passed).unwrap()
        });
        let options = GraphOptions { now, ..options };
        let first_reply = Arc::new(Mutex::new(None));
        let first = first_reply.clone();
        let answer = move || first.lock().take().unwrap_or_else(|| script.lock().clone());
        Self {
            graph: Scripted::start_with(options, move |_| answer()).await,
            first_reply,
            reply,
            minutes,
        }
    }

    fn later(&self, minutes: i64, reply: Value) {
        self.minutes.fetch_add(minutes, Ordering::SeqCst);
        *self.reply.lock() = reply;
    }

    async fn card(&self, request: Request) -> Result<(Value, Freshness), GraphError> {
        let loader = self.graph.loader().with_last_data();
        let reply = loader.drive(loader.json(request)).await?;
        Ok((reply["name"].clone(), loader.freshness()))
    }
}

#[tokio::test]
async fn last_data_stands_in_for_a_day_and_says_its_age() {
    let day = Day::start().await;
    assert!(!day.card(get("/me")).await.unwrap().1.is_old);

    day.later(23 * 60, outage());
    let (name, freshness) = day.card(get("/me")).await.unwrap();
    assert_eq!(name, "old");
    assert!(freshness.is_old && freshness.incomplete);
    assert_eq!(freshness.age(), Some(Duration::from_secs(23 * 3600)));
    // Only for those who ask for it.
    day.graph.get("/me").await.unwrap_err();

    day.later(60, outage());
    day.card(get("/me")).await.unwrap_err();
}

#[tokio::test]
async fn a_refusal_drops_it_for_good_under_every_query() {
    let messages = |top| Request::get(Path::new("/me/messages").option("$top", top));
    for (status, code) in [
        (401, "InvalidAuthenticationToken"),
        (401, "Bare"),
        (403, "ErrorAccessDenied"),
        (404, "ErrorItemNotFound"),
    ] {
        let day = Day::start().await;
        let held = [messages(1), messages(2), get("/me/messages/one")];
        for request in held.iter().chain([&get("/me/events")]) {
            day.card(request.clone()).await.unwrap();
        }
        day.later(2, refusal(status, code));
        day.card(messages(1)).await.unwrap_err();

        day.later(2, outage());
        for request in held {
            assert!(day.card(request).await.is_err(), "{status} {code}");
        }
        let calendar_stands = day.card(get("/me/events")).await.is_ok();
        assert_eq!(calendar_stands, code != "InvalidAuthenticationToken");
    }
}

#[tokio::test]
async fn a_refused_token_drops_it_even_if_the_next_attempt_meets_an_outage() {
    let day = Day::start().await;
    for path in ["/me/messages", "/me/events"] {
        day.card(get(path)).await.unwrap();
    }
    *day.first_reply.lock() = Some(refusal(401, "InvalidAuthenticationToken"));
    day.later(2, outage());
    for path in ["/me/messages", "/me/events"] {
        let error = day.card(get(path)).await.unwrap_err();
        assert_eq!(error.kind, ErrorKind::Unavailable);
    }
}

#[tokio::test]
async fn a_malformed_reply_does_not_replace_it() {
    let day = Day::start().await;
    let list = async || {
        let loader = day.graph.loader().with_last_data();
        let page = loader.my_groups(dayboard_graph::Window::ALL);
        let page = loader.drive(page).await.unwrap();
        (page.items.len(), loader.freshness().is_old)
    };
    assert_eq!(list().await, (1, false));
    day.later(20, ok(json!({ "no": "list" })));
    assert_eq!(list().await, (1, true));
}

#[tokio::test]
async fn a_slow_call_is_not_waited_out_nor_repeated_and_still_renews_the_data() {
    let day = Day::start_with(GraphOptions {
        patience: Duration::from_millis(10),
        ..GraphOptions::default()
    })
    .await;
    day.card(get("/me")).await.unwrap();
    let mut slow = data("new");
    slow["delay_ms"] = 1000.into();
    day.later(2, slow);

    assert_eq!(day.card(get("/me")).await.unwrap().0, "old");
    let renewed = async { while day.card(get("/me")).await.unwrap().0 == "old" {} };
    tokio::time::timeout(Duration::from_secs(30), renewed)
        .await
        .unwrap();
    assert_eq!(day.graph.trips().len(), 2);
}

#[tokio::test]
async fn a_dropped_request_leaves_its_renewal_and_its_mailbox_places_to_others() {
    let day = Day::start().await;
    day.card(get("/me/messages")).await.unwrap();
    for dropped in 1..=5 {
        day.later(2, json!({ "status": 200, "delay_ms": 600_000 }));
        tokio::select! {
            _ = day.card(get("/me/messages")) => panic!("Graph never answered"),
            () = async {
                while day.graph.trips().len() <= dropped {
                    tokio::task::yield_now().await;
                }
            } => {}
        }
    }
    day.later(0, data("new"));
    assert_eq!(day.card(get("/me/messages")).await.unwrap().0, "new");
}

#[tokio::test]
async fn old_presence_is_never_given() {
    let day = Day::start().await;
    let presence = async || {
        let loader = day.graph.loader().with_last_data();
        loader.drive(loader.presence(&guid(1))).await
    };
    assert!(presence().await.unwrap().is_some());
    day.card(get("/me/presence")).await.unwrap();

    day.later(2, outage());
    assert_eq!(presence().await.unwrap_err().kind, ErrorKind::Unavailable);
    day.card(get("/me/presence")).await.unwrap_err();
}

#[tokio::test]
async fn an_agenda_that_follows_today_finds_yesterdays_reply() {
    let day = Day::start().await;
    let events = async |first, follows_today| {
        let calendar = Calendar {
            follows_today,
            ..Calendar::default()
        };
        let loader = day.graph.loader().with_last_data();
        let events = loader.events(calendar, date(2031, 3, first), date(2031, 3, first + 3));
        loader.drive(events).await.map(|events| events.len())
    };
    assert_eq!(events(10, true).await, Ok(1));
    day.later(600, outage());
    assert_eq!(events(11, true).await, Ok(1));
    events(11, false).await.unwrap_err();
    events(12, true).await.unwrap_err();
}

#[tokio::test]
async fn last_data_makes_way_for_fresh_replies() {
    let day = Day::start_with(GraphOptions {
        cache_bytes_per_user: 15_000,
        ..GraphOptions::default()
    })
    .await;
    for path in ["/first", "/second"] {
        day.later(2, data(&noise(10_000)));
        day.card(get(path)).await.unwrap();
    }
    day.later(2, outage());
    day.card(get("/first")).await.unwrap_err();
    day.card(get("/second")).await.unwrap();
}

#[tokio::test]
async fn forgetting_a_user_frees_it_and_keeps_out_replies_on_their_way() {
    let day = Day::start().await;
    day.card(get("/me")).await.unwrap();
    assert!(day.graph.graph.cached_bytes() > 0);
    let earlier = day.graph.loader();
    day.graph.graph.forget(&user("tenant", VIEWER));
    earlier.drive(earlier.json(get("/late"))).await.unwrap();
    assert_eq!(day.graph.graph.cached_bytes(), 0);
}

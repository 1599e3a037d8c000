//! What a request may hold, and what it stops asking for.

use dayboard_graph::{
    Calendar, ErrorKind, FEW_ATTENDEES, GraphOptions, Json, Loader, MemoryLimits, Path, Request,
    Window, Write, model::Person,
};
use futures::future::{join, join_all};
use jiff::civil::date;
use serde_json::{Value, json};

use crate::script::*;

const KB: usize = 1024;
const MB: usize = 1024 * KB;

fn within(per_request: usize, in_all: usize) -> GraphOptions {
    GraphOptions {
        memory: MemoryLimits {
            per_request,
            in_all,
        },
        ..GraphOptions::default()
    }
}

fn numbered(number: usize) -> Request {
    Request::get(Path::new("/users").option("$top", number))
}

fn of_size(bytes: usize) -> Value {
    ok(json!({ "value": [], "padding": "x".repeat(bytes) }))
}

/// How many of the replies came, and the first refusal.
async fn ask_for(loader: &Loader, count: usize) -> (usize, Option<ErrorKind>) {
    let replies = join_all((0..count).map(|number| loader.text(numbered(number)))).await;
    let came = replies.iter().filter(|reply| reply.is_ok()).count();
    let refusal = replies.into_iter().find_map(Result::err);
    (came, refusal.map(|error| error.kind))
}

#[tokio::test]
async fn asking_stops_once_replies_have_spent_the_budget() {
    let graph = Scripted::start_with(within(8 * MB, 8 * MB), |_| of_size(100 * KB)).await;
    let (_, refusal) = graph.run(async |loader| ask_for(loader, 1000).await).await;
    assert_eq!(refusal, Some(ErrorKind::TooMuchData));
    // Eight batches leave at once, and each of the three that fit lets another follow.
    assert!(
        (8..=11).contains(&graph.trips().len()),
        "{:?}",
        graph.trip_sizes()
    );
    assert!(graph.graph.memory_use().peak <= 8 * MB);
}

#[tokio::test]
async fn the_cache_is_charged_as_graph_is() {
    let graph = Scripted::start_with(within(MB, 8 * MB), |_| of_size(100 * KB)).await;
    for number in 0..20 {
        let alone = graph.run(async |loader| loader.text(numbered(number)).await);
        alone.await.unwrap();
    }
    let together = graph.run(async |loader| ask_for(loader, 20).await).await;
    assert!(
        matches!(together, (4..=5, Some(ErrorKind::TooMuchData))),
        "{together:?}"
    );
    assert_eq!(graph.trips().len(), 20);
    assert_eq!(graph.graph.memory_use().now, 0);
}

#[tokio::test]
async fn one_reply_cannot_be_read_without_end() {
    let graph = Scripted::start_with(within(MB, 8 * MB), |_| of_size(100 * KB)).await;
    let reads = async |loader: &Loader| join_all((0..12).map(|_| loader.text(numbered(1)))).await;
    let replies = graph.run(reads).await;
    let read = replies.iter().filter(|reply| reply.is_ok()).count();
    assert!((8..=9).contains(&read), "{read}");
}

#[tokio::test]
async fn small_items_are_charged_for_their_models_and_trees() {
    let graph = Scripted::start_with(within(MB, 8 * MB), |_| {
        ok(json!({ "value": vec![json!({}); 20_000] }))
    })
    .await;
    let as_people =
        graph.run(async |loader| loader.page::<Person>(get("/users"), Window::ALL).await);
    assert_eq!(as_people.await.unwrap_err().kind, ErrorKind::TooMuchData);
    let as_tree = graph.get("/users").await;
    assert_eq!(as_tree.unwrap_err().kind, ErrorKind::TooMuchData);
}

#[tokio::test]
async fn an_abandoned_cards_calls_are_not_sent_unless_another_card_wants_them() {
    let graph = Scripted::start(|_| of_size(1)).await;
    let wanted = graph.run(async |loader| {
        let (abandoned, other) = (loader.for_card(), loader.for_card());
        assert!(futures::poll!(Box::pin(ask_for(&abandoned, 100))).is_pending());
        abandoned.abandon_card();
        other.text(numbered(7)).await
    });
    wanted.await.unwrap();
    assert_eq!(graph.trips(), [["/users?$top=7"]]);
}

#[tokio::test]
async fn a_full_server_refuses_the_heavy_request_once_and_remembers_nothing_of_it() {
    let graph = Scripted::start_with(within(16 * MB, 16 * MB), |asked| match asked.url {
        "/heavy" => of_size(5 * MB),
        _ => of_size(KB),
    })
    .await;
    let others = graph.graph.meter(&user("tenant", "someone else"));
    let held = others.charge(16 * MB).unwrap();
    let heavy = graph.run(async |loader| {
        let reply = loader.text(get("/heavy")).await;
        (reply.unwrap_err().kind, loader.freshness().interrupted)
    });
    assert_eq!(heavy.await, (ErrorKind::Busy, true));
    assert_eq!(graph.trips().len(), 1);
    graph.get("/ordinary").await.unwrap();

    drop(held);
    let again = graph.run(async |loader| loader.text(get("/heavy")).await);
    again.await.unwrap();
}

#[tokio::test]
async fn a_request_that_no_graph_would_take_is_not_sent() {
    let graph = Scripted::start(|_| of_size(1)).await;
    let endless = Request::get(Path::new("/users").key(&"x".repeat(64 * KB)));
    let reply = graph.run(async |loader| loader.text(endless).await).await;
    assert_eq!(reply.unwrap_err().kind, ErrorKind::BadPath);
    assert!(graph.trips().is_empty());
}

fn meeting(guests: usize, body: usize) -> Value {
    let attendee =
        |address: String, kind| json!({ "type": kind, "emailAddress": { "address": address } });
    let others = [
        ("Boss@a.example", "required"),
        ("room@a.example", "resource"),
    ];
    let others = others.map(|(address, kind)| attendee(address.into(), kind));
    let guests = (0..guests).map(|number| attendee(format!("{number}@a.example"), "optional"));
    json!({
        "subject": "All hands",
        "organizer": { "emailAddress": { "address": "boss@a.example" } },
        "attendees": Vec::from_iter(others.into_iter().chain(guests)),
        "body": { "content": "x".repeat(body) },
    })
}

#[tokio::test]
async fn of_large_meetings_only_the_first_guests_are_kept_and_the_rest_are_counted() {
    let sizes = [500, FEW_ATTENDEES, FEW_ATTENDEES - 1, 0];
    let graph =
        Scripted::start(move |_| ok(json!({ "value": sizes.map(|size| meeting(size, 0)) }))).await;
    let day = date(2027, 3, 1);
    let calendar = |few_attendees| Calendar {
        few_attendees,
        ..Calendar::default()
    };
    let (few, all) = graph
        .run(async |loader| {
            let [few, all] = [true, false].map(|few| loader.events(calendar(few), day, day));
            join(few, all).await
        })
        .await;
    let (few, all) = (few.unwrap(), all.unwrap());
    for ((few, all), size) in few.iter().zip(&all).zip(sizes) {
        let [kept, everyone] =
            [few, all].map(|event| Vec::from_iter(event.guests().map(|one| &one.address)));
        assert_eq!((everyone.len(), all.guests_left_out), (size, 0));
        assert_eq!(kept, everyone[..size.min(FEW_ATTENDEES)]);
        assert_eq!(kept.len() + few.guests_left_out, size);
        assert_eq!(few.subject, all.subject);
    }
    assert_eq!(all[0].json(), &Json::of(&meeting(500, 0)));
}

#[tokio::test]
async fn a_page_of_meetings_may_be_larger_than_other_replies() {
    let graph = Scripted::start(|_| ok(json!({ "value": [meeting(1, 16 * MB)] }))).await;
    let day = date(2027, 3, 1);
    let events = graph.run(async |loader| loader.events(Calendar::default(), day, day).await);
    assert_eq!(events.await.unwrap().len(), 1);
}

#[tokio::test]
async fn a_write_that_was_made_is_reported_whatever_the_budget() {
    let graph = Scripted::start_with(within(MB, MB), |_| ok(json!({ "id": "new" }))).await;
    let loader = graph.loader();
    loader.meter().keep(MB).unwrap();
    let made = loader
        .write(Write::post(Path::new("/chats"), json!({})))
        .await;
    assert_eq!(made.unwrap().unwrap()["id"], "new");
}

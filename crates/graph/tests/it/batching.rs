use std::sync::atomic::Ordering;

use dayboard_graph::{ErrorKind, MOST_CALLS, Path, Request};
use futures::future::{Either, join, join_all, select};
use serde_json::json;

use crate::script::{Scripted, get, guid, ok};

fn item(collection: &'static str, number: usize) -> Request {
    Request::get(Path::new(collection).key(&number.to_string()))
}

async fn echo() -> Scripted {
    Scripted::start(|asked| ok(json!({ "url": asked.url }))).await
}

#[tokio::test]
async fn calls_leave_in_full_batches_and_replies_find_their_callers() {
    let graph = echo().await;
    let replies = graph
        .run(async |loader| join_all((0..45).map(|n| loader.json(item("/users", n)))).await)
        .await;
    for (number, reply) in replies.into_iter().enumerate() {
        assert_eq!(reply.unwrap()["url"], format!("/users/{number}"));
    }
    assert_eq!(graph.trip_sizes(), [20, 20, 5]);
}

#[tokio::test]
async fn duplicates_are_sent_once() {
    let graph = echo().await;
    graph
        .run(async |loader| join_all((0..50).map(|_| loader.json(get("/me")))).await)
        .await;
    assert_eq!(graph.trips(), [["/me"]]);
}

#[tokio::test]
async fn each_level_of_dependency_is_one_round_trip() {
    let graph = echo().await;
    graph
        .run(async |loader| {
            join_all((0..10).map(async |n| {
                loader.json(item("/users", n)).await.unwrap();
                loader.json(item("/groups", n)).await.unwrap();
            }))
            .await
        })
        .await;
    assert_eq!(graph.trip_sizes(), [10, 10]);
}

#[tokio::test]
async fn a_stuck_service_does_not_hold_up_the_profile() {
    let graph = Scripted::start(|asked| json!({ "status": 200, "body": {}, "delay_ms": if asked.url == "/me" { 0 } else { 600_000 } })).await;
    for stuck in [
        "/me/calendarView",
        "/me/messages",
        "/me/people",
        "/me/memberOf",
        "/me/presence",
    ] {
        let race = async |loader: &dayboard_graph::Loader| {
            let (stuck, profile) = (
                loader.json(get(stuck)),
                loader.json(get("/me").cached_for(std::time::Duration::ZERO)),
            );
            matches!(
                select(Box::pin(stuck), Box::pin(profile)).await,
                Either::Right((Ok(_), _))
            )
        };
        assert!(graph.run(race).await, "{stuck}");
    }
}

#[tokio::test]
async fn a_mailbox_never_has_more_than_four_calls_under_way() {
    let graph = Scripted::start(|_| json!({ "status": 200, "body": {}, "delay_ms": 30 })).await;
    let page = async |page: usize| {
        let messages = (0..3).map(|n| item("/me/messages", page * 10 + n));
        graph
            .run(async |loader| join_all(messages.map(|request| loader.json(request))).await)
            .await
    };
    let replies = join_all((0..6).map(page)).await;
    assert!(replies.concat().iter().all(Result::is_ok));
    assert_eq!(graph.record.most_busy.load(Ordering::SeqCst), 3);
}

#[tokio::test]
async fn presence_is_one_call_matched_by_id() {
    let graph = Scripted::start(|asked| {
        let ids = asked.body["ids"].as_array().unwrap().iter().rev().skip(1);
        ok(json!({ "value": ids.map(|id| json!({ "id": id, "activity": id })).collect::<Vec<_>>() }))
    })
    .await;
    let ids: Vec<_> = (0..100).map(guid).collect();
    let (found, not_a_guid) = graph
        .run(async |loader| {
            join(
                join_all(ids.iter().map(|id| loader.presence(id))),
                loader.presence("a@b.example"),
            )
            .await
        })
        .await;
    assert_eq!(graph.trip_sizes(), [1]);
    assert_eq!(found[7].clone().unwrap().unwrap().activity, Some(guid(7)));
    assert!(found[99].clone().unwrap().is_none() && not_a_guid.unwrap().is_none());
}

#[tokio::test]
async fn addresses_share_filters_of_at_most_fifteen() {
    let graph = Scripted::start(|_| {
        ok(json!({ "value": [{ "mail": "O'Neil3@a.example", "displayName": "Found" }] }))
    })
    .await;
    let addresses: Vec<_> = (0..16).map(|n| format!("o'neil{n}@a.example")).collect();
    let found = graph
        .run(async |loader| {
            join_all(addresses.iter().map(|address| loader.user_by_mail(address))).await
        })
        .await;
    let clauses: Vec<_> = graph.trips()[0]
        .iter()
        .map(|url| url.matches("mail eq 'o''neil").count())
        .collect();
    assert_eq!(clauses, [15, 1]);
    let names: Vec<_> = found
        .into_iter()
        .filter_map(|user| user.unwrap()?.display_name.clone())
        .collect();
    assert_eq!(names, ["Found"]);
}

#[tokio::test]
async fn the_call_limit_refuses_only_what_is_past_it() {
    let graph = echo().await;
    let replies = graph
        .run(async |loader| {
            join_all((0..=MOST_CALLS).map(|n| loader.json(item("/users", n)))).await
        })
        .await;
    let refused: Vec<_> = replies
        .into_iter()
        .filter_map(Result::err)
        .map(|error| error.kind)
        .collect();
    assert_eq!(refused, [ErrorKind::TooManyCalls]);
    assert_eq!(graph.trips().concat().len(), MOST_CALLS);
}

#[tokio::test]
async fn someone_known_wins_and_only_an_address_searches_the_directory_meanwhile() {
    for (text, calls) in [("Ana", 1), ("ana@elsewhere.example", 3)] {
        let graph = Scripted::start(|asked| {
            let found = match &asked.url {
                url if url.starts_with("/me/people") => json!([{ "displayName": "Known" }]),
                url if url.contains("$search") => json!([{ "displayName": "Listed" }]),
                _ => json!([]),
            };
            ok(json!({ "value": found }))
        })
        .await;
        let found = graph.run(async |loader| loader.best_match(text).await);
        assert_eq!(found.await.unwrap().unwrap().name(), Some("Known"));
        assert_eq!(graph.trips().concat().len(), calls, "{text}");
    }
}

use dayboard_graph::GraphOptions;
use serde_json::json;

use crate::script::{Scripted, VIEWER, get, guid, noise, ok, refusal, user};

async fn counting() -> Scripted {
    Scripted::start(|asked| ok(json!({ "repeat": asked.repeat }))).await
}

#[tokio::test]
async fn a_later_request_is_answered_from_the_cache_until_the_user_is_forgotten() {
    let graph = counting().await;
    graph.get("/me").await.unwrap();
    assert_eq!(graph.get("/me").await.unwrap()["repeat"], 0);
    graph.graph.forget(&user("tenant", VIEWER));
    assert_eq!(graph.get("/me").await.unwrap()["repeat"], 1);
}

#[tokio::test]
async fn a_request_under_way_stops_reading_the_cache_once_its_user_is_forgotten() {
    let graph = counting().await;
    graph.get("/me").await.unwrap();
    let loader = graph.loader();
    assert_eq!(
        loader.drive(loader.json(get("/me"))).await.unwrap()["repeat"],
        0
    );
    graph.graph.forget(&user("tenant", VIEWER));
    assert_eq!(
        loader.drive(loader.json(get("/me"))).await.unwrap()["repeat"],
        1
    );
}

#[tokio::test]
async fn neither_another_user_nor_another_tenant_shares_it() {
    let graph = counting().await;
    let users = [user("tenant", "a"), user("tenant", "b"), user("other", "a")];
    for (count, user) in users.iter().enumerate() {
        let loader = graph.graph.loader(user, graph.tokens.clone());
        assert_eq!(
            loader.drive(loader.json(get("/me"))).await.unwrap()["repeat"],
            count
        );
    }
}

#[tokio::test]
async fn an_entry_past_its_life_is_fetched_again() {
    let graph = counting().await;
    for count in 0..2 {
        let request = get("/me").cached_for(std::time::Duration::from_nanos(1));
        assert_eq!(
            graph
                .run(async |loader| loader.json(request).await)
                .await
                .unwrap()["repeat"],
            count
        );
    }
}

#[tokio::test]
async fn a_user_holds_no_more_than_their_share() {
    let options = GraphOptions {
        cache_bytes_per_user: 15_000,
        ..GraphOptions::default()
    };
    let graph = Scripted::start_with(options, |_| ok(json!({ "text": noise(10_000) }))).await;
    for path in ["/first", "/second", "/first", "/second"] {
        graph.get(path).await.unwrap();
    }
    assert_eq!(graph.trips().concat(), ["/first", "/second", "/second"]);
}

#[tokio::test]
async fn a_refused_query_is_not_remembered_but_a_missing_item_is() {
    let graph =
        Scripted::start(|asked| refusal(if asked.url == "/missing" { 404 } else { 400 }, "No"))
            .await;
    for path in ["/missing", "/bad", "/missing", "/bad"] {
        graph.get(path).await.unwrap_err();
    }
    assert_eq!(graph.trips().concat(), ["/missing", "/bad", "/bad"]);
}

#[tokio::test]
async fn a_card_is_as_old_as_its_main_data_and_not_its_look_ups() {
    let graph = Scripted::start(|_| ok(json!({ "value": [] }))).await;
    graph.get("/me/mailboxSettings").await.unwrap();
    let between = std::time::Instant::now();
    let ages = async |loader: &dayboard_graph::Loader| {
        let (list, profile) = (loader.with_own_freshness(), loader.with_own_freshness());
        list.json(get("/me/mailboxSettings")).await.unwrap();
        list.replies(get("/me/messages"), 1).await.unwrap();
        profile.json(get("/me/mailboxSettings")).await.unwrap();
        let list_age = list.freshness().age().unwrap();
        (
            list_age,
            between.elapsed(),
            profile.freshness().age().unwrap(),
        )
    };
    // The second time, everything comes from the cache.
    for _ in 0..2 {
        let (list, since, profile) = graph.run(ages).await;
        assert!(list <= since && since <= profile);
    }
    assert_eq!(graph.trips().concat().len(), 2);
}

#[tokio::test]
async fn many_users_together_hold_no_more_than_the_caches_size() {
    const SIZE: u64 = 1 << 20;
    let options = GraphOptions {
        cache_bytes: SIZE,
        ..GraphOptions::default()
    };
    let reply = ok(json!({ "text": noise(100_000) }));
    let graph = Scripted::start_with(options, move |_| reply.clone()).await;
    for number in (0..20).chain([19, 0]) {
        let user = user("tenant", &number.to_string());
        let loader = graph.graph.loader(&user, graph.tokens.clone());
        loader.drive(loader.json(get("/me"))).await.unwrap();
        assert!(graph.graph.cached_bytes() <= SIZE);
    }
    // The last user was still there, and the first was not.
    assert_eq!(graph.trips().len(), 21);
}

#[tokio::test]
async fn a_list_takes_less_room_than_its_text_and_is_held_once_for_a_request() {
    let person = |number| json!({ "id": guid(number), "displayName": noise(12), "jobTitle": null });
    let list = json!({ "value": (0..500).map(person).collect::<Vec<_>>() });
    let reply = ok(list.clone());
    let graph = Scripted::start(move |_| reply.clone()).await;
    graph.get("/users").await.unwrap();
    assert!(graph.graph.cached_bytes() < list.to_string().len() as u64 / 2);

    let loader = graph.loader();
    let first = loader.text(get("/users")).await.unwrap();
    let second = loader.text(get("/users")).await.unwrap();
    assert_eq!(first.to_tree(), list);
    assert!(std::ptr::eq(first.as_bytes(), second.as_bytes()));
}

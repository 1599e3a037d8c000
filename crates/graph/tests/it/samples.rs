//! Reads the example replies from Microsoft's documentation through the calls we make.
//! They are not ours to ship, so these tests need `DAYBOARD_OUTSIDE_DATA`.

use axum::Router;
use dayboard_graph::{
    ErrorKind, Graph, GraphOptions, MailQuery, Membership, Window,
    model::{EventSpan, MemberKind},
};
use futures::future::join_all;
use jiff::civil::date;
use serde_json::{Value, json};

use crate::script::{Scripted, VIEWER, get, guid, ok, user};

fn sample(name: &str) -> Value {
    let folder = std::env::var_os("DAYBOARD_OUTSIDE_DATA").expect("DAYBOARD_OUTSIDE_DATA is set");
    let path = std::path::Path::new(&folder).join(format!("graph-samples/{name}.json"));
    serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
}

/// Runs `check` against a Graph that answers everything with the sample.
async fn with_sample(name: &str, check: impl AsyncFnOnce(&dayboard_graph::Loader, &Value)) {
    let body = sample(name);
    let reply = ok(body.clone());
    Scripted::start(move |_| reply.clone())
        .await
        .run(async |loader| check(loader, &body).await)
        .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn users_and_managers() {
    with_sample("user", async |loader, body| {
        let me = loader.me().await.unwrap();
        assert_eq!(me.email().unwrap(), body["mail"]);
        assert_eq!(me.work_phone().unwrap(), body["businessPhones"][0]);
    })
    .await;
    with_sample("manager-chain", async |loader, body| {
        let managers = loader.managers(&guid(1)).await.unwrap();
        assert_eq!(managers.len(), 3);
        assert_eq!(
            managers[1].name().unwrap(),
            body["manager"]["manager"]["displayName"]
        );
    })
    .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn people_without_the_group_among_them() {
    with_sample("people", async |loader, body| {
        let people = loader.relevant_people(VIEWER).await.unwrap();
        assert_eq!(people.len(), 1);
        assert_eq!(
            people[0].email().unwrap(),
            body["value"][1]["scoredEmailAddresses"][0]["address"]
        );
        assert_eq!(
            people[0].work_phone().unwrap(),
            body["value"][1]["phones"][0]["number"]
        );
    })
    .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn presence() {
    with_sample("presences-by-user-id", async |loader, body| {
        let presence = loader
            .presence(body["value"][1]["id"].as_str().unwrap())
            .await
            .unwrap()
            .unwrap();
        assert_eq!(presence.availability.as_deref(), Some("Away"));
    })
    .await;
    with_sample("presence", async |loader, _| {
        let presence = loader
            .one::<dayboard_graph::model::Presence>(get("/me/presence"))
            .await
            .unwrap();
        assert_eq!(presence.activity.as_deref(), Some("Presenting"));
    })
    .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn mail_and_mailbox_settings() {
    with_sample("messages", async |loader, body| {
        let page = loader
            .messages(MailQuery::default(), Window::first(5))
            .await
            .unwrap();
        assert_eq!(
            page.items[0].author().unwrap().name.as_deref().unwrap(),
            body["value"][0]["sender"]["emailAddress"]["name"]
        );
    })
    .await;
    with_sample("message", async |loader, _| {
        let message = loader.message("id").await.unwrap();
        assert!(message.body.as_ref().unwrap().is_html() && !message.is_unread());
        assert_eq!(
            message.received_date_time.unwrap().to_string(),
            "2018-09-09T03:15:08Z"
        );
    })
    .await;
    with_sample("mailbox-settings", async |loader, _| {
        assert_eq!(
            loader
                .mailbox_settings()
                .await
                .unwrap()
                .time_zone
                .as_deref(),
            Some("UTC")
        );
    })
    .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn events() {
    let day = date(2017, 4, 21);
    with_sample("events", async |loader, _| {
        let events = loader.events(Default::default(), day, day).await.unwrap();
        let [start, end] =
            ["2017-04-21T17:00:00Z", "2017-04-21T19:00:00Z"].map(|text| text.parse().unwrap());
        assert_eq!(events[0].span(), Some(EventSpan::Timed { start, end }));
        assert_eq!(events[0].attendees.len(), 2);
    })
    .await;
    with_sample("calendar-view", async |loader, _| {
        let events = loader.events(Default::default(), day, day).await.unwrap();
        assert_eq!(
            (events[0].span(), events[0].response()),
            (None, Some("accepted"))
        );
    })
    .await;
    with_sample("event-online-meeting", async |loader, body| {
        let event = loader
            .one::<dayboard_graph::model::Event>(get("/me/events/id"))
            .await
            .unwrap();
        assert_eq!(event.join_url().unwrap(), body["onlineMeeting"]["joinUrl"]);
    })
    .await;
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn group_members() {
    use MemberKind::{Device, Group, User};
    for (name, kinds, total) in [
        ("group-members-mixed", &[User, Group, Device][..], 3),
        ("group-members-user-cast", &[User], 7),
    ] {
        with_sample(name, async |loader, _| {
            let page = loader
                .members(&guid(1), Membership::Direct, Window::ALL)
                .await
                .unwrap();
            assert_eq!(
                page.items
                    .iter()
                    .map(|member| member.kind())
                    .collect::<Vec<_>>(),
                kinds
            );
            assert_eq!(page.total, Some(total));
        })
        .await;
    }
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn errors() {
    for (name, status, kind, has_request_id) in [
        ("error-throttled", 429, ErrorKind::Throttled, true),
        ("error-search-needs-header", 400, ErrorKind::Refused, true),
        ("error-no-inner-error", 400, ErrorKind::Refused, false),
    ] {
        let body = sample(name);
        let reply = json!({ "status": status, "body": body, "headers": { "Retry-After": "60" } });
        let error = Scripted::start(move |_| reply.clone())
            .await
            .get("/me")
            .await
            .unwrap_err();
        assert_eq!(
            (error.kind, error.request_id.is_some()),
            (kind, has_request_id)
        );
        assert_eq!(error.code.unwrap(), body["error"]["code"]);
    }
}

#[tokio::test]
#[ignore = "needs DAYBOARD_OUTSIDE_DATA"]
async fn a_batch_out_of_order() {
    let body = sample("batch");
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let origin = format!("http://{}", listener.local_addr().unwrap())
        .parse()
        .unwrap();
    tokio::spawn(
        async move { axum::serve(listener, Router::new().fallback(body.to_string())).await },
    );

    let graph = Graph::new(origin, GraphOptions::default()).unwrap();
    let loader = graph.loader(
        &user("tenant", VIEWER),
        std::sync::Arc::new(crate::script::Tokens::default()),
    );
    let replies = loader
        .drive(join_all(
            ["/1", "/2", "/3", "/4", "/5"].map(|path| loader.json(get(path))),
        ))
        .await;
    let failures: Vec<_> = replies
        .iter()
        .map(|reply| reply.as_ref().err().map(|error| error.kind))
        .collect();
    assert_eq!(
        failures,
        [
            Some(ErrorKind::Refused),
            None,
            Some(ErrorKind::Forbidden),
            None,
            None
        ]
    );
    assert_eq!(replies[4].as_ref().unwrap()["@odata.count"], 12);
}

use std::collections::HashSet;

use dayboard_sandbox::{GROUP_OF_50_ID, GROUP_OF_2000_ID, MAYA_UPN, SAM_UPN};

use super::*;

/// The ids on every page, by following `nextLink`.
async fn all_ids(app: &TestApp, first: &str, token: &str) -> Vec<String> {
    let (mut ids, mut next) = (Vec::new(), Some(first.to_owned()));
    while let Some(address) = next {
        let page = json(&get(app, &address, token).await);
        let items = page["value"].as_array().unwrap().iter();
        ids.extend(items.map(|item| item["id"].as_str().unwrap().to_owned()));
        next = page["nextLink"].as_str().map(str::to_owned);
        assert!(next.iter().all(|link| link.starts_with(&app.address)));
    }
    ids
}

#[tokio::test]
async fn a_cookie_and_a_token_get_the_same_answers() {
    let app = TestApp::start().await;
    let (maya, token) = (app.signed_in(MAYA_UPN).await, token_of(&app, MAYA_UPN));
    let today = jiff::ZonedDateTime::now().date();
    for address in [
        ME,
        "/api/v1/me/photo",
        "/api/v1/me/messages",
        &format!("/api/v1/me/events?start={today}"),
        &format!("/api/v1/groups/{GROUP_OF_50_ID}/members"),
        "/api/v1/templates/personal",
    ] {
        let by_cookie = maya.get_once(address).await;
        assert_eq!(by_cookie.status, 200, "{address}: {}", by_cookie.body);
        assert_eq!(by_cookie.header("cache-control"), "no-store");
        assert_eq!(get(&app, address, &token).await.body, by_cookie.body);
    }
}

#[tokio::test]
async fn next_links_reach_every_item_once() {
    let app = TestApp::start().await;
    let token = token_of(&app, MAYA_UPN);
    let members = format!("/api/v1/groups/{GROUP_OF_2000_ID}/members?top=250");
    let ids = all_ids(&app, &members, &token).await;
    assert_eq!(
        (ids.len(), HashSet::<_>::from_iter(ids).len()),
        (2000, 2000)
    );

    let today = jiff::ZonedDateTime::now().date();
    for list in [
        "/api/v1/me/messages?folder=inbox&unread=true".to_owned(),
        format!("/api/v1/me/events?start={today}T00:00:00+09:00"),
    ] {
        let at_once = all_ids(&app, &format!("{list}&top=250"), &token).await;
        assert!(at_once.len() > 2, "{list}");
        let in_twos = all_ids(&app, &format!("{list}&$top=2"), &token).await;
        assert_eq!(in_twos, at_once);
    }
}

#[tokio::test]
async fn events_are_those_that_touch_the_period() {
    let app = TestApp::start().await;
    let token = token_of(&app, MAYA_UPN);
    let week = json(&get(&app, "/api/v1/me/events?top=250", &token).await);
    let week = week["value"].as_array().unwrap();
    let event = week.iter().rfind(|one| one["isAllDay"] == false).unwrap();
    let time = |edge: &str| event[edge]["dateTime"].as_str().unwrap();
    let id = event["id"].as_str().unwrap().to_owned();

    let (start, end) = (time("start"), time("end"));
    let during = format!("/api/v1/me/events?start={start}&end={end}");
    assert!(all_ids(&app, &during, &token).await.contains(&id));
    let after = format!("/api/v1/me/events?start={end}");
    assert!(!all_ids(&app, &after, &token).await.contains(&id));
}

#[tokio::test]
async fn bad_parameters_and_missing_things_are_named() {
    let app = TestApp::start().await;
    let token = token_of(&app, SAM_UPN);
    let no_group = "groups/99999999-ffff-4000-8000-000000000000/members";
    for (address, status, text) in [
        ("me/messages?top=0", 400, "from 1 to 250"),
        ("me/messages?top=251", 400, "from 1 to 250"),
        ("me/messages?skip=-1", 400, "skip"),
        ("me/messages?unread=perhaps", 400, "true or false"),
        ("me/events?start=soon", 400, "start must be"),
        ("me/events?start=2027-01-02&end=2027-01-01", 400, "92 days"),
        ("me/events?start=2027-01-01&end=2028-01-01", 400, "92 days"),
        ("me/events?start=9999-12-29", 400, "92 days"),
        ("me/messages", 404, "no mailbox"),
        ("me/photo", 404, "no photo"),
        ("groups/..%2Fme/members", 404, "GUID"),
        (no_group, 404, "not found"),
    ] {
        let page = get(&app, &format!("/api/v1/{address}"), &token).await;
        problem(&page, status);
        page.assert(status, text);
    }
}

#[tokio::test]
async fn graphs_refusals_keep_their_meaning() {
    let app = TestApp::start().await;
    app.consent_to(&["User.Read"]);
    let token = token_of(&app, MAYA_UPN);
    let page = get(&app, "/api/v1/me/messages", &token).await;
    assert_challenge(&page, 403, "insufficient_scope");

    let throttling = dayboard_sandbox::Fault {
        path_contains: "/me".into(),
        status: Some(429),
        retry_after: Some(60.0),
        ..Default::default()
    };
    app.control.add_fault(throttling).unwrap();
    let page = get(&app, ME, &token).await;
    problem(&page, 429);
    assert_eq!(page.header("retry-after"), "60");
}

use std::collections::HashSet;

use dayboard_sandbox::*;
use jiff::{SignedDuration, Timestamp};
use reqwest::Method;
use serde_json::{Value, json};

use crate::harness::*;

async fn week(maya: &User<'_>, from: Timestamp) -> Vec<Value> {
    let to = from + SignedDuration::from_hours(7 * 24);
    let view = format!("/me/calendarView?startDateTime={from}&endDateTime={to}&$top=100");
    maya.all_pages(&view, &[]).await
}

async fn members(maya: &User<'_>) -> Vec<Value> {
    let list = format!("/groups/{GROUP_OF_50_ID}/members");
    maya.all_pages(&list, &[]).await
}

fn distinct(items: &[Value], name: &str) -> usize {
    let values = items.iter().map(|item| item[name].as_str().unwrap());
    values.collect::<HashSet<_>>().len()
}

#[tokio::test]
async fn the_reference_week_holds_twelve_events_of_four_at_any_hour() {
    // Maya's days begin at 23:00 UTC, and at 22:00 from the 29th.
    for now in [NOW, "2026-03-26T22:59:00Z", "2026-03-26T23:00:00Z"] {
        let tenant = Tenant::start_at(now).await;
        let maya = tenant.user(MAYA_UPN).await;
        tenant.sandbox.control().use_reference_data(1).unwrap();
        let now: Timestamp = now.parse().unwrap();
        for from in [now, now + SignedDuration::from_hours(1)] {
            let events = week(&maya, from).await;
            assert_eq!([events.len(), distinct(&events, "subject")], [12; 2]);
            for event in events {
                assert_eq!(event["attendees"].as_array().unwrap().len(), 4);
            }
        }
    }
}

#[tokio::test]
async fn reference_data_scales_and_ends_with_a_reset() {
    let tenant = Tenant::start().await;
    let maya = tenant.user(MAYA_UPN).await;
    let now = NOW.parse().unwrap();
    let usual = (week(&maya, now).await, members(&maya).await);

    for (scale, status) in [(10, 204), (0, 400), (11, 400)] {
        let body = json!({ "scale": scale });
        let answer = tenant.control(Method::POST, "reference-data", body).await;
        assert_eq!(answer.status, status, "{scale}");
    }
    assert_eq!(distinct(&week(&maya, now).await, "subject"), 120);
    assert_eq!(distinct(&members(&maya).await, "id"), 500);

    tenant.sandbox.control().reset();
    assert_eq!((week(&maya, now).await, members(&maya).await), usual);
}

#[tokio::test]
async fn a_quarter_of_the_reference_group_has_no_photo() {
    let tenant = Tenant::start().await;
    let maya = tenant.user(MAYA_UPN).await;
    tenant.sandbox.control().use_reference_data(1).unwrap();
    let mut without = 0;
    for member in members(&maya).await {
        let photo = format!("/users/{}/photo", member["id"].as_str().unwrap());
        without += usize::from(maya.get(&photo).await.json["width"] == 1);
    }
    assert!((12..=13).contains(&without), "{without} of 50");
}

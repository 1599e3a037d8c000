use dayboard_graph::model::{Event, Resource, by_day, next_up};
use dayboard_locale::find_zone;
use serde_json::{Value, json};

fn event(subject: &str, start: &str, end: &str, mut more: Value) -> Resource<Event> {
    more["subject"] = subject.into();
    for (field, time) in [("start", start), ("end", end)] {
        more[field] = json!({ "dateTime": format!("{time}:00.0000000"), "timeZone": "UTC" });
    }
    Resource::read(&more).unwrap()
}

fn timed(subject: &str, start: &str, end: &str) -> Resource<Event> {
    event(subject, start, end, json!({}))
}

/// The subjects of three days, joined.
fn days(events: &[Resource<Event>], first: &str, zone: &str) -> Vec<String> {
    let days = by_day(events, first.parse().unwrap(), 3, &find_zone(zone).unwrap());
    days.iter()
        .map(|day| {
            day.events
                .iter()
                .filter_map(|event| event.subject.clone())
                .collect()
        })
        .collect()
}

#[test]
fn an_all_day_event_has_the_same_dates_in_every_zone_and_comes_first() {
    let events = [event(
        "A",
        "2031-03-04T00:00",
        "2031-03-06T00:00",
        json!({ "isAllDay": true }),
    )];
    for zone in ["Pacific/Honolulu", "UTC", "Pacific/Kiritimati"] {
        assert_eq!(days(&events, "2031-03-03", zone), ["", "A", "A"], "{zone}");
        assert_eq!(days(&events, "2031-03-05", zone), ["A", "", ""], "{zone}");
    }
    let both = [
        timed("t", "2031-03-03T16:00", "2031-03-03T17:00"),
        events[0].clone(),
    ];
    assert_eq!(days(&both, "2031-03-03", "Asia/Tokyo"), ["", "At", "A"]);
}

#[test]
fn a_timed_event_shows_on_each_local_day_it_touches() {
    let events = [timed("N", "2031-03-03T22:00", "2031-03-04T01:00")];
    assert_eq!(days(&events, "2031-03-03", "UTC"), ["N", "N", ""]);
    assert_eq!(
        days(&events, "2031-03-03", "America/New_York"),
        ["N", "", ""]
    );
    assert_eq!(days(&events, "2031-03-03", "Asia/Tokyo"), ["", "N", ""]);
}

#[test]
fn ending_at_midnight_does_not_touch_the_next_day_but_an_instant_there_does() {
    let events = [
        timed("E", "2031-03-03T23:00", "2031-03-04T00:00"),
        timed("I", "2031-03-04T00:00", "2031-03-04T00:00"),
    ];
    assert_eq!(days(&events, "2031-03-03", "UTC"), ["E", "I", ""]);
}

#[test]
fn days_follow_daylight_saving() {
    // Berlin moves from UTC+1 to UTC+2 on 30 March 2031, so 22:30 UTC changes sides of midnight.
    let events = [
        timed("B", "2031-03-29T22:30", "2031-03-29T22:45"),
        timed("A", "2031-03-30T22:30", "2031-03-30T22:45"),
    ];
    assert_eq!(days(&events, "2031-03-29", "Europe/Berlin"), ["B", "", "A"]);
}

#[test]
fn next_up_is_the_meeting_to_go_to() {
    let events = [
        event(
            "holiday",
            "2031-03-03T00:00",
            "2031-03-04T00:00",
            json!({ "isAllDay": true }),
        ),
        event(
            "cancelled",
            "2031-03-03T08:00",
            "2031-03-03T09:00",
            json!({ "isCancelled": true }),
        ),
        event(
            "declined",
            "2031-03-03T08:30",
            "2031-03-03T09:00",
            json!({ "responseStatus": { "response": "declined" } }),
        ),
        timed("on call", "2031-03-01T09:00", "2031-03-07T09:00"),
        event(
            "away",
            "2031-03-03T06:00",
            "2031-03-03T12:00",
            json!({ "showAs": "oof" }),
        ),
        timed("first", "2031-03-03T09:00", "2031-03-03T10:00"),
        timed("second", "2031-03-03T10:00", "2031-03-03T11:00"),
    ];
    for (time, expected) in [
        ("07:00", Some("first")),
        ("09:45", Some("first")),
        ("09:55", Some("second")),
        ("11:00", None),
    ] {
        let now = format!("2031-03-03T{time}:00Z").parse().unwrap();
        assert_eq!(
            next_up(&events, now).and_then(|event| event.subject.as_deref()),
            expected,
            "{time}"
        );
    }
}

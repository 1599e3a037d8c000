use dayboard_expression::parse_date;
use dayboard_locale::find_zone;
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};

use super::{AgendaProps, Events, Range, Size, Start};
use crate::{
    Cx, Html,
    components::role,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
};

const DEFAULT_DAYS: u16 = 3;
const MOST_DAYS: usize = 366;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-agenda",
    summary: "Events from the viewer's calendar or a group's. Templates get Graph's times, in UTC and without a `Z`.",
    attributes: &[
        Attribute::new(
            "date",
            Date,
            "The start; `today` is the viewer's midnight. Default: now",
        ),
        Attribute::new(
            "days",
            Number,
            "The length of the range, up to 366. Default 3",
        ),
        Attribute::new("show-max", Number, "The most events to show"),
        Attribute::new(
            "group-by-day",
            Flag,
            "Adds a header for each day. An event shows on every day it touches",
        ),
        Attribute::new(
            "show-empty-days",
            Flag,
            "With `group-by-day`, keeps days that have no events",
        ),
        Attribute::new("group-id", Text, "A group whose calendar to show"),
        Attribute::new(
            "event-query",
            GraphPath,
            "Loads events from this path. Anything after a pipe is ignored",
        ),
        Attribute::new("events", Json, "An array, shown as given"),
        Attribute::new(
            "preferred-timezone",
            TimeZone,
            "For the range and the built-in view, in place of the viewer's",
        ),
    ],
    parts: &[
        Part::new("default", &["events"], "The whole agenda"),
        Part::new("event", &["event"], "Each event"),
        Part::new(
            "event-other",
            &["event"],
            "An extra area in the built-in event",
        ),
        Part::new(
            "header",
            &["header"],
            "Each day's header, with the date as text",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[
        Child {
            tag: "mgt-people",
            roles: role::ATTENDEE,
        },
        Child {
            tag: "mgt-people",
            roles: role::ORGANIZER,
        },
    ],
    passes_roles: false,
    events: &[(
        "eventClick",
        "A click on an event; the event, also as `detail.event`",
    )],
    scopes: &["Calendars.Read", "Group.Read.All for `group-id`"],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let zone = attributes
        .text("preferred-timezone")
        .as_deref()
        .and_then(find_zone);
    let start = match attributes.text("date") {
        None => Start::Now,
        Some(text) if text.eq_ignore_ascii_case("today") => Start::Today,
        // JavaScript reads a bare ISO date as UTC, which is the evening before in the Americas.
        Some(text) if let (10, Ok(date)) = (text.len(), text.parse()) => Start::Day(date),
        Some(text) => parse_date(&text, zone.as_ref().unwrap_or(&cx.formats().await.zone))
            .map_or(Start::Now, Start::Instant),
    };
    let days = attributes
        .count("days")
        .filter(|days| *days > 0)
        .map_or(DEFAULT_DAYS, |days| days.min(MOST_DAYS) as u16);
    let events = match (
        attributes.resources("events"),
        attributes.text("event-query"),
    ) {
        (Some(given), _) => Events::Given(given),
        (_, Some(query)) => Events::Query(query.split('|').next().unwrap_or_default().to_owned()),
        _ => Events::Calendar {
            range: Range { start, days },
            group_id: attributes.text("group-id"),
        },
    };
    let props = AgendaProps {
        events,
        zone,
        show_max: attributes.count("show-max").filter(|most| *most > 0),
        group_by_day: attributes.flag("group-by-day"),
        show_empty_days: attributes.flag("show-empty-days"),
        size: Size::Page,
        offers_replies: false,
    };
    super::render(cx, props).await
}

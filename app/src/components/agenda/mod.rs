//! `mgt-agenda`: a list of events, with or without a header for each day.

mod declaration;
pub(super) mod event;
mod range;
mod respond;

use dayboard_graph::{
    Calendar, GraphError, Window,
    model::{Day, Event, EventSpan, Resource, by_day, by_own_days},
};
use dayboard_locale::{DateStyle, Formats};
pub(crate) use declaration::{DECLARATION, from_markup};
use futures::future::join;
use jiff::{Timestamp, civil::Date, tz::TimeZone};
pub(crate) use range::{Range, Start};
use serde_json::json;

use super::role;
use crate::{
    Cx, Html,
    html::together,
    markup::{When, json_of_all},
    ui::{self, IconName, Subject},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Page,
    /// Under a card's title, and without attendees' presence, which costs two more round trips.
    Card,
}

enum Events {
    Given(Vec<Resource<Event>>),
    Query(String),
    Calendar {
        range: Range,
        group_id: Option<String>,
    },
}

struct AgendaProps {
    events: Events,
    zone: Option<TimeZone>,
    show_max: Option<usize>,
    group_by_day: bool,
    show_empty_days: bool,
    size: Size,
    /// Only on the agenda page, where no markup can dress the buttons up as something else.
    offers_replies: bool,
}

/// The viewer's calendar, day by day.
pub(crate) async fn agenda(cx: &Cx, range: Range, size: Size) -> Html {
    let events = Events::Calendar {
        range,
        group_id: None,
    };
    let props = AgendaProps {
        events,
        zone: None,
        show_max: None,
        group_by_day: true,
        show_empty_days: true,
        size,
        offers_replies: size == Size::Page,
    };
    render(cx.child(&DECLARATION, role::NONE), props).await
}

async fn render(cx: Cx, props: AgendaProps) -> Html {
    let (events, formats) = join(load(&cx, &props.events), cx.formats()).await;
    let formats = Formats {
        zone: props.zone.clone().unwrap_or_else(|| formats.zone.clone()),
        ..formats.clone()
    };
    let agenda = Agenda {
        cx: &cx,
        props: &props,
        formats: &formats,
    };
    cx.element(match events {
        Ok(events) => agenda.content(events).await,
        Err(error) => cx.failure(Subject::CALENDAR, &error).await,
    })
}

async fn load(cx: &Cx, events: &Events) -> Result<Vec<Resource<Event>>, GraphError> {
    match events {
        Events::Given(events) => Ok(events.clone()),
        Events::Query(path) => cx.graph.items(cx.written(path, "v1.0")?, Window::ALL).await,
        Events::Calendar { range, group_id } => {
            let in_full = cx.is_listened_for("eventClick")
                || ["default", "event", "event-other"]
                    .iter()
                    .any(|name| cx.part(name).is_some());
            range
                .events(
                    cx,
                    Calendar {
                        group_id: group_id.as_deref(),
                        in_full,
                        few_attendees: !in_full && event::shows_few_attendees(cx),
                        ..Calendar::default()
                    },
                )
                .await
        }
    }
}

struct Agenda<'a> {
    cx: &'a Cx,
    props: &'a AgendaProps,
    formats: &'a Formats,
}

impl Agenda<'_> {
    async fn content(&self, mut events: Vec<Resource<Event>>) -> Html {
        let (cx, props, zone) = (self.cx, self.props, &self.formats.zone);
        let bounds = match &props.events {
            Events::Calendar { range, .. } => Some(range.bounds(cx, zone)),
            _ => None,
        };
        if let Some((start, end)) = bounds {
            events.retain(|event| {
                event
                    .span()
                    .is_some_and(|span| span.overlaps(start, end, zone))
            });
        }
        events.truncate(props.show_max.unwrap_or(usize::MAX));
        let keeps_empty_days = props.group_by_day && props.show_empty_days && bounds.is_some();
        if events.is_empty() && (!keeps_empty_days || cx.part("no-data").is_some()) {
            return cx
                .part_or("no-data", || {
                    html! {
                        <ui::EmptyState icon=IconName::Calendar title="Nothing scheduled"
                            hint="There are no events in this period." />
                    }
                })
                .await;
        }
        if let Some(part) = cx.part("default") {
            return part
                .render([(
                    "events",
                    events
                        .iter()
                        .map(|event| cx.value(event.json()))
                        .collect::<Vec<_>>()
                        .into(),
                )])
                .await;
        }
        let content = match props.group_by_day {
            true => self.days(&events, bounds, keeps_empty_days).await,
            false => self.list(&events, None).await,
        };
        cx.built_in(
            &["default"],
            || json!({ "events": json_of_all(cx, &events) }),
            html! { <div>{content}</div> },
        )
    }

    async fn days(
        &self,
        events: &[Resource<Event>],
        bounds: Option<(Timestamp, Timestamp)>,
        keeps_empty_days: bool,
    ) -> Html {
        let zone = &self.formats.zone;
        let mut days = match bounds {
            Some((start, end)) => {
                let (first, last) = EventSpan::Timed { start, end }.dates(zone);
                by_day(
                    events,
                    first,
                    (last - first).get_days().unsigned_abs() as usize + 1,
                    zone,
                )
            }
            None => by_own_days(events, zone),
        };
        days.retain(|day| keeps_empty_days || !day.events.is_empty());
        together(days.iter().map(|day| self.day(day))).await
    }

    async fn day(&self, day: &Day) -> Html {
        let events = async {
            match day.events.is_empty() {
                true => html! { <p class="db-day-empty">"Nothing scheduled"</p> },
                false => self.list(&day.events, Some(day.date)).await,
            }
        };
        let (header, events) = join(self.header(day.date), events).await;
        html! { <div class="db-day" data-date=day.date.to_string()>{header} {events}</div> }
    }

    async fn header(&self, date: Date) -> Html {
        if let Some(part) = self.cx.part("header") {
            return part
                .render([(
                    "header",
                    self.formats.date(date, DateStyle::FullDate).into(),
                )])
                .await;
        }
        let today = self.formats.date_of(self.cx.now);
        let style = if date.year() == today.year() {
            DateStyle::LongDay
        } else {
            DateStyle::FullDate
        };
        let text = html! {
            {nearby_day(today, date).map(|name| view! { <span class="db-day-name">{name}</span> " " })}
            <time datetime=date.to_string()>{self.formats.date(date, style)}</time>
        };
        let heading = match self.props.size {
            Size::Page => html! { <h2 class="db-day-header">{text}</h2> },
            Size::Card => html! { <h3 class="db-day-header">{text}</h3> },
        };
        self.cx.built_in(
            &["header"],
            || json!({ "header": self.formats.date(date, DateStyle::FullDate) }),
            heading,
        )
    }

    async fn list(&self, events: &[Resource<Event>], date: Option<Date>) -> Html {
        let cx = self.cx;
        let events = if cx.afford(events.len()) { events } else { &[] };
        let items = together(events.iter().map(|one| async move {
            let content = match cx.part("event") {
                Some(part) => part.render([("event", cx.value(one.json()))]).await,
                None => event::event(cx, self.formats, one, date, self.props).await,
            };
            let click = cx.fires(When::Clicked, "eventClick", || one.json());
            let parts: &[_] = if cx.part("event").is_some() {
                &[]
            } else {
                &["event-other", "event"]
            };
            cx.built_in(
                parts,
                || json!({ "event": one.json() }),
                html! { <li>{content} {click}</li> },
            )
        }))
        .await;
        html! { <ul class="db-events">{items}</ul> }
    }
}

pub(crate) fn nearby_day(today: Date, date: Date) -> Option<&'static str> {
    match (date - today).get_days() {
        -1 => Some("Yesterday"),
        0 => Some("Today"),
        1 => Some("Tomorrow"),
        _ => None,
    }
}

//! The agenda's `event` part.

use dayboard_graph::{
    FEW_ATTENDEES,
    model::{Event, EventSpan, Person, Resource},
};
use dayboard_locale::{DateStyle, Formats};
use jiff::civil::Date;

use super::{AgendaProps, Size, respond};
use crate::{
    Cx, Html,
    components::{
        people::{self, PeopleProps},
        person::PersonView,
        role,
    },
    html::{maybe, together},
    links,
    ui::{ExternalLink, Icon, IconName},
};

const ATTENDEES_SHOWN: usize = 5;
const _: () = assert!(ATTENDEES_SHOWN + people::OVERFLOW_NAMES <= FEW_ATTENDEES);

/// The event as it appears under a day's header, which may be one of several that it touches.
/// With no `date` there is no header, so it names its own day.
pub(super) async fn event(
    cx: &Cx,
    formats: &Formats,
    event: &Resource<Event>,
    date: Option<Date>,
    props: &AgendaProps,
) -> Html {
    let show_presence = props.size == Size::Page;
    let (over, under_way) = match event.span() {
        Some(EventSpan::Timed { start, end }) => (end <= cx.now, start <= cx.now && cx.now < end),
        Some(EventSpan::AllDay { last, .. }) => (last < formats.date_of(cx.now), false),
        None => (false, false),
    };
    let state = match () {
        () if !event.is_on() => "db-event db-off",
        () if over => "db-event db-over",
        () if under_way => "db-event db-under-way",
        () if event.is_all_day => "db-event db-all-day",
        () => "db-event",
    };
    let first = event.span().map(|span| span.dates(&formats.zone).0);
    let (when, when_more) = date
        .or(first)
        .map(|date| times(formats, event, date))
        .unwrap_or_default();
    let day = first.filter(|first| date.is_none() && *first != formats.date_of(cx.now));
    let other = cx.part("event-other");
    let other = together(
        other
            .iter()
            .map(|part| part.render([("event", cx.value(event.json()))])),
    );
    let (attendees, other) =
        futures::future::join(attendees(cx, event, show_presence), other).await;
    html! {
        <div class=state>
            <p class="db-event-time">{day.map(|day| view! { <strong>{formats.date(day, DateStyle::ShortDay)}</strong> " " })} <span>{when}</span> " " <span class="db-quiet">{when_more}</span></p>
            <div class="db-event-main">
                <p class="db-event-subject">
                    {subject(event)}
                    {event.is_recurring().then(|| view! { <Icon name=IconName::Repeat label="Recurring" /> })}
                    {status(event).map(|status| view! { <span class="db-tag">{status}</span> })}
                </p>
                {whereabouts(event)}
                {other}
            </div>
            <div class="db-event-people">{attendees}</div>
            {maybe((props.offers_replies && !over).then(|| respond::form(cx, event)))}
            {maybe((event.is_on() && !over).then(|| join_button(event, under_way)))}
        </div>
    }
}

/// Two short lines: when it starts on this date, and when it ends.
fn times(formats: &Formats, event: &Event, date: Date) -> (String, Option<String>) {
    let Some(span) = event.span() else {
        return (String::new(), None);
    };
    let (first, last) = span.dates(&formats.zone);
    let time = |instant| formats.instant(instant, DateStyle::Time);
    let which_day = || {
        format!(
            "Day {} of {}",
            (date - first).get_days() + 1,
            (last - first).get_days() + 1
        )
    };
    match span {
        EventSpan::Timed { start, end } if first == last => (time(start), Some(time(end))),
        EventSpan::Timed { start, .. } if date == first => (
            time(start),
            Some(format!("to {}", formats.date(last, DateStyle::DayMonth))),
        ),
        EventSpan::Timed { end, .. } if date == last => ("Until".into(), Some(time(end))),
        _ => ("All day".into(), (first != last).then(which_day)),
    }
}

pub(crate) fn subject(event: &Event) -> Html {
    let text = event.subject.as_deref().unwrap_or("(No subject)");
    // Exchange adds this prefix, and the event's tag already says so.
    let text = text
        .strip_prefix("Canceled: ")
        .filter(|_| event.is_cancelled)
        .unwrap_or(text);
    let text = html! { <bdi>{text.to_owned()}</bdi> };
    match links::from_data(event.web_link.as_deref()) {
        Some(href) => html! { <ExternalLink href=href class="db-plain">{text}</ExternalLink> },
        None => text,
    }
}

fn status(event: &Event) -> Option<&'static str> {
    match event.response() {
        _ if event.is_cancelled => Some("Cancelled"),
        Some("declined") => Some("Declined"),
        Some("tentativelyAccepted") => Some("Tentative"),
        _ => None,
    }
}

pub(crate) fn whereabouts(event: &Event) -> Html {
    let place = event
        .location()
        .or(event.join_url().map(|_| "Online meeting"));
    let symbol = if event.join_url().is_some() {
        IconName::Video
    } else {
        IconName::Location
    };
    maybe(place.map(|place| html! { <p class="db-event-location"><Icon name=symbol /> <bdi>{place.to_owned()}</bdi></p> }))
}

pub(crate) fn join_button(event: &Event, urgent: bool) -> Html {
    let class = if urgent {
        "db-button db-primary db-join"
    } else {
        "db-button db-join"
    };
    let label = html! {
        "Join"
        <span class="db-visually-hidden">{format!(" {}", event.subject.as_deref().unwrap_or("meeting"))}</span>
    };
    maybe(links::from_data(event.join_url()).map(|href| {
        html! {
            <ExternalLink href=href class=class>{label}</ExternalLink>
        }
    }))
}

/// Whether the first of a meeting's guests will do. A preview shows what a template could read.
pub(crate) fn shows_few_attendees(cx: &Cx) -> bool {
    cx.trace.is_none() && !people::reads_everyone(&cx.child(&people::DECLARATION, role::NONE))
}

/// The organiser, then those invited. Rooms are not people, and a meeting of one needs no faces.
pub(crate) async fn attendees(cx: &Cx, event: &Event, show_presence: bool) -> Html {
    let count = event.guests().count();
    if count == 0 {
        return Html::default();
    }
    let cx = cx.child(&people::DECLARATION, role::NONE);
    let loaded = match count > FEW_ATTENDEES && !people::reads_everyone(&cx) {
        true => FEW_ATTENDEES,
        false => count,
    };
    if !cx.reserve(loaded * size_of::<Person>()) {
        return Html::default();
    }
    let organizer = event.organizer.iter();
    let organizer = organizer.map(|one| (one.email_address.to_person(), role::ORGANIZER));
    let guests = event.guests().take(loaded);
    let guests = guests.map(|guest| (guest.to_person(), role::ATTENDEE));
    let props = PeopleProps {
        people: organizer.chain(guests).collect(),
        unloaded: count - loaded + event.guests_left_out,
        as_given: false,
        show_max: ATTENDEES_SHOWN,
        view: PersonView {
            show_presence,
            ..PersonView::IMAGE
        },
    };
    people::render(cx, props).await
}

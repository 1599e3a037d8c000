//! The one meeting to go to, with its join button.

use dayboard_graph::{
    Calendar,
    model::{self, EventSpan},
};
use dayboard_locale::{DateStyle, Formats};
use futures::future::join;
use jiff::Timestamp;

use super::agenda::{Range, event, nearby_day};
use crate::{
    Cx, Html,
    ui::{self, IconName, Subject},
};

pub(crate) async fn next_up(cx: &Cx, range: Range) -> Html {
    let calendar = Calendar {
        few_attendees: event::shows_few_attendees(cx),
        ..Calendar::default()
    };
    let (events, formats) = match join(range.events(cx, calendar), cx.formats()).await {
        (Ok(events), formats) => (events, formats),
        (Err(error), _) => return ui::problem(cx, Subject::CALENDAR, &error),
    };
    let found = model::next_up(&events, cx.now).and_then(|event| Some((event, event.span()?)));
    let Some((next, EventSpan::Timed { start, end })) = found else {
        return html! {
            <ui::EmptyState icon=IconName::Done title="No meetings ahead" hint="Your next few days are clear." />
        };
    };
    let time = |instant| formats.instant(instant, DateStyle::Time);
    let attendees = event::attendees(cx, next, false).await;
    html! {
        <div class="db-next-up">
            <div class="db-event-main">
                <p class="db-next-when">
                    <strong>{how_soon(formats, cx.now, start)}</strong>
                    {format!(" · {} – {}", time(start), time(end))}
                </p>
                <p class="db-event-subject">{event::subject(next)}</p>
                {event::whereabouts(next)}
            </div>
            {attendees}
            {event::join_button(next, true)}
        </div>
    }
}

fn how_soon(formats: &Formats, now: Timestamp, start: Timestamp) -> String {
    let date = formats.date_of(start);
    match start.as_second() - now.as_second() {
        ..=0 => "Now".into(),
        seconds @ 1..3600 => format!("In {} min", (seconds + 59) / 60),
        _ => nearby_day(formats.date_of(now), date)
            .map_or_else(|| formats.date(date, DateStyle::ShortDay), Into::into),
    }
}

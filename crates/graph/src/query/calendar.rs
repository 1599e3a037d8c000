use jiff::{ToSpan, civil::Date};

use crate::{
    GraphError, Json, Loader, Path, Request, Window,
    model::{Attendee, Event, Recipient, Resource},
};

const EVENT_FIELDS: &str = "id,subject,start,end,isAllDay,isCancelled,type,location,organizer,\
    attendees,isOnlineMeeting,onlineMeeting,responseStatus,showAs,webLink,categories";

/// Enough for a row of faces and the names in its tooltip.
pub const FEW_ATTENDEES: usize = 20;

#[derive(Clone, Copy, Debug, Default)]
pub struct Calendar<'a> {
    /// In place of the viewer's own.
    pub group_id: Option<&'a str>,
    /// Every property, bodies included, since a template may read any.
    pub in_full: bool,
    /// Of a large meeting, only the first [`FEW_ATTENDEES`] guests and a count of the rest.
    pub few_attendees: bool,
    /// The dates move on each day, and have a day to spare, so yesterday's reply is last data too.
    pub follows_today: bool,
}

impl Loader {
    /// The events from `first` to `last`, and some beyond.
    ///
    /// The range is a day wider on each side, so it holds those dates in every zone, and the
    /// all-day events that Graph's range filter can miss. [`crate::model::by_day`] trims it.
    pub async fn events(
        &self,
        calendar: Calendar<'_>,
        first: Date,
        last: Date,
    ) -> Result<Vec<Resource<Event>>, GraphError> {
        let mut request = view_of(calendar, first, last);
        if calendar.follows_today {
            let [first, last] = [first, last].map(|date| date.saturating_sub(1.day()));
            request.forerunner = Some(view_of(calendar, first, last).cache_key());
        }
        self.items(request, Window::ALL).await
    }

    /// One of the viewer's events.
    pub async fn event(&self, id: &str) -> Result<Resource<Event>, GraphError> {
        let path = Path::new("/me/events").key(id);
        self.one(Request::get(path.option("$select", EVENT_FIELDS)))
            .await
    }
}

fn view_of(calendar: Calendar<'_>, first: Date, last: Date) -> Request {
    let midnight = |date: Date| format!("{date}T00:00:00Z");
    let view = match calendar.group_id {
        Some(id) => Path::new("/groups").key(id).then("/calendar/calendarView"),
        None => Path::new("/me/calendarView"),
    };
    let mut path = view
        .option("startDateTime", midnight(first.saturating_sub(1.day())))
        .option("endDateTime", midnight(last.saturating_add(2.days())))
        .option("$orderby", "start/dateTime")
        .option("$top", 250);
    if !calendar.in_full {
        path = path.option("$select", EVENT_FIELDS);
    }
    Request {
        few_attendees: calendar.few_attendees,
        ..Request::get(path)
    }
}

/// Graph cannot send fewer, so a page of events is cut as it arrives. `None` if nothing is to cut.
pub(crate) fn with_few_attendees(page: &Json) -> Option<Json> {
    let page = page.fields();
    let (mut events, mut is_cut) = (page.get("value")?.items()?, false);
    for event in &mut events {
        if let Some(shorter) = with_few_guests(event) {
            (*event, is_cut) = (shorter, true);
        }
    }
    is_cut.then(|| page.with(&[("value", Json::array(&events))]))
}

fn with_few_guests(event: &Json) -> Option<Json> {
    let event = event.fields();
    let mut guests = event.get("attendees")?.items()?;
    if guests.len() <= FEW_ATTENDEES {
        return None;
    }
    let organizer: Option<Recipient> = event.get("organizer").and_then(|one| one.parse());
    guests.retain(|one| {
        let attendee = one.parse::<Attendee>();
        attendee.is_some_and(|attendee| attendee.is_guest_of(organizer.as_ref()))
    });
    let (first, rest) = guests.split_at_checked(FEW_ATTENDEES)?;
    Some(event.with(&[
        ("attendees", Json::array(first)),
        ("@dayboard.guestsLeftOut", Json::of(&rest.len())),
    ]))
}

use jiff::{ToSpan, civil::Date};

use crate::{
    GraphError, Loader, Path, Request, Window,
    model::{Event, Resource},
};

const EVENT_FIELDS: &str = "id,subject,start,end,isAllDay,isCancelled,type,location,organizer,\
    attendees,isOnlineMeeting,onlineMeeting,responseStatus,showAs,webLink,categories";

#[derive(Clone, Copy, Debug, Default)]
pub struct Calendar<'a> {
    /// In place of the viewer's own.
    pub group_id: Option<&'a str>,
    /// Every property, bodies included, since a template may read any.
    pub in_full: bool,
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
    Request::get(path)
}

//! The stretch of time that an agenda covers.

use dayboard_graph::{
    Calendar, GraphError,
    model::{Event, Resource},
};
use jiff::{Timestamp, ToSpan, civil::Date, tz::TimeZone};

use crate::Cx;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Start {
    Now,
    Today,
    Day(Date),
    Instant(Timestamp),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Range {
    pub start: Start,
    pub days: u16,
}

impl Range {
    pub fn first_day(self, cx: &Cx, zone: &TimeZone) -> Date {
        match self.start {
            Start::Now | Start::Today => zone.to_datetime(cx.now).date(),
            Start::Day(date) => date,
            Start::Instant(instant) => zone.to_datetime(instant).date(),
        }
    }

    /// Start and end. Days are the calendar's, so one may have 23 hours.
    pub fn bounds(self, cx: &Cx, zone: &TimeZone) -> (Timestamp, Timestamp) {
        let start = match self.start {
            Start::Now => cx.now,
            Start::Instant(instant) => instant,
            Start::Today | Start::Day(_) => zone
                .to_timestamp(self.first_day(cx, zone).into())
                .unwrap_or(cx.now),
        };
        let wall_clock = zone
            .to_datetime(start)
            .saturating_add(i32::from(self.days).days());
        (start, zone.to_timestamp(wall_clock).unwrap_or(start))
    }

    /// Its events and some beyond. This does not wait to learn the viewer's zone, since their date
    /// is within a day of UTC's.
    pub async fn events(
        self,
        cx: &Cx,
        calendar: Calendar<'_>,
    ) -> Result<Vec<Resource<Event>>, GraphError> {
        let middle = self.first_day(cx, &TimeZone::UTC);
        let slack = i32::from(!matches!(self.start, Start::Day(_)));
        let calendar = Calendar {
            follows_today: matches!(self.start, Start::Now | Start::Today),
            ..calendar
        };
        let last = middle.saturating_add((i32::from(self.days) - 1 + slack).days());
        cx.graph
            .events(calendar, middle.saturating_sub(slack.days()), last)
            .await
    }
}

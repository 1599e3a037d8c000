use dayboard_locale::find_zone;
use jiff::{SignedDuration, Timestamp, civil, tz::TimeZone};
use serde::Deserialize;

use super::{EmailAddress, Recipient, filled, or_default};

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Event {
    #[serde(deserialize_with = "filled")]
    pub id: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub subject: Option<String>,
    #[serde(deserialize_with = "or_default")]
    pub is_all_day: bool,
    #[serde(deserialize_with = "or_default")]
    pub is_cancelled: bool,
    pub organizer: Option<Recipient>,
    #[serde(deserialize_with = "or_default")]
    pub attendees: Vec<Attendee>,
    /// Guests who follow `attendees`, where only the first were asked for.
    #[serde(rename = "@dayboard.guestsLeftOut", deserialize_with = "or_default")]
    pub guests_left_out: usize,
    #[serde(deserialize_with = "filled")]
    pub web_link: Option<String>,
    #[serde(rename = "type", deserialize_with = "filled")]
    kind: Option<String>,
    #[serde(deserialize_with = "or_default")]
    start: WallClock,
    #[serde(deserialize_with = "or_default")]
    end: WallClock,
    #[serde(deserialize_with = "or_default")]
    location: Location,
    #[serde(deserialize_with = "or_default")]
    online_meeting: OnlineMeeting,
    #[serde(deserialize_with = "or_default")]
    response_status: Response,
    show_as: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Attendee {
    #[serde(deserialize_with = "or_default")]
    pub email_address: EmailAddress,
    #[serde(rename = "type", deserialize_with = "filled")]
    kind: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WallClock {
    date_time: Option<civil::DateTime>,
    #[serde(deserialize_with = "filled")]
    time_zone: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Location {
    #[serde(deserialize_with = "filled")]
    display_name: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct OnlineMeeting {
    #[serde(deserialize_with = "filled")]
    join_url: Option<String>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct Response {
    #[serde(deserialize_with = "filled")]
    response: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum EventSpan {
    /// The same dates in every zone. `last` is included.
    AllDay {
        first: civil::Date,
        last: civil::Date,
    },
    Timed {
        start: Timestamp,
        end: Timestamp,
    },
}

impl Event {
    pub fn span(&self) -> Option<EventSpan> {
        if self.is_all_day {
            let first = self.start.date_time?.date();
            let last = self
                .end
                .date_time
                .and_then(|end| end.date().yesterday().ok());
            return Some(EventSpan::AllDay {
                first,
                last: last.unwrap_or(first).max(first),
            });
        }
        let start = self.start.instant()?;
        Some(EventSpan::Timed {
            start,
            end: self.end.instant().unwrap_or(start).max(start),
        })
    }

    /// Those invited, without the organiser and the rooms.
    pub fn guests(&self) -> impl Iterator<Item = &EmailAddress> {
        let guests = self
            .attendees
            .iter()
            .filter(|one| one.is_guest_of(self.organizer.as_ref()));
        guests.map(|guest| &guest.email_address)
    }

    pub fn location(&self) -> Option<&str> {
        self.location.display_name.as_deref()
    }

    pub fn join_url(&self) -> Option<&str> {
        self.online_meeting.join_url.as_deref()
    }

    pub fn is_recurring(&self) -> bool {
        matches!(
            self.kind.as_deref(),
            Some("occurrence" | "exception" | "seriesMaster")
        )
    }

    /// The viewer's answer: `accepted`, `declined`, `tentativelyAccepted`, `notResponded` and so on.
    pub fn response(&self) -> Option<&str> {
        self.response_status.response.as_deref()
    }

    /// Marks time, as "on call" or "out of office" do, and is nothing to go to.
    pub fn is_background(&self) -> bool {
        let lasts_a_day = match self.span() {
            Some(EventSpan::Timed { start, end }) => start.duration_until(end).as_hours() >= 24,
            _ => true,
        };
        let blocks_nothing = matches!(
            self.show_as.as_deref(),
            Some("free" | "oof" | "workingElsewhere")
        );
        lasts_a_day || (blocks_nothing && self.join_url().is_none())
    }

    /// Neither cancelled nor declined.
    pub fn is_on(&self) -> bool {
        !self.is_cancelled && self.response() != Some("declined")
    }
}

impl Attendee {
    /// Not the organiser, and no room or piece of equipment.
    pub(crate) fn is_guest_of(&self, organizer: Option<&Recipient>) -> bool {
        let organizer = organizer.and_then(|one| one.email_address.address.as_deref());
        let addresses = self.email_address.address.as_deref().zip(organizer);
        self.kind.as_deref() != Some("resource")
            && !addresses.is_some_and(|(own, organizer)| own.eq_ignore_ascii_case(organizer))
    }
}

impl WallClock {
    fn instant(&self) -> Option<Timestamp> {
        let zone = self
            .time_zone
            .as_deref()
            .and_then(find_zone)
            .unwrap_or(TimeZone::UTC);
        zone.to_timestamp(self.date_time?).ok()
    }
}

impl EventSpan {
    pub fn overlaps(self, from: Timestamp, until: Timestamp, zone: &TimeZone) -> bool {
        match self {
            Self::Timed { start, end } => start < until && (end > from || start >= from),
            Self::AllDay { first, last } => {
                let (first_shown, last_shown) = Self::Timed {
                    start: from,
                    end: until,
                }
                .dates(zone);
                first <= last_shown && last >= first_shown
            }
        }
    }

    /// The first and last date that the event touches for a viewer in `zone`.
    pub fn dates(self, zone: &TimeZone) -> (civil::Date, civil::Date) {
        match self {
            Self::AllDay { first, last } => (first, last),
            Self::Timed { start, end } => {
                // An event that ends at midnight does not touch the next day.
                let last_moment = end
                    .checked_sub(SignedDuration::from_nanos(1))
                    .unwrap_or(end)
                    .max(start);
                (
                    zone.to_datetime(start).date(),
                    zone.to_datetime(last_moment).date(),
                )
            }
        }
    }
}

//! When someone is free, from `getSchedule`.

use std::ops::Range;

use dayboard_locale::find_zone;
use jiff::{SignedDuration, Timestamp, civil::Time, tz::TimeZone};
use serde::Deserialize;

use super::or_default;

pub(crate) const SLOT_MINUTES: i64 = 15;
const SLOT: SignedDuration = SignedDuration::from_mins(SLOT_MINUTES);
/// A shorter gap between meetings is of no use to anyone.
const SHORTEST_GAP: SignedDuration = SignedDuration::from_mins(30);

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Availability {
    /// A digit for each slot, of which 0 is free.
    #[serde(deserialize_with = "or_default")]
    availability_view: String,
    #[serde(deserialize_with = "or_default")]
    working_hours: WorkingHours,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct WorkingHours {
    #[serde(deserialize_with = "or_default")]
    days_of_week: Vec<String>,
    start_time: Option<Time>,
    end_time: Option<Time>,
    time_zone: serde_json::Value,
}

impl WorkingHours {
    fn hold(&self, slot: Timestamp, zone: &TimeZone) -> bool {
        let (Some(start), Some(end)) = (self.start_time, self.end_time) else {
            return false;
        };
        let local = zone.to_datetime(slot);
        // A night shift belongs to the day on which it starts.
        let (day, is_within) = match local.time() {
            time if start < end => (
                local.weekday(),
                start <= time && time.duration_until(end) >= SLOT,
            ),
            time if time >= start => (local.weekday(), true),
            time => (local.weekday().previous(), time.duration_until(end) >= SLOT),
        };
        let day = format!("{day:?}");
        let mut days = self.days_of_week.iter();
        is_within && days.any(|name| name.eq_ignore_ascii_case(&day))
    }
}

impl Availability {
    /// The first gap within working hours, of the slots that begin at `first`. There is none
    /// where those hours are in a custom zone, which names no place.
    pub fn next_free(&self, first: Timestamp, now: Timestamp) -> Option<Range<Timestamp>> {
        let zone = find_zone(self.working_hours.time_zone["name"].as_str()?)?;
        let slots: Vec<_> = first
            .series(jiff::Span::new().seconds(SLOT.as_secs()))
            .zip(self.availability_view.bytes())
            .map(|(slot, digit)| (slot, digit == b'0' && self.working_hours.hold(slot, &zone)))
            .collect();
        slots
            .chunk_by(|one, next| one.1 == next.1)
            .filter(|run| run[0].1)
            .map(|run| run[0].0.max(now)..run[run.len() - 1].0 + SLOT)
            .find(|gap| gap.start.duration_until(gap.end) >= SHORTEST_GAP)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    /// From Friday 21 March 2031, when Berlin is an hour ahead. `busy` is in slots.
    fn next_free(hours: [&str; 3], busy: Range<usize>, now: &str) -> Option<String> {
        let view: String = (0..4 * 96)
            .map(|slot| if busy.contains(&slot) { '2' } else { '0' })
            .collect();
        let availability: Availability = serde_json::from_value(json!({
            "availabilityView": view,
            "workingHours": {
                "daysOfWeek": ["monday", "friday"],
                "startTime": hours[0], "endTime": hours[1], "timeZone": { "name": hours[2] },
            },
        }))
        .unwrap();
        let at = |time: &str| format!("2031-03-21T{time}Z").parse().unwrap();
        let gap = availability.next_free(at("00:00"), at(now))?;
        let [start, end] = [gap.start, gap.end].map(|time| time.strftime("%a %H:%M"));
        Some(format!("{start} to {end}"))
    }

    #[test]
    fn the_next_gap_is_within_working_hours_and_long_enough() {
        const DAY: [&str; 3] = ["09:00:00.0000000", "17:00:00", "W. Europe Standard Time"];
        for (hours, busy, now, expected) in [
            (DAY, 0..0, "05:00", Some("Fri 08:00 to Fri 16:00")),
            (DAY, 40..44, "09:10", Some("Fri 09:10 to Fri 10:00")),
            (DAY, 40..44, "09:40", Some("Fri 11:00 to Fri 16:00")),
            (DAY, 0..0, "15:45", Some("Mon 08:00 to Mon 16:00")),
            (DAY, 0..999, "05:00", None),
            (
                ["22:00", "06:00", "UTC"],
                0..0,
                "01:00",
                Some("Fri 22:00 to Sat 06:00"),
            ),
            (
                ["09:00", "17:00", "Customized Time Zone"],
                0..0,
                "05:00",
                None,
            ),
        ] {
            assert_eq!(next_free(hours, busy, now).as_deref(), expected, "{now}");
        }
    }
}

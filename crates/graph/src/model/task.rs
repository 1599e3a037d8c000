use jiff::{
    SignedDuration, Timestamp,
    civil::{Date, DateTime, Time},
    tz::TimeZone,
};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::{filled, or_default};

/// A To Do list, a plan or a bucket.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct TaskList {
    #[serde(deserialize_with = "or_default")]
    pub id: String,
    #[serde(alias = "displayName", alias = "title", deserialize_with = "filled")]
    pub name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub wellknown_list_name: Option<String>,
}

/// A task of To Do or of Planner.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Task {
    #[serde(deserialize_with = "or_default")]
    pub id: String,
    #[serde(rename = "@odata.etag", deserialize_with = "filled")]
    pub etag: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub title: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub plan_id: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub bucket_id: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub importance: Option<String>,
    #[serde(deserialize_with = "filled")]
    status: Option<String>,
    percent_complete: Option<u8>,
    due_date_time: Value,
    #[serde(deserialize_with = "or_default")]
    assignments: Map<String, Value>,
}

impl Task {
    pub fn is_done(&self) -> bool {
        self.status.as_deref() == Some("completed") || self.percent_complete == Some(100)
    }

    pub fn assignee_ids(&self) -> impl Iterator<Item = &str> {
        let assigned = self.assignments.iter().filter(|(_, how)| how.is_object());
        assigned.map(|(id, _)| id.as_str())
    }

    /// The day that was chosen, whatever zone it is shown in. To Do gives the chooser's midnight in
    /// UTC. That is likeliest to be the mailbox's; any other is placed between UTC-10 and UTC+13.
    pub fn due(&self, mailbox_zone: &TimeZone) -> Option<Date> {
        let due = &self.due_date_time;
        if let Some(instant) = due.as_str() {
            return Some(
                TimeZone::UTC
                    .to_datetime(instant.parse::<Timestamp>().ok()?)
                    .date(),
            );
        }
        let written: DateTime = due["dateTime"].as_str()?.parse().ok()?;
        if due["timeZone"].as_str().is_some_and(|zone| zone != "UTC") {
            return Some(written.date());
        }
        let at_home = mailbox_zone.to_datetime(TimeZone::UTC.to_timestamp(written).ok()?);
        Some(match at_home.time() == Time::midnight() {
            true => at_home.date(),
            false => written
                .saturating_add(SignedDuration::from_hours(13))
                .date(),
        })
    }
}

#[cfg(test)]
mod tests {
    use jiff::{civil::date, tz::offset};
    use serde_json::json;

    use super::*;

    fn due(written: Value, mailbox_hours: i8) -> Option<Date> {
        let task: Task = serde_json::from_value(json!({ "dueDateTime": written })).unwrap();
        task.due(&TimeZone::fixed(offset(mailbox_hours)))
    }

    #[test]
    fn a_due_date_is_the_day_that_was_chosen() {
        let day = date(2031, 3, 1);
        let chosen_at = |hours: i8| {
            let midnight = day.at(0, 0, 0, 0) - SignedDuration::from_hours(hours.into());
            json!({ "dateTime": format!("{midnight}.0000000"), "timeZone": "UTC" })
        };
        for mailbox in -12..=14 {
            assert_eq!(due(chosen_at(mailbox), mailbox), Some(day));
            assert_eq!(due(json!("2031-03-01T10:00:00Z"), mailbox), Some(day));
        }
        for elsewhere in -10..=13 {
            assert_eq!(due(chosen_at(elsewhere), 1), Some(day));
        }
        for unreadable in [json!(null), json!("soon"), json!({ "dateTime": 1 })] {
            assert_eq!(due(unreadable, 0), None);
        }
    }
}

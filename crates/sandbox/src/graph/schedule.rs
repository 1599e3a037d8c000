//! Free and busy times.

use jiff::civil::DateTime;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, Timestamp};
use serde::Deserialize;
use serde_json::{Value, json};

use super::call::Call;
use super::event_record::Presenter;
use super::{error, outlook};
use crate::company::{Account, Calendar, Repeat, WEEKDAYS, When, company, time_zone};
use crate::http::{Outcome, Reply};

const MOST_SCHEDULES: usize = 20;
const LONGEST_RANGE: SignedDuration = SignedDuration::from_hours(62 * 24);

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Question {
    schedules: Vec<String>,
    start_time: Moment,
    end_time: Moment,
    availability_view_interval: Option<i64>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Moment {
    date_time: String,
    time_zone: String,
}

impl Moment {
    fn read(&self) -> Option<Timestamp> {
        let wall_clock: DateTime = self.date_time.parse().ok()?;
        time_zone(&self.time_zone)?.to_timestamp(wall_clock).ok()
    }
}

pub fn get(call: &Call) -> Outcome {
    outlook::check_access(
        call,
        call.grant.user,
        &["Calendars.Read", "Calendars.ReadWrite"],
    )?;
    call.allow_options(&[])?;
    let invalid = |message: &str| error::reply(400, "ErrorInvalidParameter", message);
    let question: Question =
        serde_json::from_slice(&call.request.body).map_err(|fault| invalid(&fault.to_string()))?;
    let (from, to) = (question.start_time.read().zip(question.end_time.read()))
        .filter(|(from, to)| from < to && from.duration_until(*to) <= LONGEST_RANGE)
        .ok_or_else(|| invalid("The range must run forwards, for at most 62 days."))?;
    let minutes = question.availability_view_interval.unwrap_or(30);
    if !(5..=1440).contains(&minutes) || !(1..=MOST_SCHEDULES).contains(&question.schedules.len()) {
        return Err(invalid(
            "Ask for 1 to 20 schedules, in slots of 5 to 1440 minutes.",
        ));
    }
    let slot = SignedDuration::from_mins(minutes);
    let schedules = question.schedules.iter();
    let schedules = schedules.map(|address| schedule(call, address, from, to, slot));
    let mut body = call.envelope("Collection(microsoft.graph.scheduleInformation)");
    body.insert("value".into(), schedules.collect());
    Ok(Reply::json(200, body.into()))
}

fn schedule(
    call: &Call,
    address: &str,
    from: Timestamp,
    to: Timestamp,
    slot: SignedDuration,
) -> Value {
    let owner = company().people.iter().find(|person| {
        person.account == Account::WithMailbox
            && (person.mail.as_ref()).is_some_and(|mail| mail.eq_ignore_ascii_case(address))
    });
    let Some((owner, office)) = owner.and_then(|owner| Some((owner, owner.office?))) else {
        let fault = json!({ "message": "No mailbox has this address.", "responseCode": "ErrorMailRecipientNotFound" });
        return json!({ "scheduleId": address, "error": fault });
    };
    let calendars = &call.tenant.calendars;
    let calendar = calendars.get(&owner.id, || Calendar::of_person(owner, call.tenant.anchor));
    let presenter = Presenter {
        calendar: &calendar,
        zone: TimeZone::UTC,
        zone_name: "UTC",
        as_text: true,
    };
    let mut taken = Vec::new();
    for event in &calendar.events {
        if let When::Timed { start, end } = event.when
            && start < to
            && from < end
            && !matches!(event.repeat, Repeat::Master { .. })
        {
            taken.push((start, end, presenter.record(event)));
        }
    }
    let view: String = (from
        .series(jiff::Span::new().seconds(slot.as_secs()))
        .take_while(|at| *at < to))
    .map(|at| {
        let during = taken
            .iter()
            .filter(|(start, end, _)| *start < at + slot && at < *end);
        let digits = during.map(|(_, _, record)| match record["showAs"].as_str() {
            Some("tentative") => '1',
            Some("busy") => '2',
            Some("oof") => '3',
            _ => '0',
        });
        digits.max().unwrap_or('0')
    })
    .collect();
    let items = taken.iter().map(|(_, _, record)| {
        json!({ "status": record["showAs"], "start": record["start"], "end": record["end"] })
    });
    json!({
        "scheduleId": address,
        "availabilityView": view,
        "scheduleItems": items.collect::<Value>(),
        "workingHours": {
            "daysOfWeek": WEEKDAYS[..5],
            "startTime": "08:30:00.0000000",
            "endTime": "17:00:00.0000000",
            "timeZone": { "name": owner.zone.map_or("Customized Time Zone", |_| office.zone) },
        },
    })
}

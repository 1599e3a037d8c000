//! One person's or group's events, from 60 days back to 120 ahead.

use std::sync::Arc;

use jiff::Timestamp;
use jiff::civil::Date;

use super::meetings::{Crowd, Place, SERIES, meeting};
use super::planner::{DAYS, Planner};
use super::{Account, Group, Object, Party, Person, company, hostile};
use crate::SIOBHAN_ID;

#[derive(Clone)]
pub struct Calendar {
    pub owner: Party,
    pub zone_name: &'static str,
    /// In no useful order, since Graph promises none.
    pub events: Vec<Event>,
}

#[derive(Clone, Copy)]
pub enum When {
    Timed {
        start: Timestamp,
        end: Timestamp,
    },
    /// The end is exclusive.
    AllDay {
        start: Date,
        end: Date,
    },
}

#[derive(Clone)]
pub enum Repeat {
    Single,
    Master {
        weekdays: &'static [usize],
        first: Date,
        last: Date,
    },
    Occurrence {
        master_id: String,
    },
    Exception {
        master_id: String,
    },
}

#[derive(Clone)]
pub struct Event {
    pub id: String,
    pub subject: String,
    pub when: When,
    pub repeat: Repeat,
    pub organizer: Party,
    pub attendees: Arc<[Party]>,
    pub room: Option<Party>,
    pub location: String,
    pub join_url: Option<String>,
    /// The owner's answer to someone else's invitation.
    pub response: &'static str,
    pub is_cancelled: bool,
    pub html: Option<&'static str>,
}

impl Calendar {
    pub fn of_person(owner: &Person, anchor: Timestamp) -> Self {
        let zone_name = owner.office.map_or("UTC", |office| office.zone);
        let planner = Planner::new(
            &owner.id,
            Party::of(owner),
            zone_name,
            company().colleagues(owner),
            anchor,
        );
        let mut events = landmarks(&planner);
        events.extend(
            SERIES
                .iter()
                .flat_map(|(meeting, weekdays)| planner.series(meeting, weekdays)),
        );
        events.extend(DAYS.flat_map(|day| planner.ordinary_day(day)));
        if owner.id == SIOBHAN_ID {
            events.extend(hostile_invitation(&planner));
        }
        Self {
            owner: planner.owner,
            zone_name,
            events,
        }
    }

    pub fn of_group(group: &Group, address: &str, anchor: Timestamp) -> Self {
        let members = group.members.iter().filter_map(|member| match member {
            Object::User(index) => Some(&company().people[*index])
                .filter(|person| person.account == Account::WithMailbox),
            _ => None,
        });
        let zone_name = "W. Europe Standard Time";
        let planner = Planner::new(
            &group.id,
            Party::new((&group.name, address)),
            zone_name,
            members.collect(),
            anchor,
        );
        let sync = meeting("Group sync", (13, 0), 30, Place::Online, Crowd::Few);
        let mut events = planner.series(&sync, &[0, 2, 4]);
        events.push(planner.all_day("Group planning day", 1, 1));
        Self {
            owner: planner.owner,
            zone_name,
            events,
        }
    }
}

/// The awkward cases, at fixed distances from today.
fn landmarks(planner: &Planner) -> Vec<Event> {
    let cancelled = meeting(
        "Canceled: Vendor demo",
        (13, 0),
        45,
        Place::Online,
        Crowd::WithOutsider,
    );
    let declined = meeting(
        "Procurement tool training",
        (13, 0),
        45,
        Place::Online,
        Crowd::WithOutsider,
    );
    [
        planner.on(
            3,
            &meeting(
                "Company all-hands",
                (16, 0),
                60,
                Place::RoomAndOnline,
                Crowd::Hundred,
            ),
        ),
        planner.on(
            2,
            &meeting(
                "Overnight firmware rollout",
                (22, 30),
                180,
                Place::Online,
                Crowd::Few,
            ),
        ),
        planner.on(2, &declined).map(|event| Event {
            response: "declined",
            ..event
        }),
        planner.on(
            1,
            &meeting(
                "Lens supplier call",
                (16, 0),
                45,
                Place::Online,
                Crowd::WithOutsider,
            ),
        ),
        planner.on(1, &cancelled).map(|event| Event {
            is_cancelled: true,
            ..event
        }),
        Some(planner.all_day("Aurora pilot ships", 1, 1)),
        Some(planner.all_day("Photonics trade show", 4, 3)),
        // Whatever the hour, something is about to start.
        planner.around_now(
            &meeting(
                "Aurora launch check-in",
                (0, 0),
                30,
                Place::Online,
                Crowd::Few,
            ),
            2,
        ),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn hostile_invitation(planner: &Planner) -> Option<Event> {
    let sender = Party::new(hostile::SENDER);
    Some(Event {
        attendees: [sender.clone(), planner.owner.clone()].into(),
        organizer: sender,
        join_url: Some(hostile::JOIN_URL.into()),
        html: Some(hostile::HTML),
        ..planner.around_now(
            &meeting(
                hostile::SUBJECT,
                (0, 0),
                90,
                Place::At(hostile::LOCATION),
                Crowd::Alone,
            ),
            0,
        )?
    })
}

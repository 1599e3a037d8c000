//! Fictional To Do lists and Planner plans. They change, so each sandbox has its own.

use std::collections::HashMap;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use jiff::civil::Date;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ToSpan};

use super::{Object, Person, company, outlook_id, time_zone};
use crate::fixtures::*;
use crate::random::fresh_guid;

pub struct Task {
    pub id: String,
    /// The id of its list or plan.
    pub home: String,
    pub bucket: Option<String>,
    pub title: String,
    pub due: Option<Timestamp>,
    /// To Do knows only 0 and 100.
    pub percent: u8,
    pub is_important: bool,
    pub assignees: Vec<String>,
    pub created: Timestamp,
    pub modified: Timestamp,
    pub version: u32,
}

impl Task {
    pub fn new(id: String, home: &str, title: &str, now: Timestamp) -> Self {
        Self {
            id,
            home: home.to_owned(),
            bucket: None,
            title: title.to_owned(),
            due: None,
            percent: 0,
            is_important: false,
            assignees: Vec::new(),
            created: now,
            modified: now,
            version: 1,
        }
    }

    pub fn etag(&self) -> String {
        self.etag_of(self.version)
    }

    pub fn etag_of(&self, version: u32) -> String {
        format!(
            "W/\"{}\"",
            STANDARD.encode(format!("{version} {}", self.id))
        )
    }

    pub fn touch(&mut self) {
        self.version += 1;
        self.modified = Timestamp::now().max(self.modified);
    }
}

pub struct List {
    pub id: String,
    pub name: &'static str,
    pub is_default: bool,
}

pub struct ToDo {
    pub lists: Vec<List>,
    pub tasks: Vec<Task>,
}

pub struct Plan {
    pub id: &'static str,
    pub title: &'static str,
    pub group: &'static str,
    /// Id and name.
    pub buckets: &'static [(&'static str, &'static str)],
}

impl Plan {
    pub fn is_open_to(&self, person: &Person) -> bool {
        let group = company().group(self.group);
        group.is_some_and(|group| group.members.contains(&Object::User(person.index)))
    }
}

const DESIGN: &str = "AuroraBucket-Design_00000001";
const BUILD: &str = "AuroraBucket-Build_000000002";
const MARKET: &str = "AuroraBucket-Market_00000003";
const STAND: &str = "FairBucket-Stand_00000000001";

pub static PLANS: [Plan; 2] = [
    Plan {
        id: LAUNCH_PLAN_ID,
        title: "Aurora launch",
        group: GROUP_OF_50_ID,
        buckets: &[(DESIGN, "Design"), (BUILD, "Build"), (MARKET, "Market")],
    },
    Plan {
        id: "FairPlan-Optics_000000000002",
        title: "Optics fair",
        group: GROUP_OF_50_ID,
        buckets: &[(STAND, "Stand")],
    },
];

/// Bucket, title, days until it is due, per cent complete and assignees.
type Planned = (
    &'static str,
    &'static str,
    Option<i64>,
    u8,
    &'static [&'static str],
);

const PLANNED: [Planned; 7] = [
    (
        DESIGN,
        "Sign off the front panel",
        Some(2),
        50,
        &[MAYA_ID, LAYLA_ID],
    ),
    (DESIGN, "Choose the case colour", Some(-6), 100, &[MAYA_ID]),
    (
        BUILD,
        "Calibrate the pilot units",
        Some(5),
        0,
        &[SIOBHAN_ID, SAM_ID],
    ),
    (BUILD, "Order spare gratings", None, 0, &[]),
    (MARKET, "Proofread the data sheet", Some(-1), 0, &[MAYA_ID]),
    (MARKET, "Brief the distributors", Some(12), 0, &[SIOBHAN_ID]),
    (
        STAND,
        "Sketch the stand",
        Some(20),
        0,
        &[MAYA_ID, SIOBHAN_ID],
    ),
];

/// Each list's title, days until it is due and whether it is done. The first list is the default.
type Noted = (&'static str, Option<i64>, bool);

const NOTED: [(&str, &[Noted]); 3] = [
    (
        "Tasks",
        &[
            ("Send the travel receipts", Some(-2), false),
            ("Prepare the design review", Some(0), false),
            ("Renew the lab safety pass", Some(9), false),
            ("Thank the pilot customers", None, false),
            ("Book the team lunch", Some(-4), true),
        ],
    ),
    (
        "Reading",
        &[
            ("Paper on stray light", None, false),
            ("Notes from the usability study", Some(6), false),
        ],
    ),
    ("Some day", &[]),
];

/// Filled when first asked for.
#[derive(Default)]
pub struct Tasks {
    to_do: HashMap<String, ToDo>,
    planned: Option<Vec<Task>>,
}

impl Tasks {
    pub fn of_owner(&mut self, owner: &Person, anchor: Timestamp) -> &mut ToDo {
        let entry = self.to_do.entry(owner.id.clone());
        entry.or_insert_with(|| to_do(owner, anchor))
    }

    pub fn planned(&mut self, anchor: Timestamp) -> &mut Vec<Task> {
        self.planned.get_or_insert_with(|| planned(anchor))
    }
}

/// 28 characters, and case-sensitive.
pub fn fresh_planner_id() -> String {
    format!("Task{}", &fresh_guid().replace('-', "")[..24])
}

fn day(anchor: Timestamp, zone: &TimeZone, days_ahead: i64) -> Date {
    let today = zone.to_datetime(anchor).date();
    today.saturating_add(days_ahead.days())
}

fn to_do(owner: &Person, anchor: Timestamp) -> ToDo {
    let zone = owner.zone.and_then(time_zone).unwrap_or(TimeZone::UTC);
    let (mut lists, mut tasks) = (Vec::new(), Vec::new());
    for (name, noted) in NOTED {
        let id = outlook_id(&owner.id, &format!("list {name}"));
        tasks.extend(noted.iter().map(|&(title, due, is_done)| Task {
            due: due.and_then(|days| zone.to_timestamp(day(anchor, &zone, days).into()).ok()),
            percent: if is_done { 100 } else { 0 },
            is_important: due == Some(0),
            ..Task::new(outlook_id(&owner.id, title), &id, title, anchor)
        }));
        let is_default = lists.is_empty();
        lists.push(List {
            id,
            name,
            is_default,
        });
    }
    ToDo { lists, tasks }
}

fn planned(anchor: Timestamp) -> Vec<Task> {
    let utc = TimeZone::UTC;
    let tasks = PLANNED.iter().enumerate().filter_map(|(number, planned)| {
        let &(bucket, title, due, percent, assignees) = planned;
        let holds = |plan: &&Plan| plan.buckets.iter().any(|(id, _)| *id == bucket);
        let plan = PLANS.iter().find(holds)?;
        Some(Task {
            bucket: Some(bucket.to_owned()),
            due: due.and_then(|days| {
                utc.to_timestamp(day(anchor, &utc, days).at(10, 0, 0, 0))
                    .ok()
            }),
            percent,
            assignees: assignees.iter().map(|&id| id.to_owned()).collect(),
            ..Task::new(format!("Task{number:024}"), plan.id, title, anchor)
        })
    });
    tasks.collect()
}

//! Larkspur Instruments: a fictional company, the same in every process unless it is given more staff.

mod avatar;
mod calendar;
mod contacts;
pub mod files;
mod groups;
mod hostile;
mod letters;
mod mailbox;
mod meetings;
mod names;
mod org_chart;
mod outsiders;
mod person;
mod planner;
pub mod reference;
mod staff;
pub mod tasks;
mod zones;

use std::collections::HashMap;
use std::sync::OnceLock;

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE;

use crate::random::Dice;
use staff::STAFF;

pub use avatar::{emblem, portrait};
pub use calendar::{Calendar, Event, Repeat, When};
pub use contacts::{OUTSIDER, Party};
pub use groups::{Group, Kind, Object, reachable};
pub use mailbox::{Folder, Mailbox, Message, ROOT_FOLDER};
pub use meetings::WEEKDAYS;
pub use outsiders::{account, other_tenants_user, service_principal};
pub use person::{Account, Person, Photo};
pub use zones::time_zone;

pub struct Company {
    /// Staff first, then guests.
    pub people: Vec<Person>,
    pub groups: Vec<Group>,
    /// Positions in `people`, by lower-case id and UPN.
    by_key: HashMap<String, usize>,
}

static COMPANY: OnceLock<Company> = OnceLock::new();

pub fn company() -> &'static Company {
    COMPANY.get_or_init(|| Company::new(*STAFF.start()))
}

/// Why [`set_staff`] changed nothing.
#[derive(Debug, thiserror::Error)]
pub enum StaffError {
    #[error("the sandbox can have {least} to {most} staff, not {0}", least = STAFF.start(), most = STAFF.end())]
    OutOfRange(usize),
    #[error("the number of staff must be set once, before any sandbox starts")]
    TooLate,
}

/// Sets the number of staff for every sandbox of this process. Those beyond the org chart take
/// the places of guests, so the directory keeps its size.
pub fn set_staff(staff: usize) -> Result<(), StaffError> {
    if !STAFF.contains(&staff) {
        return Err(StaffError::OutOfRange(staff));
    }
    COMPANY
        .set(Company::new(staff))
        .map_err(|_| StaffError::TooLate)
}

impl Company {
    fn new(staff: usize) -> Self {
        let people = staff::hire(staff);
        let keys = people.iter().flat_map(|person| {
            [
                (person.id.clone(), person.index),
                (person.upn.to_ascii_lowercase(), person.index),
            ]
        });
        Self {
            by_key: keys.collect(),
            groups: groups::form(&people),
            people,
        }
    }

    /// Looks up an id or a UPN. As in Graph, a mail address is not a key.
    pub fn person(&self, key: &str) -> Option<&Person> {
        self.by_key
            .get(&key.to_ascii_lowercase())
            .map(|&index| &self.people[index])
    }

    pub fn group(&self, id: &str) -> Option<&Group> {
        self.groups
            .iter()
            .find(|group| group.id.eq_ignore_ascii_case(id))
    }

    pub fn manager(&self, person: &Person) -> Option<&Person> {
        person.manager.map(|index| &self.people[index])
    }

    pub fn reports(&self, manager: &Person) -> impl Iterator<Item = &Person> {
        let manager = Some(manager.index);
        self.people
            .iter()
            .filter(move |person| person.manager == manager)
    }
}

/// An id in Outlook's style: case-sensitive, with padding that must survive a trip through a URL.
pub fn outlook_id(owner_id: &str, item: &str) -> String {
    let guid = Dice::new(&format!("{owner_id} {item}")).guid();
    format!("AAMk{}", URL_SAFE.encode(format!("{guid}??>>")))
}

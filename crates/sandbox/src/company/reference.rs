//! The data that the benchmarks call for, at a chosen scale.

use jiff::Timestamp;

use super::meetings::{Crowd, Meeting, Place, WORKDAY};
use super::planner::Planner;
use super::{Calendar, Event, Group, Object, Party, Person, company, outlook_id};

const EVENTS: usize = 12;
const ATTENDEES: usize = 4;
/// From tomorrow on. They lie within the next seven days, counted from midnight or from now.
const DAYS: usize = 6;
const SLOTS_IN_A_DAY: usize = 20;

/// The group's members, and then as many others as make it `scale` times as large.
pub fn members(group: &Group, scale: usize) -> Vec<Object> {
    let others = (0..company().people.len())
        .map(Object::User)
        .filter(|person| !group.members.contains(person));
    (group.members.iter().copied())
        .chain(others)
        .take(group.members.len() * scale)
        .collect()
}

/// Twelve events for each step of `scale`, with different subjects. `members` attend in turn.
pub fn calendar(owner: &Person, members: &[Object], scale: usize, anchor: Timestamp) -> Calendar {
    let colleagues: Vec<&Person> = (members.iter())
        .filter_map(|member| match member {
            Object::User(index) => Some(&company().people[*index]),
            _ => None,
        })
        .filter(|person| person.mail.is_some() && person.id != owner.id)
        .collect();
    let mut seats = colleagues.iter().cycle().map(|person| Party::of(person));
    let kinds = WORKDAY.iter().copied().flatten().cycle();
    let meetings = (1..=EVENTS * scale).zip(kinds).map(|(number, kind)| {
        let subject = format!("{} ({number})", kind.subject);
        (kind, subject, seats.by_ref().take(ATTENDEES).collect())
    });
    filled(owner, colleagues.clone(), meetings, anchor)
}

/// Everyone with a mailbox attends, and customers take the seats that are left.
pub fn crowded_week(
    owner: &Person,
    meetings: usize,
    attendees: usize,
    anchor: Timestamp,
) -> Calendar {
    let colleagues = company().people.iter();
    let colleagues: Vec<_> = colleagues.filter(|person| person.mail.is_some()).collect();
    let customers = (1..).map(|number| Party {
        name: format!("Customer {number}"),
        address: format!("customer{number}@customers.example"),
    });
    let everyone = colleagues.iter().map(|person| Party::of(person));
    let everyone: Vec<_> = everyone.chain(customers).take(attendees).collect();
    let kinds = WORKDAY.iter().copied().flatten().take(1).cycle();
    let meetings = (1..=meetings).zip(kinds);
    let meetings =
        meetings.map(|(number, kind)| (kind, format!("All hands {number}"), everyone.clone()));
    filled(owner, colleagues, meetings, anchor)
}

/// Spreads meetings over the days, each led by its first attendee. A full day overlaps them.
fn filled<'a>(
    owner: &Person,
    colleagues: Vec<&'static Person>,
    meetings: impl Iterator<Item = (&'a Meeting, String, Vec<Party>)>,
    anchor: Timestamp,
) -> Calendar {
    let zone_name = owner.office.map_or("UTC", |office| office.zone);
    let planner = Planner::new(&owner.id, Party::of(owner), zone_name, colleagues, anchor);
    let events = meetings
        .enumerate()
        .filter_map(|(position, (kind, subject, attendees))| {
            let half_hours = i8::try_from(position / DAYS % SLOTS_IN_A_DAY).ok()?;
            let meeting = Meeting {
                starts: (9 + half_hours / 2, half_hours % 2 * 30),
                minutes: 30,
                // A room would be one more attendee.
                place: Place::Online,
                crowd: Crowd::Alone,
                ..*kind
            };
            Some(Event {
                id: outlook_id(&owner.id, &subject),
                subject,
                organizer: attendees.first()?.clone(),
                attendees: attendees.into(),
                ..planner.on(1 + (position % DAYS) as i64, &meeting)?
            })
        });
    Calendar {
        events: events.collect(),
        owner: planner.owner,
        zone_name,
    }
}

//! The data that the benchmark's reference page calls for, at a chosen scale.

use jiff::Timestamp;

use super::meetings::{Crowd, Meeting, Place, WORKDAY};
use super::planner::Planner;
use super::{Calendar, Event, Group, Object, Party, Person, company, outlook_id};

const EVENTS: usize = 12;
const ATTENDEES: usize = 4;
/// From tomorrow on. They lie within the next seven days, counted from midnight or from now.
const DAYS: usize = 6;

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
    let zone_name = owner.office.map_or("UTC", |office| office.zone);
    let colleagues: Vec<&Person> = (members.iter())
        .filter_map(|member| match member {
            Object::User(index) => Some(&company().people[*index]),
            _ => None,
        })
        .filter(|person| person.mail.is_some() && person.id != owner.id)
        .collect();
    let mut seats = colleagues.iter().cycle().map(|person| Party::of(person));
    let planner = Planner::new(
        &owner.id,
        Party::of(owner),
        zone_name,
        colleagues.clone(),
        anchor,
    );
    let kinds = WORKDAY.iter().copied().flatten().cycle();
    let events = kinds.take(EVENTS * scale).enumerate();
    let events = events.filter_map(|(position, kind)| {
        let half_hours = i8::try_from(position / DAYS).ok()?;
        let meeting = Meeting {
            starts: (9 + half_hours / 2, half_hours % 2 * 30),
            minutes: 30,
            // A room would be a fifth attendee.
            place: Place::Online,
            crowd: Crowd::Alone,
            ..*kind
        };
        let subject = format!("{} ({})", kind.subject, position + 1);
        let attendees: Vec<Party> = seats.by_ref().take(ATTENDEES).collect();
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

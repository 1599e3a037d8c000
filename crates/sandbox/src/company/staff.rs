//! Fills the org chart with people, and adds the guests.

use std::ops::RangeInclusive;
use std::sync::OnceLock;

use super::names::{self, NamePool};
use super::org_chart::{DEPARTMENTS, Office, STOCKHOLM, Team};
use super::{Account, Person, Photo};
use crate::fixtures::*;
use crate::random::Dice;

const HEADCOUNT_WITH_GUESTS: usize = 2000;

/// From the org chart alone to a directory in which Priya is the only guest.
pub const STAFF: RangeInclusive<usize> = 285..=HEADCOUNT_WITH_GUESTS - 1;

pub fn hire(staff: usize) -> Vec<Person> {
    let mut roster = Roster {
        people: Vec::new(),
        names: NamePool::new(names::STAFF_GIVEN, names::STAFF_FAMILY),
    };
    let chief = roster
        .add(
            "Chief Executive Officer".into(),
            "Leadership",
            STOCKHOLM,
            None,
        )
        .index;
    let deputy = roster
        .add(
            "Chief Operating Officer".into(),
            "Leadership",
            STOCKHOLM,
            Some(chief),
        )
        .index;
    for department in &DEPARTMENTS {
        let title = format!("Vice President, {}", department.name);
        let head = roster
            .add(
                title,
                department.name,
                department.teams[0].office,
                Some(deputy),
            )
            .index;
        for team in department.teams {
            roster.add_team(department.name, team, head);
        }
    }
    roster.grow_to(staff);
    let mut people = roster.people;
    cast_named_accounts(&mut people);
    invite_guests(&mut people);
    people
}

struct Roster {
    people: Vec<Person>,
    names: NamePool,
}

impl Roster {
    fn add(
        &mut self,
        title: String,
        department: &'static str,
        office: &'static Office,
        manager: Option<usize>,
    ) -> &mut Person {
        let index = self.people.len();
        let (given, family) = self.names.nth(index);
        self.people.push(Person {
            title: Some(title),
            department: Some(department),
            office: Some(office),
            zone: Some(office.zone),
            manager,
            ..new_person(index, given, family, index.is_multiple_of(2))
        });
        &mut self.people[index]
    }

    /// Adds one person to each team in turn.
    fn grow_to(&mut self, staff: usize) {
        let teams = DEPARTMENTS
            .iter()
            .flat_map(|department| department.teams.iter().map(|team| (department.name, team)));
        let vacancies = staff.saturating_sub(self.people.len());
        for (department, team) in teams.cycle().take(vacancies) {
            let lead = (self.people.iter()).position(|person| person.team == Some(team.name));
            self.add(team.role.into(), department, team.office, lead)
                .team = Some(team.name);
        }
    }

    fn add_team(&mut self, department: &'static str, team: &Team, head: usize) {
        let lead = self.add(
            format!("Head of {}", team.name),
            department,
            team.office,
            Some(head),
        );
        lead.team = Some(team.name);
        let lead = lead.index;
        for seniority in ["Senior ", "", "", "Principal ", "", "Associate "]
            .iter()
            .cycle()
            .take(team.size)
        {
            self.add(
                format!("{seniority}{}", team.role),
                department,
                team.office,
                Some(lead),
            )
            .team = Some(team.name);
        }
    }
}

fn new_person(index: usize, given: &str, family: &str, long_hair: bool) -> Person {
    let upn = format!("{given}.{family}@{TENANT_DOMAIN}").to_ascii_lowercase();
    Person {
        index,
        id: Dice::new(&upn).guid(),
        mail: Some(upn.clone()),
        upn,
        name: format!("{given} {family}"),
        given_name: given.to_owned(),
        surname: family.to_owned(),
        title: None,
        company: "Larkspur Instruments".into(),
        department: None,
        team: None,
        office: None,
        manager: None,
        account: Account::WithMailbox,
        zone: None,
        // Two in eight have none, one at an odd and one at an even position.
        photo: match (index % 8, index % 13) {
            (3 | 6, _) => Photo::None,
            (_, 12) => Photo::Original(200),
            _ => Photo::Sized(240),
        },
        long_hair,
        record: OnceLock::new(),
    }
}

/// Gives the named accounts places that the org chart already has.
fn cast_named_accounts(people: &mut [Person]) {
    let mut cast =
        |team: &str, seat: usize, [id, upn, given, family]: [&str; 4], finish: fn(&mut Person)| {
            if let Some(person) = people
                .iter_mut()
                .filter(|person| person.team == Some(team))
                .nth(seat)
            {
                person.id = id.into();
                person.upn = upn.into();
                person.mail = Some(upn.into());
                person.name = format!("{given} {family}");
                person.given_name = given.into();
                person.surname = family.into();
                person.photo = Photo::Sized(360);
                person.long_hair = true;
                finish(person);
            }
        };
    cast(
        "Product Design",
        0,
        [MAYA_ID, MAYA_UPN, "Maya", "Lindqvist"],
        |_| {},
    );
    cast(
        "Americas Sales",
        0,
        [SIOBHAN_ID, SIOBHAN_UPN, "Siobhán", "O'Neil"],
        |_| {},
    );
    cast(
        "Optics",
        1,
        [YOKO_ID, YOKO_UPN, "陽子", "田中"],
        |yoko| {
            yoko.name = "田中 陽子".into();
            yoko.zone = Some("Asia/Tokyo");
        },
    );
    cast(
        "Middle East Sales",
        0,
        [LAYLA_ID, LAYLA_UPN, "ليلى", "حداد"],
        |layla| {
            layla.zone = None;
            layla.photo = Photo::Original(200);
        },
    );
    cast(
        "Assembly",
        1,
        [SAM_ID, SAM_UPN, "Sam", "Okafor"],
        remove_mailbox,
    );
    cast(
        "Product Management",
        1,
        [KASIA_ID, KASIA_UPN, "Kasia", "Nowak"],
        |kasia| {
            kasia.mail = Some(KASIA_MAIL.into());
        },
    );
    cast(
        "Workplace IT",
        8,
        [KIOSK_ID, KIOSK_UPN, "Lab", "Kiosk"],
        |kiosk| {
            remove_mailbox(kiosk);
            kiosk.title = Some("Shared account".into());
        },
    );
}

fn remove_mailbox(person: &mut Person) {
    person.account = Account::WithoutMailbox;
    person.mail = None;
    person.zone = None;
    person.photo = Photo::None;
}

fn invite_guests(people: &mut Vec<Person>) {
    people.push(Person {
        id: PRIYA_ID.into(),
        title: Some("Research Consultant".into()),
        photo: Photo::None,
        ..guest(
            new_person(people.len(), "Priya", "Raman", true),
            names::PARTNERS[0],
        )
    });
    let pool = NamePool::new(names::PARTNER_GIVEN, names::PARTNER_FAMILY);
    for position in 0..HEADCOUNT_WITH_GUESTS - people.len() {
        let (given, family) = pool.nth(position);
        let person = new_person(people.len(), given, family, position.is_multiple_of(2));
        people.push(guest(
            person,
            names::PARTNERS[position % names::PARTNERS.len()],
        ));
    }
}

fn guest(person: Person, (company, domain): (&str, &str)) -> Person {
    let alias = format!("{}.{}", person.given_name, person.surname).to_ascii_lowercase();
    Person {
        upn: format!("{alias}_{domain}#EXT#@{TENANT_DOMAIN}"),
        mail: Some(format!("{alias}@{domain}")),
        company: company.into(),
        account: Account::Guest,
        ..person
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    #[test]
    fn more_staff_take_the_places_of_guests() {
        for staff in [*STAFF.start(), 1000, *STAFF.end()] {
            let people = hire(staff);
            let members = people.iter().filter(|person| !person.is_guest());
            assert_eq!(members.count(), staff);
            let ids: HashSet<_> = people.iter().map(|person| &person.id).collect();
            let names: HashSet<_> = people.iter().map(|person| &person.name).collect();
            assert_eq!([ids.len(), names.len()], [HEADCOUNT_WITH_GUESTS; 2]);
        }
    }
}

//! What people say about themselves, all of it fictional. Only beta has it.

use serde_json::{Value, json};

use super::call::Call;
use super::error;
use crate::company::Person;
use crate::http::Outcome;
use crate::random::Dice;

const SKILLS: [&str; 8] = [
    "Optical design",
    "Prototyping",
    "Data analysis",
    "Public speaking",
    "Mentoring",
    "Technical writing",
    "Negotiation",
    "Project planning",
];
const INTERESTS: [&str; 5] = ["Astronomy", "Cycling", "Bread", "Choir", "Birdwatching"];
const SCHOOLS: [&str; 3] = [
    "Northmere Polytechnic",
    "University of Eastwold",
    "Harrowfen College",
];

pub fn of_user(call: &Call, user: &Person) -> Outcome {
    if !call.request.path().starts_with("/beta/") {
        return Err(error::unknown_path(&["profile"]));
    }
    if !(call.is_caller(user) && call.has_any_scope(&["User.Read"])) {
        call.require_scope(&["User.Read.All"], error::directory_denied)?;
    }
    call.allow_options(&[])?;
    let mut dice = Dice::new(&format!("{} profile", user.id));
    // Guests have no office, and have filled in nothing.
    let mut some = |names: &[&'static str], count: usize| {
        let mut names = names.to_vec();
        dice.shuffle(&mut names);
        names.truncate(user.office.map_or(0, |_| count));
        names
            .into_iter()
            .map(|name| json!({ "displayName": name }))
            .collect::<Vec<_>>()
    };
    let (skills, interests, schools) = (some(&SKILLS, 4), some(&INTERESTS, 2), some(&SCHOOLS, 1));
    let languages = user.office.iter().map(|office| {
        json!({ "displayName": office.language_name(), "tag": office.language, "spoken": "nativeOrBilingual" })
    });
    let positions = user.title.iter().filter(|_| !user.is_guest()).map(|title| {
        json!({ "isCurrent": true, "detail": { "jobTitle": title, "company": { "displayName": user.company } } })
    });
    let education = schools
        .iter()
        .map(|school| json!({ "institution": school }));
    let profile = json!({
        "id": "profileId",
        "skills": skills,
        "interests": interests,
        "languages": languages.collect::<Value>(),
        "positions": positions.collect::<Value>(),
        "educationalActivities": education.collect::<Value>(),
        "projects": [],
    });
    Ok(call.entity(&format!("users('{}')/profile", user.id), profile))
}

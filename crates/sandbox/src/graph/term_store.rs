//! The root site's term store, which has one fictional set: the company's product areas.

use serde_json::{Value, json};

use super::call::Call;
use super::error;
use super::odata::paging::Page;
use super::odata::select::Select;
use crate::http::{Outcome, Reply};

const SET_ID: &str = "77777777-0000-4000-8000-000000000000";
const PROPERTIES: &str = "id labels descriptions createdDateTime lastModifiedDateTime";

/// Its number, its parent's, and its English and German labels. The set is number 0.
const TERMS: [(u8, u8, &str, Option<&str>); 7] = [
    (1, 0, "Spectrometers", Some("Spektrometer")),
    (2, 0, "Light sources", Some("Lichtquellen")),
    (3, 0, "Software", None),
    (4, 0, "Service and calibration", Some("Wartung")),
    (5, 1, "Aurora", None),
    (6, 1, "Benchtop", Some("Tischgeräte")),
    (7, 1, "Handheld", Some("Handgeräte")),
];

fn id_of(number: u8) -> String {
    format!("77777777-0000-4000-8000-{number:012}")
}

fn denied() -> Reply {
    error::reply(
        403,
        "accessDenied",
        "The caller may not read the term store.",
    )
}

/// `path` follows `/sites/{site}/termStore`.
pub fn route(call: &Call, site: &str, path: &[&str]) -> Outcome {
    call.require_scope(&["TermStore.Read.All", "TermStore.ReadWrite.All"], denied)?;
    call.allow_options(&["$select", "$top", "$skiptoken"])?;
    let parent = match (site, path) {
        ("root", ["sets", SET_ID, "children"]) => Some(0),
        ("root", ["sets", SET_ID, "terms", id, "children"]) => {
            let mut numbers = TERMS.iter().map(|term| term.0);
            numbers.find(|number| id_of(*number) == *id)
        }
        (_, ["sets", _, "children"] | ["sets", _, "terms", _, "children"]) => None,
        _ => return Err(error::unknown_path(path)),
    };
    let parent =
        parent.ok_or_else(|| error::reply(404, "itemNotFound", "No such site, set or term."))?;
    let select = Select::of(call, &[PROPERTIES])?;
    let children: Vec<_> = TERMS.iter().filter(|term| term.1 == parent).collect();
    Ok(
        Page::of_directory(call)?.reply(call, "terms", &children, |term| {
            select.outlook_item(&record(term.0, term.2, term.3))
        }),
    )
}

fn record(number: u8, english: &str, german: Option<&str>) -> Value {
    let labels: Vec<_> = [("en-US", Some(english)), ("de-DE", german)]
        .into_iter()
        .filter_map(|(tag, name)| {
            Some(json!({ "name": name?, "languageTag": tag, "isDefault": true }))
        })
        .collect();
    json!({
        "id": id_of(number),
        "labels": labels,
        "descriptions": [],
        "createdDateTime": "2024-01-15T10:00:00Z",
        "lastModifiedDateTime": "2024-01-15T10:00:00Z",
    })
}

//! Every entry of each release's `surface.txt` is still offered. An entry is a kind and some words.

mod commands;
mod http;
mod markup;
mod scripts;
mod settings;

use std::collections::BTreeSet;

use super::{read, releases};

/// For each kind, entries that were never offered. Its check must report each of them.
const NEVER_OFFERED: &[&str] = &[
    "api getMe GET /api/v1/you",
    "api getMe query top",
    "api getYou GET /api/v1/me",
    "argument manifest slack",
    "attribute mgt-person days",
    "choice mgt-person view ninelines",
    "command fly",
    "connector Nothing GET /api/v1/connector/nothing",
    "context.js document.cookie",
    "converter formatNothing",
    "css --accent-s",
    "css .db-ol",
    "event mgt-person eventClick",
    "flag serve --hosts",
    "monitoring GET /nothing",
    "part mgt-person event",
    "role mgt-agenda mgt-people sender",
    "route DELETE /api/v1/me",
    "route GET /api/v1/nothing",
    "route GET /auth/logout",
    "route GET /nothing/{id}",
    "route POST /agenda",
    "route POST /nothing",
    "script mgt-people-picker selectedPeop",
    "setting dayboard.toml flows.name.audience.nobody",
    "setting dayboard.toml flows.name.colour",
    "setting dayboard.toml flows.name.row.colour",
    "setting dayboard.toml colour",
    "setting environment AZURE_COLOUR",
    "setting environment DAYBOARD_LISTENS",
    "setting site.toml colour",
    "tag mgt-nothing",
    "value DAYBOARD_FEATURES flying",
    "variable mgt-person line1 event",
];

fn pinned() -> BTreeSet<String> {
    let lists = releases()
        .into_iter()
        .map(|release| read(release.join("surface.txt")));
    lists
        .flat_map(|list| list.lines().map(str::to_owned).collect::<Vec<_>>())
        .collect()
}

fn kind_of(entry: &str) -> &str {
    entry.split(' ').next().unwrap()
}

/// Asks `is_offered` about the words of each entry of these kinds.
async fn assert_offered(kinds: &[&str], is_offered: impl AsyncFn(&[&str]) -> bool) {
    let pinned = pinned();
    let real = pinned.iter().map(|entry| (entry.as_str(), true));
    let made_up = NEVER_OFFERED.iter().map(|entry| (*entry, false));
    let mut faults = Vec::new();
    for (entry, was_offered) in real.chain(made_up) {
        let words: Vec<_> = entry.split(' ').collect();
        if kinds.contains(&words[0]) && is_offered(&words).await != was_offered {
            faults.push(match was_offered {
                true => format!("no longer offered: {entry}"),
                false => format!("the check takes a made-up entry for real: {entry}"),
            });
        }
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}

/// For kinds whose entries the product can list.
async fn assert_among(kinds: &[&str], offered: &[String]) {
    assert_offered(kinds, async |words| offered.contains(&words.join(" "))).await;
}

#[test]
fn the_lists_are_sorted_and_each_kind_has_a_check_that_can_fail() {
    for release in releases() {
        let list = read(release.join("surface.txt"));
        assert!(
            list.lines().is_sorted_by(|one, next| one < next),
            "{release:?}"
        );
    }
    let pinned = pinned();
    let kinds: BTreeSet<_> = pinned.iter().map(|entry| kind_of(entry)).collect();
    assert_eq!(kinds, NEVER_OFFERED.iter().copied().map(kind_of).collect());
}

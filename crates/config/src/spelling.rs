//! Finds the setting that a misspelt name stands for.

use crate::setting::{self, Setting};

const PREFIXES: [&str; 2] = ["dayboard", "azure"];

pub fn nearest_setting(written: &str) -> Option<&'static Setting> {
    let written: String = plain(written).chars().take(64).collect();
    let allowed_edits = (without_prefix(&written).len() / 4).clamp(1, 3);
    let distance = |setting: &Setting| {
        let in_full = strsim::osa_distance(&written, &plain(setting.variable));
        in_full.min(strsim::osa_distance(
            without_prefix(&written),
            &plain(setting.key),
        ))
    };
    let nearest = setting::ALL
        .iter()
        .min_by_key(|setting| distance(setting))?;
    (distance(nearest) <= allowed_edits).then_some(nearest)
}

/// Whether only Dayboard would read a variable of this name.
pub fn is_ours(variable: &str) -> bool {
    plain(variable).starts_with(PREFIXES[0])
}

fn plain(name: &str) -> String {
    name.to_lowercase().replace(['-', '_', '.', ' '], "")
}

fn without_prefix(name: &str) -> &str {
    let stripped = PREFIXES.iter().find_map(|prefix| name.strip_prefix(prefix));
    stripped.unwrap_or(name)
}

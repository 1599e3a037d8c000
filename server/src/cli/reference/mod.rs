//! Generates `docs/reference`.

mod commands;
mod settings;

use std::path::Path;
use std::{env, fs};

pub const HOW_TO_UPDATE: &str = "To update it, run `UPDATE_DOCS=1 scripts/test rust reference`.";

/// Compares a page with `text`, or rewrites it if `UPDATE_DOCS` is set.
pub fn assert_current(page: &str, text: &str) {
    let crate_folder = env::var("CARGO_MANIFEST_DIR");
    let crate_folder = crate_folder.as_deref().unwrap_or(".");
    let path = Path::new(crate_folder).join("../docs/reference").join(page);
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(&path, text).unwrap();
    }
    let written = fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    assert!(written == text, "{page} is stale. {HOW_TO_UPDATE}");
}

/// `heading` and each row have ` | ` between their cells.
pub fn table(heading: &str, rows: impl Iterator<Item = String>) -> String {
    let rule = "|---".repeat(heading.split('|').count());
    let head = format!("\n| {heading} |\n{rule}|\n");
    rows.fold(head, |table, row| table + "| " + &row + " |\n")
}

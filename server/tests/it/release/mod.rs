//! What each release stored still opens, and what it offered is still offered.
//!
//! The fixtures are the releases' own work. When one of these tests fails, mend the product.

mod files;
mod stored;
mod surface;

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::TestApp;

const PUBLIC_URL: &str = "https://day.example";

/// The folder of each pinned release.
fn releases() -> Vec<PathBuf> {
    let fixtures = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let paths = fs::read_dir(fixtures)
        .unwrap()
        .map(|one| one.unwrap().path());
    let folders: Vec<_> = paths
        .filter(|path| text_of(path.file_name().unwrap().as_ref()).starts_with("release-"))
        .collect();
    assert!(!folders.is_empty());
    folders
}

fn text_of(path: &Path) -> &str {
    path.to_str().unwrap()
}

fn read(path: impl AsRef<Path>) -> String {
    fs::read_to_string(path).unwrap()
}

/// The variables that point a server at the app's sandbox, with every host enabled.
fn environment(app: &TestApp) -> Vec<(&'static str, String)> {
    let fixed = [
        ("AZURE_TENANT_ID", dayboard_sandbox::TENANT_ID),
        ("AZURE_CLIENT_ID", dayboard_sandbox::CLIENT_ID),
        ("AZURE_CLIENT_SECRET", dayboard_sandbox::CLIENT_SECRET),
        ("AZURE_AUTHORITY_HOST", &app.sandbox.authority_host()),
        ("DAYBOARD_GRAPH_URL", &app.sandbox.graph_url()),
    ];
    let all = fixed.into_iter().chain(HOSTS);
    all.map(|(name, value)| (name, value.to_owned())).collect()
}

const HOSTS: [(&str, &str); 6] = [
    ("DAYBOARD_PUBLIC_URL", PUBLIC_URL),
    ("DAYBOARD_EMBED_HOSTS", "teams office outlook power-apps"),
    ("DAYBOARD_TEAMS_ORIGINS", "https://teams.example"),
    ("DAYBOARD_OFFICE_ORIGINS", "https://office.example"),
    ("DAYBOARD_POWER_APPS_ORIGINS", "https://crm.example"),
    (
        "DAYBOARD_OFFICE_SCRIPT_URL",
        "https://cdn.example/office.js",
    ),
];

//! The Teams app package: a manifest with one personal tab, and its two icons.

use std::io::{Cursor, Write};

use serde_json::{Value, json};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::host_app::{HostApp, NAME, SUMMARY, app_id_uri};
use crate::http::icons;

const SCHEMA_VERSION: &str = "1.30";
const COLOUR_ICON: &str = "color.png";
const OUTLINE_ICON: &str = "outline.png";

pub fn package(app: &HostApp) -> anyhow::Result<Vec<u8>> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let manifest = serde_json::to_vec_pretty(&manifest(app))?;
    for (name, content) in [
        ("manifest.json", manifest.as_slice()),
        (COLOUR_ICON, icons::TEAMS_COLOUR),
        (OUTLINE_ICON, icons::TEAMS_OUTLINE),
    ] {
        archive.start_file(name, SimpleFileOptions::default())?;
        archive.write_all(content)?;
    }
    Ok(archive.finish()?.into_inner())
}

fn manifest(app: &HostApp) -> Value {
    let (config, home) = (app.config, &app.config.public_url);
    json!({
        "$schema": format!(
            "https://developer.microsoft.com/json-schemas/teams/v{SCHEMA_VERSION}/MicrosoftTeams.schema.json"
        ),
        "manifestVersion": SCHEMA_VERSION,
        "version": app.version,
        "id": app.id,
        "developer": { "name": NAME, "websiteUrl": home, "privacyUrl": home, "termsOfUseUrl": home },
        "name": { "short": NAME, "full": NAME },
        "description": {
            "short": SUMMARY,
            "full": "Shows your organisation's dashboard, with your own layout and templates. It \
                     reads Microsoft 365 as you, and sees only what you may see.",
        },
        "icons": { "color": COLOUR_ICON, "outline": OUTLINE_ICON },
        "accentColor": icons::BRAND_COLOUR,
        "staticTabs": [{
            "entityId": "home",
            "name": "Home",
            "contentUrl": app.address,
            "websiteUrl": home,
            "scopes": ["personal"],
        }],
        "validDomains": [home.authority()],
        "webApplicationInfo": { "id": config.client_id, "resource": app_id_uri(config) },
    })
}

//! The custom connector for Power Platform, as a folder that `paconn` can upload.

use std::fs;
use std::path::Path;

use anyhow::Context;
use dayboard_config::Config;

use crate::features::connector;

pub fn write(config: &Config, folder: &Path) -> anyhow::Result<()> {
    for (name, content) in [
        ("apiDefinition.swagger.json", connector::swagger(config)),
        ("apiProperties.json", connector::api_properties(config)),
    ] {
        let file = folder.join(name);
        let written =
            fs::create_dir_all(folder).and_then(|()| fs::write(&file, format!("{content:#}\n")));
        let file = file.display();
        written.with_context(|| {
            format!("cannot write {file}; give --out a folder that you may write to")
        })?;
        println!("Wrote {file}.");
    }
    if !config.is_https() {
        eprintln!(
            "Power Platform needs https. Set DAYBOARD_PUBLIC_URL to an address that it can reach."
        );
    }
    if config.connector_redirect_url.is_none() {
        eprintln!(
            "Once the connector is saved, put its redirect URL in DAYBOARD_CONNECTOR_REDIRECT_URL \
             and import `dayboard manifest entra` again."
        );
    }
    Ok(())
}

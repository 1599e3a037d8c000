//! Lists the migrations. `sqlx::migrate!` would, but its macros compile the drivers a second time.

use std::{env, error::Error, fs, path::Path};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=migrations");
    let mut steps = Vec::new();
    for entry in fs::read_dir("migrations")? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let Some(stem) = name.strip_suffix(".sql") else {
            continue;
        };
        let misnamed = || format!("migrations/{name} is not named like 0001_sessions.sql");
        let (version, description) = stem.split_once('_').ok_or_else(misnamed)?;
        let version: i64 = version.parse().map_err(|_| misnamed())?;
        let sql = fs::read_to_string(Path::new("migrations").join(&name))?;
        steps.push((version, description.replace('_', " "), sql));
    }
    steps.sort();
    let list = Path::new(&env::var("OUT_DIR")?).join("migrations.rs");
    Ok(fs::write(list, format!("&{steps:?}"))?)
}

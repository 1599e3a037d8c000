use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::Context;
use clap::Args;

use super::sandbox::shell_word;

macro_rules! starter_files {
    ($($name:literal),* $(,)?) => {
        [$(($name, include_str!(concat!("../../starter/", $name)))),*]
    };
}

const STARTER: &[(&str, &str)] = &starter_files![
    ".gitignore",
    "dayboard.toml",
    "site/site.toml",
    "site/site.css",
    "site/context.js",
    "site/pages/team.html",
    "site/pages/team.js",
    "site/templates/person-card.html",
    "site/assets/logo.svg",
];

#[derive(Args)]
pub struct InitArgs {
    /// The folder to write into. It is made if missing, and no file in it is overwritten
    #[arg(value_name = "DIR")]
    folder: PathBuf,
}

pub fn run(args: &InitArgs) -> anyhow::Result<()> {
    for (name, text) in STARTER {
        let path = args.folder.join(name);
        let is_new =
            create(&path, text).with_context(|| format!("cannot write {}", path.display()))?;
        println!(
            "{} {}",
            if is_new { "Wrote" } else { "Kept " },
            path.display()
        );
    }
    let folder = shell_word(&args.folder.display().to_string());
    println!(
        "\nNext:\n  cd {folder}\n  \
         dayboard demo --site site   # try it with a fictional company; edits show on reload\n  \
         dayboard check              # find mistakes\n  \
         dayboard serve              # once dayboard.toml names your tenant"
    );
    Ok(())
}

/// Returns false, having changed nothing, if the file exists.
fn create(path: &Path, text: &str) -> io::Result<bool> {
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder)?;
    }
    match fs::File::create_new(path) {
        Ok(mut file) => file.write_all(text.as_bytes()).map(|()| true),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Ok(false),
        Err(error) => Err(error),
    }
}

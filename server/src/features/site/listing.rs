//! Finds the files that make a site, without opening them. It runs twice a second.

use std::collections::BTreeMap;
use std::fs::{self, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use dayboard_app::Severity;

use super::files::{CLIENT, CONTEXT, LOGOS, SETTINGS, STYLESHEET};

const NAMING: &str = "a page is pages/NAME.html, its script pages/NAME.js and a template file \
                      templates/NAME.html; other files belong in assets/";

/// Keys are paths within the site, in lower case and with `/`.
#[derive(Clone, Default, PartialEq)]
pub struct Listing {
    pub(super) files: BTreeMap<String, ListedFile>,
    /// Relative to `assets/`. Only these are ever served, so no request can name another file.
    pub(super) assets: BTreeMap<String, PathBuf>,
    pub(super) remarks: Vec<Remark>,
}

#[derive(Clone, PartialEq)]
pub(super) struct ListedFile {
    pub path: PathBuf,
    modified: Option<SystemTime>,
    length: u64,
}

/// Something to say about a file as a whole.
#[derive(Clone, PartialEq)]
pub(super) struct Remark {
    pub severity: Severity,
    pub path: PathBuf,
    pub message: String,
    pub hint: &'static str,
}

struct Entry {
    /// In lower case.
    name: String,
    path: PathBuf,
    /// Of the target, for a link.
    metadata: Metadata,
}

impl Listing {
    pub fn of(root: &Path) -> io::Result<Self> {
        let mut listing = Self::default();
        for entry in listing.entries(root)? {
            match (entry.name.as_str(), entry.metadata.is_dir()) {
                ("pages", true) => listing.add_folder(&entry, &[".html", ".js"])?,
                ("templates", true) => listing.add_folder(&entry, &[".html"])?,
                ("assets", true) => {
                    listing.add_assets(&entry.path, "", &mut vec![root.canonicalize()?])?;
                }
                (CLIENT | CONTEXT | SETTINGS | STYLESHEET, false) => listing.add("", entry),
                (name, false) if name.ends_with(".html") => listing.pass_over(entry.path),
                _ => {}
            }
        }
        if listing.files.is_empty() && listing.assets.is_empty() {
            let message = "this site has no pages, templates or assets";
            listing.remark(Severity::Note, root.into(), message, NAMING);
        }
        Ok(listing)
    }

    fn add(&mut self, prefix: &str, entry: Entry) {
        let file = ListedFile {
            path: entry.path,
            modified: entry.metadata.modified().ok(),
            length: entry.metadata.len(),
        };
        self.files.insert(format!("{prefix}{}", entry.name), file);
    }

    fn add_folder(&mut self, folder: &Entry, endings: &[&str]) -> io::Result<()> {
        for entry in self.entries(&folder.path)? {
            let is_wanted = endings.iter().any(|ending| entry.name.ends_with(ending));
            if is_wanted && entry.metadata.is_file() {
                self.add(&format!("{}/", folder.name), entry);
            } else {
                self.pass_over(entry.path);
            }
        }
        Ok(())
    }

    /// `above` holds the real paths of the site and of the folders that lead here.
    fn add_assets(
        &mut self,
        folder: &Path,
        prefix: &str,
        above: &mut Vec<PathBuf>,
    ) -> io::Result<()> {
        let real_folder = folder.canonicalize()?;
        // A link back up would be followed for ever.
        if above.contains(&real_folder) {
            return Ok(());
        }
        let site = above[0].clone();
        above.push(real_folder.clone());
        for entry in self.entries(folder)? {
            let key = format!("{prefix}{}", entry.name);
            let stays_inside = if entry.path.is_symlink() {
                entry.path.canonicalize()?.starts_with(&site)
            } else {
                real_folder.starts_with(&site)
            };
            if !stays_inside {
                let message = "a link leads this asset out of the site folder, so it is not served";
                let hint = "copy it into assets/";
                self.remark(Severity::Mistake, entry.path, message, hint);
            } else if entry.metadata.is_dir() {
                self.add_assets(&entry.path, &format!("{key}/"), above)?;
            } else if entry.metadata.is_file() {
                let is_logo = LOGOS.contains(&format!("assets/{key}").as_str());
                self.assets.insert(key, entry.path.clone());
                if is_logo {
                    self.add("assets/", entry);
                }
            }
        }
        above.pop();
        Ok(())
    }

    /// In the order of their names. Of two that differ only in case, the first is kept.
    fn entries(&mut self, folder: &Path) -> io::Result<Vec<Entry>> {
        let in_folder = |error: io::Error| {
            io::Error::new(error.kind(), format!("{}: {error}", folder.display()))
        };
        let names: io::Result<Vec<_>> = fs::read_dir(folder)
            .map_err(in_folder)?
            .map(|entry| Ok(entry?.file_name()))
            .collect();
        let mut names = names.map_err(in_folder)?;
        names.sort();

        let mut entries = BTreeMap::<String, Entry>::new();
        for written in names {
            let (name, path) = (
                written.to_string_lossy().to_lowercase(),
                folder.join(written),
            );
            if is_left_by_a_tool(&name) {
                continue;
            }
            if let Some(first) = entries.get(&name) {
                let first = first.path.display();
                let message = format!("this name differs only in case from {first}, which is used");
                self.remark(
                    Severity::Mistake,
                    path,
                    &message,
                    "rename or remove one of them",
                );
                continue;
            }
            match fs::metadata(&path) {
                Ok(metadata) => {
                    let entry = Entry {
                        name: name.clone(),
                        path,
                        metadata,
                    };
                    entries.insert(name, entry);
                }
                Err(error) => {
                    let message = format!("this cannot be opened: {error}");
                    let hint = "if it is a link, check where it leads";
                    self.remark(Severity::Mistake, path, &message, hint);
                }
            }
        }
        Ok(entries.into_values().collect())
    }

    fn pass_over(&mut self, path: PathBuf) {
        self.remark(Severity::Note, path, "Dayboard does not read this", NAMING);
    }

    fn remark(&mut self, severity: Severity, path: PathBuf, message: &str, hint: &'static str) {
        self.remarks.push(Remark {
            severity,
            path,
            message: message.to_owned(),
            hint,
        });
    }
}

/// Hidden files, and the backups, locks and swap files of editors and file managers.
fn is_left_by_a_tool(name: &str) -> bool {
    const ENDINGS: [&str; 8] = [
        "~",
        ".bak",
        ".orig",
        ".swp",
        ".tmp",
        ".crswap",
        "___",
        ":zone.identifier",
    ];
    name.starts_with(['.', '#', '~'])
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
        || ["thumbs.db", "desktop.ini"].contains(&name)
}

//! A site's content at one moment, whether it came from a folder or was made in memory.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use dayboard_app::{Diagnostic, LARGEST_DOCUMENT, Severity, Source};
use dayboard_config::text_file;

use super::listing::{ListedFile, Listing, Remark};

pub(super) const CLIENT: &str = "client.js";
pub(super) const CONTEXT: &str = "context.js";
pub(super) const SETTINGS: &str = "site.toml";
pub(super) const STYLESHEET: &str = "site.css";
/// The first that exists is used.
pub(super) const LOGOS: [&str; 2] = ["assets/logo.svg", "assets/logo.png"];

const LARGEST_OTHER_FILE: usize = 4 << 20;
/// A line end in UTF-16 from Windows is four bytes on disk and one when read.
const MOST_BYTES_PER_BYTE_OF_TEXT: usize = 4;

/// Keys are as in [`Listing`].
#[derive(Clone, Default, PartialEq)]
pub struct Files {
    pub(super) by_key: BTreeMap<String, File>,
    pub(super) assets: BTreeMap<String, PathBuf>,
    pub(super) remarks: Vec<Remark>,
}

#[derive(Clone, PartialEq)]
pub(super) struct File {
    /// As errors show it.
    pub name: String,
    /// The error completes the sentence "this file …".
    pub bytes: Result<Vec<u8>, String>,
}

impl Files {
    pub fn read(listing: &Listing) -> Self {
        let read =
            |(key, listed): (&String, &ListedFile)| (key.clone(), File::read(&listed.path, key));
        Self {
            by_key: listing.files.iter().map(read).collect(),
            assets: listing.assets.clone(),
            remarks: listing.remarks.clone(),
        }
    }

    pub(super) fn insert_text(&mut self, key: &str, text: &str) {
        let (name, bytes) = (key.to_owned(), Ok(text.into()));
        self.by_key.insert(key.to_owned(), File { name, bytes });
    }

    /// The names of the files in `folder` that have this ending, without it.
    pub(super) fn names<'a>(
        &'a self,
        folder: &'a str,
        ending: &'a str,
    ) -> impl Iterator<Item = &'a str> {
        let keys = self.by_key.keys();
        keys.filter_map(move |key| key.strip_prefix(folder)?.strip_suffix(ending))
    }

    pub fn page_names(&self) -> impl Iterator<Item = &str> {
        self.names("pages/", ".html")
    }

    /// Makes any file a page of this site, with the script beside it, and returns the page's name.
    pub fn add_page(&mut self, path: &Path) -> String {
        let name = path.file_stem().unwrap_or_default();
        let name = name.to_string_lossy().to_lowercase();
        let (key, script) = (page_key(&name), path.with_extension("js"));
        self.by_key.insert(key.clone(), File::read(path, &key));
        if script.is_file() {
            let key = page_script_key(&name);
            self.by_key.insert(key.clone(), File::read(&script, &key));
        }
        name
    }

    /// Drops whatever has no bearing on this page.
    pub fn keep_only_page(&mut self, name: &str) {
        let own = [page_key(name), page_script_key(name)];
        self.by_key
            .retain(|key, _| !key.starts_with("pages/") || own.contains(key));
        self.remarks.clear();
    }
}

pub(super) fn page_key(name: &str) -> String {
    format!("pages/{name}.html")
}

pub(super) fn page_script_key(name: &str) -> String {
    format!("pages/{name}.js")
}

impl File {
    fn read(path: &Path, key: &str) -> Self {
        let (limit, most_bytes) = if key.ends_with(".html") {
            (
                LARGEST_DOCUMENT,
                (LARGEST_DOCUMENT + 1) * MOST_BYTES_PER_BYTE_OF_TEXT,
            )
        } else {
            (LARGEST_OTHER_FILE, LARGEST_OTHER_FILE)
        };
        let mut bytes = Vec::new();
        let read = fs::File::open(path)
            .and_then(|file| file.take(most_bytes as u64 + 1).read_to_end(&mut bytes));
        Self {
            name: path.display().to_string(),
            bytes: match read {
                Ok(length) if length <= most_bytes => Ok(bytes),
                Ok(_) => Err(format!("is larger than the limit of {} KB", limit / 1024)),
                Err(error) => Err(format!("cannot be read: {error}")),
            },
        }
    }

    /// The text, with a note if its code page had to be guessed.
    pub fn decode(&self) -> Result<(Source, Option<Diagnostic>), Box<Diagnostic>> {
        let bytes = self.bytes.as_ref().map_err(|fault| self.broken(fault))?;
        let decoded = text_file::decode(bytes).ok_or_else(|| {
            self.broken("is not text in a known encoding")
                .hint("save it as UTF-8")
        })?;
        let source = Source {
            name: self.name.clone(),
            text: decoded.text,
        };
        let note = decoded.first_guessed_line.map(|line| {
            let message = "this line is not UTF-8, so it was read as Windows-1252";
            Diagnostic::at_line(Severity::Note, &source, line, 1, message)
                .hint("if a character came out wrong, save the file as UTF-8")
        });
        Ok((source, note))
    }

    pub fn broken(&self, fault: &str) -> Diagnostic {
        about_file(Severity::Broken, &self.name, format!("this file {fault}"))
    }
}

/// A diagnostic with no line to quote.
pub(super) fn about_file(severity: Severity, name: &str, message: String) -> Diagnostic {
    Diagnostic::new(severity, &without_text(name), 0, message)
}

pub(super) fn without_text(name: &str) -> Source {
    Source {
        name: name.to_owned(),
        text: String::new(),
    }
}

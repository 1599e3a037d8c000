//! Keeps the site in step with its folder.
//!
//! It polls, because mounted volumes and network shares send no file events.

use std::collections::BTreeSet;
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, SystemTime};

use anyhow::Context;
use dayboard_app::{Severity, Site};
use dayboard_config::Config;
use parking_lot::{Mutex, RwLock};
use tokio::task::spawn_blocking;

use super::build::{Builder, Built, Version};
use super::{Files, Listing, gallery};

const POLL_EVERY: Duration = Duration::from_millis(400);
/// An editor empties a file before it writes it, and an empty page would count as a good one.
const SETTLE_FOR: Duration = Duration::from_millis(50);
/// File times can be this coarse, so a second edit may leave the listing as it was.
const COARSEST_FILE_TIME: Duration = Duration::from_secs(3);

/// Cloning it copies one pointer.
#[derive(Clone)]
pub struct LiveSite(Arc<Shared>);

#[derive(Default)]
struct Shared {
    version: RwLock<Arc<Version>>,
    folder: Option<Mutex<Folder>>,
}

#[derive(Default)]
struct Folder {
    root: PathBuf,
    listing: Listing,
    files: Files,
    /// Until then, the files are read even if the listing has not changed.
    in_doubt_until: Option<SystemTime>,
    builder: Builder,
    log: Log,
}

impl LiveSite {
    pub(crate) async fn open(config: &Config) -> anyhow::Result<Self> {
        let (root, is_demo) = (config.site.clone(), config.demo);
        let shared = spawn_blocking(move || match root {
            Some(root) => Shared::from_folder(root),
            None if is_demo => Ok(Shared::from_memory(&gallery::files())),
            None => Ok(Shared::default()),
        });
        Ok(Self(Arc::new(
            shared.await?.context("cannot read the site folder")?,
        )))
    }

    pub fn current(&self) -> Arc<Site> {
        self.0.version.read().site.clone()
    }

    pub(crate) fn version(&self) -> Arc<Version> {
        self.0.version.read().clone()
    }

    /// Takes in whatever has changed in the folder.
    pub async fn refresh(&self) {
        let shared = self.0.clone();
        if let Err(error) = spawn_blocking(move || shared.refresh()).await {
            tracing::error!(%error, "cannot reload the site");
        }
    }

    pub(crate) async fn watch(self) {
        while self.0.folder.is_some() {
            tokio::time::sleep(POLL_EVERY).await;
            self.refresh().await;
        }
    }
}

impl Shared {
    fn from_memory(files: &Files) -> Self {
        let built = Builder::default().build(files);
        Log::default().report(&built);
        Self {
            version: RwLock::new(Arc::new(built.version)),
            folder: None,
        }
    }

    fn from_folder(root: PathBuf) -> io::Result<Self> {
        let mut folder = Folder {
            root,
            ..Folder::default()
        };
        let listing = Listing::of(&folder.root)?;
        folder.files = Files::read(&listing);
        folder.note_listing(listing);
        Ok(Self {
            version: RwLock::new(folder.build()),
            folder: Some(Mutex::new(folder)),
        })
    }

    fn refresh(&self) {
        let Some(mut folder) = self.folder.as_ref().map(Mutex::lock) else {
            return;
        };
        match folder.read_changes() {
            Ok(has_changed) => {
                folder.log.failure = None;
                if has_changed {
                    let version = folder.build();
                    *self.version.write() = version;
                    tracing::info!("reloaded the site");
                }
            }
            Err(error) => folder.log.report_failure(error.to_string()),
        }
    }
}

impl Folder {
    /// Whether there is new content to build. A folder that is still being written has none yet.
    fn read_changes(&mut self) -> io::Result<bool> {
        let listing = Listing::of(&self.root)?;
        // Mending a file's permissions changes neither its time nor its length.
        let any_unread = self.files.by_key.values().any(|file| file.bytes.is_err());
        if listing == self.listing && self.in_doubt_until.is_none() && !any_unread {
            return Ok(false);
        }
        let files = Files::read(&listing);
        let has_changed = files != self.files;
        if has_changed {
            std::thread::sleep(SETTLE_FOR);
            if Files::read(&Listing::of(&self.root)?) != files {
                return Ok(false);
            }
            self.files = files;
        }
        self.note_listing(listing);
        Ok(has_changed)
    }

    fn note_listing(&mut self, listing: Listing) {
        let now = SystemTime::now();
        self.in_doubt_until = if listing == self.listing {
            self.in_doubt_until.filter(|until| now < *until)
        } else {
            Some(now + COARSEST_FILE_TIME)
        };
        self.listing = listing;
    }

    fn build(&mut self) -> Arc<Version> {
        let built = self.builder.build(&self.files);
        self.log.report(&built);
        Arc::new(built.version)
    }
}

/// Says each thing once, however often other files are saved.
#[derive(Default)]
struct Log {
    said: BTreeSet<String>,
    failure: Option<String>,
}

impl Log {
    fn report(&mut self, built: &Built) {
        let said_before = std::mem::take(&mut self.said);
        let diagnostics = built.diagnostics.iter();
        let diagnostics = diagnostics.map(|one| (one.severity == Severity::Note, one.to_string()));
        let held_back = built.held_back.iter();
        let held_back =
            held_back.map(|name| (false, format!("{name}: serving its last good version")));
        for (is_note, text) in diagnostics.chain(held_back) {
            match (said_before.contains(&text), is_note) {
                (true, _) => {}
                (false, true) => tracing::info!("{text}"),
                (false, false) => tracing::warn!("{text}"),
            }
            self.said.insert(text);
        }
    }

    fn report_failure(&mut self, failure: String) {
        if self.failure.as_ref() != Some(&failure) {
            tracing::warn!("cannot read the site, so it is served as it was: {failure}");
        }
        self.failure = Some(failure);
    }
}

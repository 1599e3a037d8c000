//! Works out the viewer's time zone, which can take a call to Graph, once for each request.

use std::sync::OnceLock;

use dayboard_locale::{Formats, find_zone};
use jiff::tz::TimeZone;

use crate::Cx;

#[derive(Default)]
pub(crate) struct ResolvedFormats {
    resolved: OnceLock<Formats>,
    zone_guessed: OnceLock<()>,
    mailbox_zone_unread: OnceLock<()>,
}

impl Cx {
    /// The zone may be a stand-in, so this is not for showing times.
    pub(crate) fn formats_without_waiting(&self) -> Formats {
        self.shared
            .formats
            .resolved
            .get()
            .cloned()
            .unwrap_or_else(|| Formats {
                zone: TimeZone::UTC,
                locale: self.viewer.preferences.locale(),
            })
    }

    /// The viewer's zone is their setting, else their mailbox's, else their browser's.
    pub(crate) async fn formats(&self) -> &Formats {
        if let Some(formats) = self.shared.formats.resolved.get() {
            return formats;
        }
        let zone = match &self.viewer.preferences.chosen_zone {
            Some(zone) => zone.clone(),
            None => self.automatic_zone().await,
        };
        self.shared.formats.resolved.get_or_init(|| Formats {
            zone,
            locale: self.viewer.preferences.locale(),
        })
    }

    pub(crate) async fn automatic_zone(&self) -> TimeZone {
        let mailbox = self.graph.mailbox_settings().await;
        if mailbox.as_ref().is_err_and(|error| error.kind.is_passing()) {
            self.shared.formats.mailbox_zone_unread.get_or_init(|| ());
        }
        let mailbox_zone = mailbox
            .ok()
            .and_then(|settings| find_zone(settings.time_zone.as_deref()?));
        mailbox_zone.unwrap_or_else(|| match &self.viewer.preferences.browser_zone {
            Some(name) => find_zone(name).unwrap_or(TimeZone::UTC),
            None => {
                self.shared.formats.zone_guessed.get_or_init(|| ());
                TimeZone::UTC
            }
        })
    }

    /// Whether times may be in another zone than the viewer is used to, so that it must be named.
    pub(crate) fn zone_is_unusual(&self) -> bool {
        self.zone_was_guessed() || self.shared.formats.mailbox_zone_unread.get().is_some()
    }

    /// Whether times were shown in UTC only because the browser has not told us its zone yet.
    pub(crate) fn zone_was_guessed(&self) -> bool {
        self.shared.formats.zone_guessed.get().is_some()
    }
}

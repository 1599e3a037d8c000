use std::{
    collections::HashMap,
    sync::{
        Arc, OnceLock,
        atomic::{AtomicUsize, Ordering},
    },
};

use dayboard_expression::{Env, EvalError};
use dayboard_graph::{
    Loader,
    model::{Person, Resource},
};
use dayboard_locale::{Formats, find_zone};
use dayboard_template::{Layers, Place};
use jiff::{Timestamp, tz::TimeZone};
use parking_lot::Mutex;

use crate::{
    Seal, Site, Viewer,
    markup::{Card, Trace, listened_for},
};

/// What every component needs in order to render: the request, and where in the page it is.
#[derive(Clone)]
pub struct Cx {
    request: Arc<Rendering>,
    pub(crate) page: Arc<CurrentPage>,
    pub(crate) card: Arc<Card>,
    pub(crate) graph: Loader,
    pub(crate) place: Place,
    /// The attributes that markup gave the element of the component being rendered.
    pub(crate) host: Option<Arc<str>>,
    /// For an `mgt-person` in a template that stands in for someone with a role.
    pub(crate) roles_to_pass: &'static [&'static str],
    /// Only in a preview.
    pub(crate) trace: Option<Arc<Trace>>,
    /// The person of the nearest `mgt-person` above.
    pub(crate) nearest_person: Option<Resource<Person>>,
}

/// What is the same throughout one request.
pub struct Rendering {
    pub(crate) viewer: Viewer,
    pub(crate) now: Timestamp,
    pub(crate) site: Arc<Site>,
    pub(crate) seal: Option<Seal>,
    pub(crate) tickets: Mutex<HashMap<Vec<u8>, Option<String>>>,
    script_context: OnceLock<Result<dayboard_script::Context, EvalError>>,
    /// Spent by saved templates, over all cards.
    pub(crate) saved_steps: AtomicUsize,
    ids_given: AtomicUsize,
    formats: OnceLock<Formats>,
    zone_guessed: OnceLock<()>,
    mailbox_zone_unread: OnceLock<()>,
}

#[derive(Default)]
pub(crate) struct CurrentPage {
    /// A site page's. Built-in pages have none.
    pub name: Option<String>,
    pub listened_for: Vec<&'static str>,
}

impl std::ops::Deref for Cx {
    type Target = Rendering;

    fn deref(&self) -> &Rendering {
        &self.request
    }
}

impl Cx {
    /// Without a `seal`, cards that open later do not get the page's templates, and nothing polls.
    pub fn new(
        viewer: Viewer,
        graph: Loader,
        now: Timestamp,
        site: Arc<Site>,
        seal: Option<Seal>,
    ) -> Self {
        let request = Arc::new(Rendering {
            viewer,
            now,
            site,
            seal,
            tickets: Mutex::default(),
            script_context: OnceLock::new(),
            saved_steps: AtomicUsize::new(0),
            ids_given: AtomicUsize::new(0),
            formats: OnceLock::new(),
            zone_guessed: OnceLock::new(),
            mailbox_zone_unread: OnceLock::new(),
        });
        let graph = graph.with_last_data();
        let cx = Self {
            request,
            card: Arc::new(Card::new(graph.clone())),
            graph,
            page: Arc::default(),
            place: Place::default(),
            host: None,
            trace: None,
            roles_to_pass: &[],
            nearest_person: None,
        };
        cx.on_page(None)
    }

    /// The top of a site page, or of a built-in one.
    pub(crate) fn on_page(&self, name: Option<&str>) -> Self {
        let page = CurrentPage {
            name: name.map(str::to_owned),
            listened_for: listened_for(&self.site, name),
        };
        let mut cx = Self {
            page: Arc::new(page),
            ..self.clone()
        };
        cx.place = Place::new(cx.layers());
        cx
    }

    pub(crate) fn layers(&self) -> Layers {
        let page = self
            .page
            .name
            .as_ref()
            .and_then(|name| self.site.pages.get(name));
        Layers {
            page: page.map(|page| page.document.clone()),
            organisation: self.site.templates.clone(),
            ..self.viewer.saved.layers()
        }
    }

    /// `context.js`, started when this request first needs it.
    pub(crate) fn script_context(&self, env: &Env) -> Option<&dayboard_script::Context> {
        let script = self.site.context.as_ref()?;
        let started = self.script_context.get_or_init(|| {
            script.instantiate(&Env {
                budget: Arc::default(),
                ..env.clone()
            })
        });
        self.within_limits(started.as_ref().map_err(Clone::clone))
    }

    /// An element id that no other on the page has.
    pub(crate) fn unique_id(&self) -> String {
        format!(
            "dayboard-{}-{}",
            self.now.subsec_microsecond(),
            self.ids_given.fetch_add(1, Ordering::Relaxed)
        )
    }

    /// The zone may be a stand-in, so this is not for showing times.
    pub(crate) fn formats_without_waiting(&self) -> Formats {
        self.formats.get().cloned().unwrap_or_else(|| Formats {
            zone: TimeZone::UTC,
            locale: self.viewer.locale(),
        })
    }

    /// The viewer's zone is their setting, else their mailbox's, else their browser's.
    pub(crate) async fn formats(&self) -> &Formats {
        if let Some(formats) = self.formats.get() {
            return formats;
        }
        let zone = match &self.viewer.chosen_zone {
            Some(zone) => zone.clone(),
            None => self.automatic_zone().await,
        };
        self.formats.get_or_init(|| Formats {
            zone,
            locale: self.viewer.locale(),
        })
    }

    pub(crate) async fn automatic_zone(&self) -> TimeZone {
        let mailbox = self.graph.mailbox_settings().await;
        if mailbox.as_ref().is_err_and(|error| error.kind.is_passing()) {
            self.mailbox_zone_unread.get_or_init(|| ());
        }
        let mailbox_zone = mailbox
            .ok()
            .and_then(|settings| find_zone(settings.time_zone.as_deref()?));
        mailbox_zone.unwrap_or_else(|| match &self.viewer.browser_zone {
            Some(name) => find_zone(name).unwrap_or(TimeZone::UTC),
            None => {
                self.zone_guessed.get_or_init(|| ());
                TimeZone::UTC
            }
        })
    }

    /// Whether times may be in another zone than the viewer is used to, so that it must be named.
    pub(crate) fn zone_is_unusual(&self) -> bool {
        self.zone_was_guessed() || self.mailbox_zone_unread.get().is_some()
    }

    /// Whether times were shown in UTC only because the browser has not told us its zone yet.
    pub(crate) fn zone_was_guessed(&self) -> bool {
        self.zone_guessed.get().is_some()
    }
}

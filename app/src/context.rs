//! What components render from: the request, and their place in the page.

use std::sync::{
    Arc, OnceLock,
    atomic::{AtomicUsize, Ordering},
};

use dayboard_expression::{Env, EvalError};
use dayboard_graph::{
    Loader,
    model::{Person, Resource},
};
use dayboard_template::{Layers, Place};
use jiff::Timestamp;

use crate::{
    Features, Seal, Site, Viewer,
    formats::ResolvedFormats,
    markup::{Card, Tickets, Trace, listened_for},
};

/// What the operator's settings mean for pages.
#[derive(Debug, Default)]
pub struct Deployment {
    pub features: Features,
    /// The Graph permissions that a card may offer to ask for.
    pub askable_scopes: Vec<String>,
    /// In bytes.
    pub largest_upload: u64,
}

/// What the server knows of a request before anything is rendered.
#[derive(Clone)]
pub struct RequestContext {
    pub viewer: Viewer,
    pub deployment: Arc<Deployment>,
    pub site: Arc<Site>,
    pub now: Timestamp,
    /// The page that the viewer is looking at, to return to after a trip to Entra.
    pub address: String,
}

/// Each component has its own, which also gives it the [`RequestContext`].
#[derive(Clone)]
pub struct Cx {
    request: Arc<RequestContext>,
    pub(crate) shared: Arc<Shared>,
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

/// What the cards of a request work out or use up together.
#[derive(Default)]
pub(crate) struct Shared {
    pub formats: ResolvedFormats,
    pub tickets: Tickets,
    /// Spent by saved templates.
    pub saved_steps: AtomicUsize,
    script_context: OnceLock<Result<dayboard_script::Context, EvalError>>,
    ids_given: AtomicUsize,
}

#[derive(Default)]
pub(crate) struct CurrentPage {
    /// A site page's. Built-in pages have none.
    pub name: Option<String>,
    pub listened_for: Vec<&'static str>,
}

impl std::ops::Deref for Cx {
    type Target = RequestContext;

    fn deref(&self) -> &RequestContext {
        &self.request
    }
}

impl Cx {
    /// Without a `seal`, cards that open later do not get the page's templates, and nothing polls.
    pub fn new(request: RequestContext, graph: Loader, seal: Option<Seal>) -> Self {
        let shared = Shared {
            tickets: Tickets::new(seal),
            ..Shared::default()
        };
        let graph = graph.with_last_data();
        let cx = Self {
            request: Arc::new(request),
            shared: Arc::new(shared),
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
        let started = self.shared.script_context.get_or_init(|| {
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
            self.shared.ids_given.fetch_add(1, Ordering::Relaxed)
        )
    }
}

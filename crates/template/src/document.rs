//! Compiled markup.

use std::{
    collections::{HashMap, HashSet},
    sync::Arc,
};

use dayboard_expression::Expr;
use serde::{Deserialize, Serialize};

use crate::{
    Attribute, Declaration, Source,
    encoding::{Destination, Encoding},
    selector::Selector,
};

/// Names a template or a use of a component. It stays the same across restarts and instances for
/// as long as its file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Id(pub u64, pub usize);

/// A page, or a file of the organisation's templates.
#[derive(Debug, Default)]
pub struct Document {
    pub(crate) id: u64,
    pub(crate) title: Option<String>,
    pub(crate) hidden: bool,
    pub(crate) body: Vec<Node>,
    /// Those that have the whole page as their holder.
    pub(crate) templates: Vec<Arc<Template>>,
    pub(crate) named: HashMap<String, Arc<Template>>,
    pub(crate) usages: Vec<Arc<Usage>>,
    pub(crate) handler_names: Vec<String>,
    pub(crate) handled_events: HashSet<String>,
    pub(crate) problem: Option<String>,
    /// Saved in the studio, and so untrusted.
    pub(crate) confined: bool,
    pub(crate) is_card: bool,
    pub(crate) weight: usize,
}

impl Document {
    /// The memory that it takes, by estimate.
    pub fn weight(&self) -> usize {
        size_of::<Self>() + self.weight
    }

    pub fn title(&self) -> Option<&str> {
        self.title.as_deref()
    }

    /// Whether a saved file has content of its own, which can go on the home page.
    pub fn is_card(&self) -> bool {
        self.is_card
    }

    /// See [`Template::confinement`].
    pub fn confinement(&self) -> Option<String> {
        self.confined.then(|| confinement(self.id))
    }

    pub fn in_navigation(&self) -> bool {
        !self.hidden
    }

    /// The first identifier of each `@event` handler.
    pub fn handler_names(&self) -> &[String] {
        &self.handler_names
    }

    /// Whether some `data-props` has a handler for this event.
    pub fn handles(&self, event: &str) -> bool {
        self.handled_events.contains(event)
    }

    /// Why the whole file cannot be used.
    pub fn problem(&self) -> Option<&str> {
        self.problem.as_deref()
    }
}

#[derive(Debug)]
pub struct Template {
    pub(crate) id: Id,
    pub(crate) source: Arc<Source>,
    pub(crate) part: String,
    pub(crate) data_part: Option<String>,
    /// For a part that can show several times, each under its own heading.
    pub(crate) heading: Option<String>,
    pub(crate) selectors: Vec<Selector>,
    pub(crate) locked: bool,
    pub(crate) confined: bool,
    pub(crate) at: usize,
    /// Its nodes, or where its first mistake is.
    pub(crate) body: Result<Vec<Node>, usize>,
    /// Every word in its expressions, and in those of templates within it.
    pub(crate) words: HashSet<String>,
    /// The members of `$parent` that it reads.
    pub(crate) parent_paths: Vec<Vec<String>>,
}

impl Template {
    /// Whether it may read a variable or member of this name. Lets costly data go unloaded.
    pub fn may_read(&self, name: &str) -> bool {
        self.words.contains(name) || self.words.contains("this")
    }

    /// For saved markup, the class of the element that must be put around its output. Its styles
    /// apply only within that.
    pub fn confinement(&self) -> Option<String> {
        self.confined.then(|| confinement(self.id.0))
    }

    /// Its `data-part`, if it has one.
    pub fn data_part(&self) -> Option<&str> {
        self.data_part.as_deref()
    }

    pub fn is_written_before(&self, other: &Self) -> bool {
        self.id.0 == other.id.0 && self.id.1 < other.id.1
    }
}

fn confinement(document: u64) -> String {
    format!("db-saved-{document:x}")
}

/// One place where markup uses a component.
#[derive(Debug)]
pub(crate) struct Usage {
    pub id: Id,
    pub declaration: &'static Declaration,
    pub attributes: Vec<(&'static Attribute, Setting)>,
    /// Attributes such as `class`, which go on the element as they are.
    pub host: Vec<Node>,
    /// As written, for the selectors in `context.js`.
    pub element_id: Option<String>,
    pub class: String,
    pub template_context: Option<Binding>,
    pub held: Vec<Held>,
    /// Part, and the name of its template.
    pub references: Vec<(String, String)>,
    /// Inside a `<p>` or `<a>`, which a browser would close early at the component's own markup.
    pub needs_guard: bool,
    pub confined: bool,
}

#[derive(Debug)]
pub(crate) enum Setting {
    Attribute(Interpolated),
    Property(Binding),
}

#[derive(Debug)]
pub(crate) struct Held {
    pub template: Arc<Template>,
    pub condition: Condition,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub expression: Expr,
    pub at: usize,
}

/// Literal text with bindings in it.
#[derive(Debug)]
pub(crate) struct Interpolated {
    pub fragments: Vec<Fragment>,
    pub destination: Destination,
}

#[derive(Debug)]
pub(crate) enum Fragment {
    Literal(String),
    Binding {
        binding: Binding,
        encoding: Encoding,
        encoded_by_author: bool,
    },
}

impl Interpolated {
    /// Its text, if it has no bindings.
    pub fn literal(&self) -> Option<&str> {
        match &self.fragments[..] {
            [] => Some(""),
            [Fragment::Literal(text)] => Some(text),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub(crate) enum Condition {
    Always,
    If(Binding),
    /// Follows an `If` among its siblings.
    Else,
}

#[derive(Debug)]
pub(crate) enum Node {
    Markup(String),
    Text(Interpolated),
    /// The content of a `<style>`.
    Style(Interpolated),
    Attribute(String, Interpolated),
    /// An attribute that is there while its binding is true.
    Switch(String, Binding),
    UnsanitisedHtml(Binding),
    /// The scope, for an element's event handlers.
    HandlerContext,
    Component(Arc<Usage>),
    Control(Box<Control>),
}

#[derive(Debug)]
pub(crate) struct Control {
    /// The item's name, and the list.
    pub repeat: Option<(String, Binding)>,
    pub condition: Condition,
    pub body: Vec<Node>,
}

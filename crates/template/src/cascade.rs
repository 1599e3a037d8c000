//! Decides which template a part of a component gets.

use std::sync::Arc;

use dayboard_expression::{EvalError, Scope, Value};

use crate::{
    Declaration, Document, Template,
    document::{Id, Usage},
    ranking::{Ranked, Ranking, Rankings, fitting},
    selector::Link,
};

pub const DEEPEST_COMPONENT: usize = 16;

/// The templates that have the whole page as their holder. Of two files in a list, the later wins.
#[derive(Clone, Debug, Default)]
pub struct Layers {
    pub personal: Vec<Arc<Document>>,
    pub page: Option<Arc<Document>>,
    /// The earlier group wins.
    pub groups: Vec<Vec<Arc<Document>>>,
    pub saved_organisation: Vec<Arc<Document>>,
    /// The site folder's.
    pub organisation: Vec<Arc<Document>>,
}

impl Layers {
    pub(crate) fn documents(&self) -> impl Iterator<Item = &Arc<Document>> + Clone {
        let saved = self
            .personal
            .iter()
            .chain(self.groups.iter().flatten())
            .chain(&self.saved_organisation);
        self.page
            .iter()
            .chain(saved)
            .chain(self.organisation.iter().rev())
    }

    fn named(&self, name: &str, used_in: u64) -> Option<&Arc<Template>> {
        let own = self.documents().filter(|document| document.id == used_in);
        own.chain(self.organisation.iter().rev())
            .find_map(|document| document.named.get(name))
    }
}

/// A component written in markup, as the holder of its templates.
#[derive(Clone)]
pub struct Holder {
    pub(crate) usage: Arc<Usage>,
    /// The places in `usage.held` of the templates whose `data-if` was false.
    pub(crate) dropped: Vec<usize>,
    /// Where it was written: its templates' `$parent`.
    pub(crate) scope: Scope,
    /// Set through `data-props`.
    pub(crate) template_context: Value,
}

impl Holder {
    pub(crate) fn templates(&self) -> impl DoubleEndedIterator<Item = &Arc<Template>> {
        let held = self.usage.held.iter().enumerate();
        held.filter(|(index, _)| self.dropped.binary_search(index).is_err())
            .map(|(_, held)| &held.template)
    }
}

/// Where in a page something is being rendered. It is cloned often, and so shares its lists.
#[derive(Clone, Default)]
pub struct Place {
    pub(crate) layers: Arc<Layers>,
    rankings: Arc<Rankings>,
    pub(crate) path: Arc<[Link]>,
    /// One for each link of the path.
    pub(crate) holders: Arc<[Option<Arc<Holder>>]>,
    /// The templates whose output this is in.
    pub(crate) inside: Arc<[Id]>,
}

#[derive(Clone)]
pub struct Chosen {
    pub template: Arc<Template>,
    /// The scope where the template was written.
    pub parent: Scope,
    /// The rung of the cascade, for people to read.
    pub(crate) layer: &'static str,
}

pub struct Ancestor<'a> {
    pub tag: &'static str,
    pub id: Option<&'a str>,
    pub classes: Vec<&'a str>,
    pub template_context: Option<&'a Value>,
}

pub enum Choice {
    Template(Chosen),
    BuiltIn {
        /// The place of the mistake, if a template would have applied but is broken.
        broken: Option<String>,
    },
}

impl Place {
    /// The top of a page.
    pub fn new(layers: Layers) -> Self {
        Self {
            rankings: Arc::new(Rankings::new(&layers)),
            layers: Arc::new(layers),
            ..Self::default()
        }
    }

    /// The place of a component rendered here.
    pub fn enter(
        &self,
        declaration: &'static Declaration,
        roles: &'static [&'static str],
        holder: Option<Arc<Holder>>,
    ) -> Result<Self, EvalError> {
        if self.path.len() == DEEPEST_COMPONENT {
            return Err(EvalError::Limit(format!(
                "components are nested more than {DEEPEST_COMPONENT} deep"
            )));
        }
        Ok(Self {
            path: followed_by(&self.path, Link { declaration, roles }),
            holders: followed_by(&self.holders, holder),
            ..self.clone()
        })
    }

    /// The place of what a template puts out. The template does not apply there.
    pub fn inside(&self, template: &Template) -> Self {
        Self {
            inside: followed_by(&self.inside, template.id),
            ..self.clone()
        }
    }

    /// The component being rendered.
    pub fn component(&self) -> Option<&'static Declaration> {
        Some(self.path.last()?.declaration)
    }

    /// Each component from the page down to this one.
    pub fn lineage(&self) -> impl Iterator<Item = Ancestor<'_>> {
        self.path
            .iter()
            .zip(&*self.holders)
            .map(|(link, holder)| Ancestor {
                tag: link.declaration.tag,
                id: holder
                    .as_ref()
                    .and_then(|holder| holder.usage.element_id.as_deref()),
                classes: holder
                    .iter()
                    .flat_map(|holder| holder.usage.class.split_whitespace())
                    .collect(),
                template_context: holder.as_ref().map(|holder| &holder.template_context),
            })
    }

    /// Whether saved markup wrote this component or one above it, and so chose its data.
    pub fn is_confined(&self) -> bool {
        self.holders
            .iter()
            .flatten()
            .any(|holder| holder.usage.confined)
    }

    /// The steps that one [`Self::choose`] is worth.
    pub fn cost_of_choosing(&self) -> usize {
        let held: usize = self
            .holders
            .iter()
            .flatten()
            .map(|holder| holder.usage.held.len())
            .sum();
        held + self.rankings.templates
    }

    /// Whether any template could reach a component beneath this place.
    pub fn cascades(&self) -> bool {
        let mut held = self
            .holders
            .iter()
            .flatten()
            .flat_map(|holder| holder.templates());
        self.rankings.templates > 0 || held.any(|template| !template.selectors.is_empty())
    }

    /// The template for a part of the component being rendered. A broken one gives way to the next.
    pub fn choose(&self, part: &str) -> Choice {
        let mut broken = None;
        for candidate in self.candidates(part) {
            let template = &candidate.template;
            match template.body {
                _ if self.inside.contains(&template.id) => {}
                Ok(_) => return Choice::Template(candidate),
                Err(at) => broken = broken.or_else(|| Some(template.source.place_of(at))),
            }
        }
        Choice::BuiltIn { broken }
    }

    /// For a part that can show several times: the strongest template of each title, up to `most`.
    /// The weaker come first, which within a file is the order written.
    pub fn choose_each(&self, part: &str, most: usize) -> Vec<(String, Chosen)> {
        let mut chosen: Vec<(String, Chosen)> = Vec::new();
        for candidate in self.candidates(part) {
            let template = &candidate.template;
            let applies = template.body.is_ok() && !self.inside.contains(&template.id);
            if let Some(title) = template.heading.clone().filter(|_| applies)
                && chosen.len() < most
                && chosen.iter().all(|(taken, _)| *taken != title)
            {
                chosen.push((title, candidate));
            }
        }
        chosen.reverse();
        chosen
    }

    /// Strongest first.
    pub(crate) fn candidates(&self, part: &str) -> impl Iterator<Item = Chosen> {
        let ranking = self.rankings.get(&self.layers, &self.path, part);
        let of_layers = |side: fn(&Ranking) -> &[Ranked]| {
            let ranking = ranking.clone();
            (0..).map_while(move |index| {
                let (layer, template) = side(ranking.as_ref()?).get(index)?.clone();
                Some(Chosen {
                    template,
                    parent: Scope::default(),
                    layer,
                })
            })
        };
        of_layers(|ranking| &ranking.above_markup)
            .chain(self.held_candidates(part))
            .chain(of_layers(|ranking| &ranking.below_markup))
    }

    /// The component's own, then those of each holder above it, the nearest first.
    fn held_candidates(&self, part: &str) -> Vec<Chosen> {
        let mut found = Vec::new();
        let mut add = |layer, templates: Vec<&Arc<Template>>, parent: &Scope| {
            found.extend(templates.into_iter().map(|template| Chosen {
                template: template.clone(),
                parent: parent.clone(),
                layer,
            }));
        };
        if let Some(Some(holder)) = self.holders.last() {
            add("The component's own", self.own(holder, part), &holder.scope);
        }
        for (index, holder) in self.holders.iter().enumerate().rev() {
            if let Some(holder) = holder.as_ref().filter(|one| !one.usage.held.is_empty()) {
                let path = &self.path[index..];
                let templates = fitting(holder.templates(), path, part, path.len() == 1);
                add("A component above", templates, &holder.scope);
            }
        }
        found
    }

    fn own<'a>(&'a self, holder: &'a Holder, part: &str) -> Vec<&'a Arc<Template>> {
        let written = holder
            .templates()
            .rev()
            .filter(|template| template.data_part.is_none() && template.part == part);
        let references = holder
            .usage
            .references
            .iter()
            .filter(|(wanted, _)| wanted == part);
        written
            .chain(references.filter_map(|(_, name)| self.layers.named(name, holder.usage.id.0)))
            .collect()
    }
}

fn followed_by<T: Clone>(list: &[T], last: T) -> Arc<[T]> {
    list.iter().cloned().chain([last]).collect()
}

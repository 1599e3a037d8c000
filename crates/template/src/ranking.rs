//! Puts the templates that reach a part in order of strength.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use crate::{Document, Layers, Template, selector::Link};

/// Past this many entries and templates, a ranking is worked out each time.
const MOST_REMEMBERED: usize = 20_000;

/// A template, and the name of its rung for people to read.
pub(crate) type Ranked = (&'static str, Arc<Template>);

/// The layers' templates for one part, strongest first. Those that components hold go between.
#[derive(Default)]
pub(crate) struct Ranking {
    pub above_markup: Vec<Ranked>,
    pub below_markup: Vec<Ranked>,
}

/// The people in a list share their path, so a page costs its people plus its templates, and not
/// their product.
#[derive(Default)]
pub(crate) struct Rankings {
    /// How many templates the layers have.
    pub templates: usize,
    memory: Mutex<Memory>,
}

#[derive(Default)]
struct Memory {
    by_path_and_part: HashMap<Vec<Link>, HashMap<String, Arc<Ranking>>>,
    size: usize,
}

impl Rankings {
    pub fn new(layers: &Layers) -> Self {
        Self {
            templates: layers.documents().map(|file| file.templates.len()).sum(),
            memory: Mutex::default(),
        }
    }

    /// `layers` must be those that this was made for.
    pub fn get(&self, layers: &Layers, path: &[Link], part: &str) -> Option<Arc<Ranking>> {
        if self.templates == 0 {
            return None;
        }
        let mut memory = self.memory.lock().unwrap_or_else(PoisonError::into_inner);
        let parts = memory.by_path_and_part.get(path);
        if let Some(known) = parts.and_then(|parts| parts.get(part)) {
            return Some(known.clone());
        }
        let ranking = Arc::new(rank(layers, path, part));
        let size = memory.size + 1 + ranking.above_markup.len() + ranking.below_markup.len();
        if size <= MOST_REMEMBERED {
            memory.size = size;
            let parts = memory.by_path_and_part.entry(path.to_vec()).or_default();
            parts.insert(part.to_owned(), ranking.clone());
        }
        Some(ranking)
    }
}

fn rank(layers: &Layers, path: &[Link], part: &str) -> Ranking {
    let of_layer = |files: &[Arc<Document>]| {
        let templates = files.iter().flat_map(|file| &file.templates);
        let fitting = fitting(templates, path, part, false);
        fitting.into_iter().cloned().collect::<Vec<_>>()
    };
    let by_lock = |files| -> (Vec<_>, Vec<_>) {
        let templates = of_layer(files).into_iter();
        templates.partition(|template| template.locked)
    };
    let (saved_locked, saved) = by_lock(&layers.saved_organisation);
    let (site_locked, site) = by_lock(&layers.organisation);
    let above = [
        ("Organisation, locked", saved_locked),
        ("Site folder, locked", site_locked),
        ("Personal", of_layer(&layers.personal)),
    ];
    let below = [("Page", of_layer(layers.page.as_slice()))]
        .into_iter()
        .chain(layers.groups.iter().map(|group| ("Group", of_layer(group))))
        .chain([("Organisation", saved), ("Site folder", site)]);
    let on_rung = |(rung, templates): (&'static str, Vec<_>)| {
        templates.into_iter().map(move |template| (rung, template))
    };
    Ranking {
        above_markup: above.into_iter().flat_map(on_rung).collect(),
        below_markup: below.flat_map(on_rung).collect(),
    }
}

/// Those of one holder's templates that reach the end of `path`, strongest first. Only `*` reaches
/// the holder itself.
pub(crate) fn fitting<'a>(
    templates: impl Iterator<Item = &'a Arc<Template>>,
    path: &[Link],
    part: &str,
    is_holder: bool,
) -> Vec<&'a Arc<Template>> {
    let mut fitting: Vec<_> = templates
        .filter(|template| template.part == part)
        .filter_map(|template| {
            let selectors = template
                .selectors
                .iter()
                .filter(|selector| !is_holder || selector.is_only_star());
            let best = selectors
                .filter(|selector| selector.matches(path))
                .map(|selector| selector.specificity())
                .max()?;
            Some((best, template))
        })
        .collect();
    fitting.sort_by_key(|(specificity, _)| *specificity);
    fitting
        .into_iter()
        .rev()
        .map(|(_, template)| template)
        .collect()
}

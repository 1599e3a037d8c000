//! The templates that people and admins save in the studio.

use std::sync::Arc;

use dayboard_graph::{ErrorKind, GraphError, Request};
use dayboard_template::{
    AllowedPaths, CompileOptions, Compiled, Document, Layers, SavedRules, Source,
};

use crate::{Cx, Layer, Site};

#[derive(Clone, Debug)]
pub struct SavedFile {
    pub layer: Layer,
    pub name: String,
    pub document: Arc<Document>,
}

/// What is saved for one viewer.
#[derive(Clone, Debug, Default)]
pub struct Saved {
    /// Groups in the admin's order, and by name within a layer.
    pub files: Vec<SavedFile>,
    pub allowed_paths: Arc<AllowedPaths>,
    pub safe_mode: bool,
    /// The viewer's own files are left out, because they did not fit in memory.
    pub personal_skipped: bool,
    /// `{layer}/{name}` while a draft of that file is previewed.
    pub draft: Option<String>,
}

impl Saved {
    pub(crate) fn layers(&self) -> Layers {
        let mut layers = Layers::default();
        for files in self.files.chunk_by(|one, next| one.layer == next.layer) {
            let documents = files.iter().map(|file| file.document.clone());
            match files[0].layer {
                Layer::Personal => layers.personal.extend(documents),
                Layer::Group(_) => layers.groups.push(documents.collect()),
                Layer::Organisation => layers.saved_organisation.extend(documents),
            }
        }
        layers
    }
}

/// A file with any `Broken` diagnostic must not be saved.
pub fn compile_saved(
    layer: &Layer,
    name: &str,
    markup: &str,
    site: &Site,
    allowed: &Arc<AllowedPaths>,
) -> Compiled {
    let options = CompileOptions {
        context_names: site
            .context
            .iter()
            .flat_map(|script| script.names())
            .cloned()
            .collect(),
        shared: site.templates.clone(),
        is_layer: true,
        saved: Some(SavedRules {
            allowed_paths: allowed.clone(),
            may_lock: *layer == Layer::Organisation,
        }),
        ..CompileOptions::default()
    };
    crate::compile(
        Source {
            name: format!("{layer}/{name}.html"),
            text: markup.to_owned(),
        },
        &options,
    )
}

impl Cx {
    /// A request for a path that markup names.
    pub(crate) fn written(&self, resource: &str, version: &str) -> Result<Request, GraphError> {
        if self.place.is_confined() && !self.viewer.saved.allowed_paths.allows(resource) {
            return Err(ErrorKind::PathNotAllowed.into());
        }
        self.graph.written(resource, version)
    }
}

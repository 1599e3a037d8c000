//! The studio's pages, where people edit saved files. The server hands them what it has stored.

mod diff;
mod editor;
mod field;
mod gallery;
mod groups;
mod history;
mod overview;
mod start;
mod starters;
mod vocabulary;

use dayboard_locale::{DateStyle, Formats};
pub use editor::{Editor, EditorPage, Published, problems_as_json};
pub use field::{Text, rescue_page};
pub use gallery::{Example, GALLERY};
pub use groups::GroupLayersPage;
pub use history::{History, HistoryPage};
use jiff::Timestamp;
pub use overview::{Overview, OverviewPage};
pub use start::Start;
pub use starters::{Starter, starters};

use crate::{
    Html, Layer,
    app::{STUDIO, STUDIO_EDITOR},
    links::Link,
};

/// A layer, as people know it.
#[derive(Clone)]
pub struct NamedLayer {
    pub layer: Layer,
    pub name: String,
}

/// One save or deletion of a file.
#[derive(Clone)]
pub struct Change {
    pub name: String,
    pub version: u64,
    pub by: String,
    pub at: Timestamp,
    pub deleted: bool,
}

impl Change {
    fn who_and_when(&self, formats: &Formats) -> Html {
        html! {
            <bdi>{self.by.clone()}</bdi> ", "
            <time datetime=self.at.to_string()>{formats.instant(self.at, DateStyle::DateAndTime)}</time>
        }
    }

    fn what(&self) -> String {
        match self.deleted {
            true => "Deleted".to_owned(),
            false => format!("Version {}", self.version),
        }
    }
}

pub fn layer_address(layer: &Layer) -> String {
    STUDIO.link().with("layer", layer).href()
}

pub fn editor_address(layer: &Layer, name: &str) -> String {
    about_file(STUDIO_EDITOR.path, layer, name).href()
}

fn about_file(path: &'static str, layer: &Layer, name: &str) -> Link {
    Link::to(path).with("layer", layer).with("name", name)
}

fn hidden(name: &'static str, value: impl ToString) -> Html {
    html! { <input type="hidden" name=name value=value.to_string() /> }
}

fn breadcrumb(layer: &NamedLayer) -> Html {
    html! {
        <nav class="db-breadcrumb" aria-label="Breadcrumb">
            <a href=STUDIO.path>"Studio"</a>
            <a href=layer_address(&layer.layer)><bdi>{layer.name.clone()}</bdi></a>
        </nav>
    }
}

//! Which files a list holds, and where in them the viewer has gone.

use dayboard_graph::{
    Drive, GraphError, InDrive, Page, Window,
    model::{DriveItem, Resource},
};
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::{Cx, components::file::locator, markup::Attributes};

/// Kept in the ticket, beside the attributes.
const POSITION: &str = "the position";
const DEFAULT_PAGE_SIZE: usize = 10;
/// Graph cannot filter children by extension, so we do.
const MOST_FILTERED: usize = 1000;
/// Each of these takes a call of its own.
const MOST_INSIGHTS: usize = 100;

#[derive(Clone, Default, Serialize, Deserialize)]
pub(super) struct Position {
    /// The folders opened so far.
    pub trail: Vec<Folder>,
    pub more_pages: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Folder {
    pub drive: String,
    pub id: String,
    pub name: String,
}

impl Folder {
    pub fn of(item: &DriveItem) -> Option<Self> {
        let (drive, id) = item.address().filter(|_| item.is_folder())?;
        Some(Self {
            drive: drive.to_owned(),
            id: id.to_owned(),
            name: item.title().unwrap_or("Folder").to_owned(),
        })
    }
}

pub(super) struct Source {
    pub attributes: Attributes,
    pub position: Position,
}

impl Source {
    pub fn new(attributes: Attributes) -> Self {
        let position = attributes.json(POSITION).map(Position::deserialize);
        Self {
            position: position.and_then(Result::ok).unwrap_or_default(),
            attributes,
        }
    }

    pub fn ticket(&self, cx: &Cx, position: &Position) -> Option<String> {
        cx.ticket(self.attributes.clone().with(POSITION, json!(position)))
    }

    pub fn is_given(&self) -> bool {
        self.position.trail.is_empty() && self.attributes.json("files").is_some()
    }

    /// The folder whose children these are, if they are a folder's.
    pub fn folder(&self) -> Option<(Drive, InDrive)> {
        if let Some(Folder { drive, id, .. }) = self.position.trail.last().cloned() {
            return Some((Drive::Id(drive), InDrive::Id(id)));
        }
        let attributes = &self.attributes;
        let is_other = self.is_given()
            || attributes.list("file-queries").is_some()
            || attributes.text("file-list-query").is_some()
            || attributes.text("insight-type").is_some();
        let item = locator::item(attributes).unwrap_or(InDrive::Path(String::new()));
        (!is_other).then(|| (locator::drive(attributes), item))
    }

    pub async fn load(&self, cx: &Cx) -> Result<Page<DriveItem>, GraphError> {
        let page_size = self.attributes.count("page-size").filter(|size| *size > 0);
        let wanted = (page_size.unwrap_or(DEFAULT_PAGE_SIZE))
            .saturating_mul(self.position.more_pages.saturating_add(1));
        let extensions = extensions(&self.attributes, "file-extensions");
        let is_filtered = !extensions.is_empty();
        let most = if is_filtered { MOST_FILTERED } else { wanted };
        let mut page = self.unfiltered(cx, most).await?;
        if is_filtered {
            page.items.retain(|item| {
                item.extension()
                    .is_some_and(|own| extensions.contains(&own))
            });
            page.more = false;
        }
        page.more |= page.items.len() > wanted;
        page.items.truncate(wanted);
        Ok(page)
    }

    async fn unfiltered(&self, cx: &Cx, most: usize) -> Result<Page<DriveItem>, GraphError> {
        let (attributes, graph, window) = (&self.attributes, &cx.graph, Window::first(most));
        if let Some((drive, folder)) = self.folder() {
            graph.drive_children(&drive, &folder, window).await
        } else if self.is_given() {
            Ok(whole(attributes.resources("files").unwrap_or_default()))
        } else if let Some(query) = attributes.text("file-list-query") {
            graph.page(cx.written(&query, "v1.0")?, window).await
        } else if let Some(queries) = attributes.list("file-queries") {
            let requests = queries
                .iter()
                .take(most)
                .map(|query| cx.written(query, "v1.0"));
            let requests = requests.collect::<Result<Vec<_>, _>>()?;
            Ok(Page {
                more: queries.len() > most,
                ..whole(graph.written_files(requests).await?)
            })
        } else if let Some(insight) = locator::insight(attributes) {
            let window = Window::first(most.min(MOST_INSIGHTS));
            let mut page = graph.files_of_insights(insight, window).await?;
            page.more &= most < MOST_INSIGHTS;
            Ok(page)
        } else {
            Ok(whole(Vec::new()))
        }
    }
}

fn whole(items: Vec<Resource<DriveItem>>) -> Page<DriveItem> {
    Page {
        items,
        more: false,
        total: None,
    }
}

/// In lower case, without dots.
pub(super) fn extensions(attributes: &Attributes, name: &str) -> Vec<String> {
    let written = attributes.list(name).unwrap_or_default();
    let plain = |text: &String| text.trim_start_matches('.').to_lowercase();
    written.iter().map(plain).collect()
}

//! `mgt-file`: one file or folder.

pub(crate) mod locator;
mod view;

use dayboard_graph::{
    ErrorKind, GraphError,
    model::{DriveItem, Resource},
};
use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};
use serde_json::json;
pub(crate) use view::{FileView, size};

use super::role;
use crate::{
    Cx, Feature, Html,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
    ui::{self, IconName, Subject},
};

pub(crate) const VIEWS: &[&str] = &["image", "oneline", "twolines", "threelines"];

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-file",
    summary: "A file or folder. It needs the feature `files`, and `sharepoint` beyond the viewer's own drive.",
    attributes: &[
        Attribute::new("filedetails", Json, "A drive item to show, without a call"),
        Attribute::new("driveitem", Json, "The same as `fileDetails`"),
        Attribute::new("file-query", GraphPath, "The path of a drive item"),
        Attribute::new("item-id", Text, "Its id. By itself, in the viewer's drive"),
        Attribute::new("item-path", Text, "Its path from the root, as plain text"),
        locator::DRIVE_ID,
        locator::GROUP_ID,
        locator::SITE_ID,
        locator::USER_ID,
        Attribute::new(
            "list-id",
            Text,
            "With `site-id`, makes `item-id` an item of this list",
        ),
        locator::INSIGHT_TYPE,
        Attribute::new("insight-id", Text, "With `insight-type`"),
        Attribute::new(
            "file-icon",
            Text,
            "A picture's address, in place of the symbol. Saved templates cannot set it",
        ),
        Attribute::new("view", Choice(VIEWS), "Default `threelines`"),
        Attribute::new(
            "line1-property",
            Text,
            "Default `name`. It can be a path such as `lastModifiedBy.user.displayName`",
        ),
        Attribute::new("line2-property", Text, "Default `lastModifiedDateTime`"),
        Attribute::new("line3-property", Text, "Default `size`"),
    ],
    parts: &[
        Part::new("default", &["file"], "The whole file"),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[],
    passes_roles: false,
    events: &[],
    scopes: &[
        "Files.Read",
        "Files.Read.All and Sites.Read.All for other drives and insights",
    ],
};

/// A file within a built-in view. It is no link, so the caller can put it in one.
pub(crate) async fn file(cx: &Cx, item: Resource<DriveItem>, view: FileView<'_>) -> Html {
    let cx = cx.child(&DECLARATION, role::NONE);
    cx.element(shown(&cx, &item, view).await)
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let given = (attributes.resource("filedetails")).or_else(|| attributes.resource("driveitem"));
    let feature = locator::feature(&attributes);
    let loaded = match given {
        Some(item) => Ok(Some(item)),
        None if !cx.has(feature) => return cx.element(ui::feature_off(feature)),
        None => load(&cx, &attributes).await,
    };
    let properties = [1, 2, 3].map(|line| attributes.text(&format!("line{line}-property")));
    // A picture's address could carry what the template has read to another host.
    let icon = attributes
        .text("file-icon")
        .filter(|_| !cx.place.is_confined());
    let view = FileView {
        properties: properties.each_ref().map(Option::as_deref),
        icon: icon.as_deref(),
        ..FileView::named(&attributes.choice("view"))
    };
    let content = match loaded {
        Ok(Some(item)) => shown(&cx, &item, view).await,
        Ok(None) => cx.part_or("no-data", Html::default).await,
        Err(error) if error.kind == ErrorKind::NotFound => cx.part_or("no-data", gone).await,
        Err(error) => cx.failure(subject(feature), &error).await,
    };
    cx.element(content)
}

pub(crate) fn subject(feature: Feature) -> Subject {
    let scope = match feature {
        Feature::SharePoint => "Sites.Read.All",
        _ => "Files.Read",
    };
    Subject {
        name: "files",
        scope,
    }
}

fn gone() -> Html {
    html! {
        <ui::EmptyState icon=IconName::Document title="File not found" hint="It may have been moved or deleted." />
    }
}

async fn load(cx: &Cx, attributes: &Attributes) -> Result<Option<Resource<DriveItem>>, GraphError> {
    let (text, graph) = (|name| attributes.text(name), &cx.graph);
    let item = if let Some(query) = text("file-query") {
        graph.written_file(cx.written(&query, "v1.0")?).await
    } else if let (Some(insight), Some(id)) = (locator::insight(attributes), text("insight-id")) {
        graph.file_of_insight(insight, &id).await
    } else if let [Some(site), Some(list), Some(id)] = ["site-id", "list-id", "item-id"].map(text) {
        graph.file_in_list(&site, &list, &id).await
    } else if let Some(item) = locator::item(attributes) {
        graph.drive_item(&locator::drive(attributes), &item).await
    } else {
        return Ok(None);
    };
    item.map(Some)
}

async fn shown(cx: &Cx, item: &Resource<DriveItem>, view: FileView<'_>) -> Html {
    match cx.part("default") {
        Some(part) => part.render([("file", cx.value(item.json()))]).await,
        None => {
            let content = view::built_in(cx.formats().await, item, view);
            cx.built_in(&["default"], || json!({ "file": item.json() }), content)
        }
    }
}

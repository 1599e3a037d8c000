//! `mgt-file-list`: a folder's files, or any other collection of them.
//!
//! Each way on, into a folder, back up or to more files, is a ticket that `islands/files` redeems.

mod declaration;
mod source;
mod upload;

use dayboard_graph::{
    ErrorKind, Page,
    model::{DriveItem, Resource},
};
pub(crate) use declaration::DECLARATION;
use futures::future::join;
use serde_json::json;
use source::{Folder, Position, Source};

use super::{
    file::{FileView, file, locator, subject},
    role,
};
use crate::{
    Cx, Html,
    html::{maybe, together},
    links,
    markup::{Attributes, When, json_of_all},
    ui::{self, Icon, IconName},
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    cx.element(Box::pin(content(&cx, attributes)).await)
}

/// The viewer's drive, for the home page.
pub(crate) async fn home_card(cx: Cx) -> Html {
    let attributes = Attributes::default()
        .with("item-view", "twolines".into())
        .with("enable-file-upload", true.into());
    from_markup(cx.child(&DECLARATION, role::NONE), attributes).await
}

/// For a ticket that has come back.
pub(crate) async fn again(cx: &Cx, attributes: Attributes) -> Html {
    cx.card_alone(async |cx| content(&cx, attributes).await)
        .await
}

/// What goes inside the element.
async fn content(cx: &Cx, attributes: Attributes) -> Html {
    let feature = locator::feature(&attributes);
    let source = Source::new(attributes);
    if !source.is_given() && !cx.has(feature) {
        return ui::feature_off(feature);
    }
    let (loaded, upload) = join(source.load(cx), upload::control(cx, &source)).await;
    let list = match (loaded, cx.part("default")) {
        (Err(error), _) if error.kind == ErrorKind::NotFound => cx.part_or("no-data", gone).await,
        (Err(error), _) => cx.failure(subject(feature), &error).await,
        (Ok(page), _) if page.items.is_empty() || !cx.afford(page.items.len() / 2) => {
            cx.part_or("no-data", nothing).await
        }
        (Ok(page), Some(part)) => {
            let files: Vec<_> = page
                .items
                .iter()
                .map(|item| cx.value(item.json()))
                .collect();
            return part.render([("files", files.into())]).await;
        }
        (Ok(page), None) => {
            let list = rows(cx, &source, &page).await;
            cx.built_in(
                &["default"],
                || json!({ "files": json_of_all(cx, &page.items) }),
                list,
            )
        }
    };
    let position = &source.position;
    let has_moved = !position.trail.is_empty() || position.more_pages > 0;
    html! {
        <div class="db-files" tabindex="-1" data-here=source.ticket(cx, position) data-moved=has_moved.then_some("")>
            {upload}
            {breadcrumb(cx, &source)}
            {list}
        </div>
    }
}

fn nothing() -> Html {
    html! { <ui::EmptyState icon=IconName::Folder title="No files" hint="There is nothing to show here yet." /> }
}

fn gone() -> Html {
    let hint = "It may have been moved, or this account may have no OneDrive.";
    html! { <ui::EmptyState icon=IconName::Folder title="Folder not found" hint=hint /> }
}

fn breadcrumb(cx: &Cx, source: &Source) -> Html {
    let trail = &source.position.trail;
    let Some((current, above)) = trail.split_last() else {
        return Html::default();
    };
    let names = std::iter::once("Files").chain(above.iter().map(|folder| folder.name.as_str()));
    let ways_up = names.enumerate().map(|(depth, name)| {
        let position = Position {
            trail: trail[..depth].to_vec(),
            more_pages: 0,
        };
        html! { <li><button type="button" data-to=source.ticket(cx, &position)><bdi>{name.to_owned()}</bdi></button></li> }
    });
    html! {
        <ol class="db-breadcrumb" aria-label="Folders">
            {ways_up.collect::<Html>()}
            <li aria-current="location" tabindex="-1"><bdi>{current.name.clone()}</bdi></li>
        </ol>
    }
}

async fn rows(cx: &Cx, source: &Source, page: &Page<DriveItem>) -> Html {
    let rows = together(page.items.iter().map(|item| row(cx, source, item))).await;
    let further = Position {
        more_pages: source.position.more_pages + 1,
        ..source.position.clone()
    };
    let offers_more = page.more && !source.attributes.flag("hide-more-files-button");
    let more = offers_more.then(|| source.ticket(cx, &further)).flatten().map(|ticket| {
        html! { <button class="db-button db-more-files" type="button" data-to=ticket>"Show more"</button> }
    });
    html! { <ul class="db-file-rows">{rows}</ul> {maybe(more)} }
}

async fn row(cx: &Cx, source: &Source, item: &Resource<DriveItem>) -> Html {
    let content = match cx.part("file") {
        // A template may hold controls of its own, so ours goes beside it.
        Some(part) => {
            let shown = part.render([("file", cx.value(item.json()))]).await;
            let label = format!("Open {}", item.title().unwrap_or("file"));
            let symbol = html! { <Icon name={if item.is_folder() { IconName::Next } else { IconName::Open }} /> };
            let content = html! { {symbol} <span class="db-visually-hidden">{label}</span> };
            html! { {shown} {opener(cx, source, item, content)} }
        }
        None => {
            let view = FileView::named(&source.attributes.choice("item-view"));
            opener(cx, source, item, file(cx, item.clone(), view).await)
        }
    };
    let clicked = cx.fires(When::Clicked, "itemClick", || item.json());
    cx.built_in(
        &["file"],
        || json!({ "file": item.json() }),
        html! { <li>{content} {clicked}</li> },
    )
}

/// Without script, a folder opens in OneDrive as a file does.
fn opener(cx: &Cx, source: &Source, item: &DriveItem, content: Html) -> Html {
    let opens = !source.attributes.flag("disable-open-on-click");
    let inside = Folder::of(item).filter(|_| opens).and_then(|folder| {
        let mut trail = source.position.trail.clone();
        trail.push(folder);
        source.ticket(
            cx,
            &Position {
                trail,
                more_pages: 0,
            },
        )
    });
    match links::from_data(item.link()).filter(|_| opens) {
        Some(href) => html! {
            <a class="db-file-opener" href=href target="_blank" rel="noopener noreferrer" data-to=inside>{content}</a>
        },
        None => {
            html! { <button class="db-file-opener" type="button" data-to=inside>{content}</button> }
        }
    }
}

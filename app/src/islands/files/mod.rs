//! Moves a file list between folders and pages. The markup is from `components/file_list`.

mod notice;
mod upload;

use leptos::prelude::*;
use web_sys::{Element, KeyboardEvent, MouseEvent};

use self::notice::Notice;
use super::{
    component::{if_still_wanted, render_component, tell_reloaded},
    dom::{Dom, focused, is_focus_lost, is_modified, on, parse, target},
    task::spawn,
};

const LIST: &str = "mgt-file-list";
const OPENERS: &str = ".db-file-rows > li > .db-file-opener";
const WAYS_ON: &str = ":is(.db-file-opener, .db-more-files, .db-breadcrumb button)[data-to]";

#[island]
pub fn FileLists() -> impl IntoView {
    if cfg!(feature = "hydrate") {
        on("click", |event| _ = on_click(&event));
        on("keydown", |event| _ = on_key(&event));
        upload::listen();
    }
}

fn on_click(click: &MouseEvent) -> Option<()> {
    let list = target(click, LIST)?;
    if let Some(control) = target(click, WAYS_ON).filter(|_| !is_modified(click)) {
        click.prevent_default();
        spawn(go(list, control));
    } else if target(click, "a, button, input, select, textarea, label, summary").is_none() {
        // A row that a template drew opens as a whole too.
        let opener = target(click, ".db-file-rows > li")?.find(":scope > .db-file-opener")?;
        match opener.is("[data-to]") {
            true => spawn(go(list, opener)),
            false => {
                _ = window().open_with_url_and_target_and_features(
                    &opener.attribute("href")?,
                    "_blank",
                    "noopener,noreferrer",
                )
            }
        }
    }
    Some(())
}

fn on_key(event: &KeyboardEvent) -> Option<()> {
    let (opener, openers) = (
        target(event, OPENERS)?,
        target(event, LIST)?.find_all(OPENERS),
    );
    let place = openers.iter().position(|one| *one == opener)?;
    let next = match event.key().as_str() {
        "ArrowDown" => openers.get(place + 1),
        "ArrowUp" => openers.get(place.checked_sub(1)?),
        "Home" => openers.first(),
        "End" => openers.last(),
        _ => None,
    };
    next?.take_focus();
    event.prevent_default();
    Some(())
}

async fn go(list: Element, control: Element) -> Option<()> {
    let first_new = control
        .is(".db-more-files")
        .then(|| list.find_all(OPENERS).len());
    show(&list, control.attribute("data-to")?).await?;
    let folder_name = list
        .find(".db-breadcrumb [aria-current]")
        .filter(|_| first_new.is_none());
    let first_row = || {
        list.find_all(OPENERS)
            .into_iter()
            .nth(first_new.unwrap_or(0))
    };
    folder_name
        .or_else(first_row)
        .or_else(|| list.find(".db-files"))
        .map(|place| place.take_focus())
}

async fn show_again(list: &Element) -> Option<()> {
    // A move that is under way brings a new list anyway.
    let here = list
        .find(":scope:not([aria-busy]) > [data-here]")?
        .attribute("data-here")?;
    let controls = || list.find_all(".db-files :is(a, button)");
    let had_focus = focused();
    let place = controls()
        .into_iter()
        .position(|control| Some(control) == had_focus);
    show(list, here).await?;
    controls()
        .get(place?)
        .filter(|_| is_focus_lost())
        .map(|control| control.take_focus())
}

/// `None` unless the list now shows what the ticket is for.
async fn show(list: &Element, ticket: String) -> Option<()> {
    list.set_busy(true);
    let answer = if_still_wanted(list, render_component(ticket)).await?;
    list.set_busy(false);
    let content = answer.inspect_err(|error| {
        Notice::fail(
            list,
            "Files",
            error.message("Could not be loaded. Try again, or reload the page."),
        );
    });
    let content = parse(&content.ok()?);
    list.find_all(":scope > :not(.db-file-notices)")
        .iter()
        .for_each(|old| old.remove());
    list.add(&content);
    tell_reloaded(list);
    Some(())
}

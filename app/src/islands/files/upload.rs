//! Uploads to a file list. It is no server function, since only `XMLHttpRequest` reports progress.

use std::{cell::Cell, rc::Rc};

use futures::channel::oneshot;
use leptos::prelude::*;
use serde::Deserialize;
use wasm_bindgen::JsCast;
use web_sys::{
    DragEvent, Element, Event, File, FileList, HtmlElement, HtmlInputElement, ProgressEvent,
    XmlHttpRequest,
    js_sys::{self, encode_uri_component},
};

use super::{
    LIST,
    notice::{Choice, News, Notice},
    show_again,
};
use crate::islands::{
    CallError,
    dom::{Dom, find, listen as listen_to, on, target},
    json::from_json,
    task::{new_key, spawn},
};

const CONTROL: &str = "mgt-file-list > .db-files > [data-upload]";
const BROKEN_OFF: &str =
    "The upload was broken off. See whether the file is in the list before you try again.";

pub fn listen() {
    on("click", |event: Event| {
        let control = target(&event, "button").and_then(|button| button.nearest(CONTROL));
        control
            .and_then(|control| control.find("input"))
            .inspect(|input| input.cast::<HtmlElement>().click());
    });
    on("change", |event: Event| {
        if let Some((control, input)) = target(&event, CONTROL).zip(target(&event, "input")) {
            upload_all(&control, input.cast::<HtmlInputElement>().files());
            input.set_current_value("");
        }
    });
    for name in ["dragover", "dragleave", "drop"] {
        on(name, move |event| _ = on_drag(name, &event));
    }
    on("beforeunload", |event: Event| {
        find(".db-file-notices > [data-state=sending]").inspect(|_| event.prevent_default());
    });
}

fn on_drag(name: &str, event: &DragEvent) -> Option<()> {
    let list = target(event, LIST)?;
    let control = list.find(":scope > .db-files > [data-upload]")?;
    let dragged = event
        .data_transfer()
        .filter(|data| data.types().includes(&"Files".into(), 0))?;
    event.prevent_default();
    list.set_flag("data-dropping", name == "dragover");
    upload_all(&control, dragged.files().filter(|_| name == "drop"))
}

fn upload_all(control: &Element, files: Option<FileList>) -> Option<()> {
    let (list, files) = (control.nearest(LIST)?, files?);
    let at_once: u32 = control.attribute("data-at-once")?.parse().ok()?;
    if files.length() > at_once {
        let advice = format!("Not uploaded: choose up to {at_once} at once.");
        Notice::fail(&list, &format!("{} files", files.length()), &advice);
        return None;
    }
    let mut waiting = Vec::new();
    for file in (0..files.length()).filter_map(|place| files.get(place)) {
        if let Some(advice) = objection(&file, control) {
            Notice::fail(&list, &file.name(), &advice);
            continue;
        }
        let upload = Rc::new(Upload {
            list: list.clone(),
            folder: control.attribute("data-upload")?,
            file,
            if_taken: Cell::new("fail"),
            request: Cell::new(None),
        });
        let chosen_for = upload.clone();
        let on_choice = move |notice, choice| chosen_for.clone().choose(notice, choice);
        let notice = Notice::new(
            &list,
            &upload.file.name(),
            News::new("sending", "Waiting", &[]),
            on_choice,
        );
        waiting.push((upload, notice?));
    }
    spawn(async {
        for (upload, notice) in waiting {
            upload.run(notice).await;
        }
    });
    Some(())
}

fn objection(file: &File, rules: &Element) -> Option<String> {
    if file.size() as u64 > rules.attribute("data-largest")?.parse().ok()? {
        let limit = rules.attribute("data-limit")?;
        return Some(format!(
            "Not uploaded: it is larger than {limit}. Upload it in OneDrive."
        ));
    }
    let name = String::from(js_sys::JsString::from(file.name()).to_lower_case());
    let excluded = rules.attribute("data-excluded")?;
    let ending = excluded
        .split(',')
        .find(|one| !one.is_empty() && name.ends_with(&format!(".{one}")))?;
    Some(format!("Not uploaded: this list takes no .{ending} files."))
}

#[derive(Deserialize)]
struct Uploaded {
    message: String,
}

struct Upload {
    list: Element,
    /// The address to post to.
    folder: String,
    file: File,
    if_taken: Cell<&'static str>,
    request: Cell<Option<XmlHttpRequest>>,
}

impl Upload {
    fn choose(self: Rc<Self>, notice: Notice, choice: Choice) {
        match choice {
            Choice::Cancel => {
                self.request.take().inspect(|request| _ = request.abort());
                return;
            }
            Choice::KeepBoth => self.if_taken.set("rename"),
            Choice::Replace => self.if_taken.set("replace"),
            _ => {}
        }
        spawn(async move { self.run(notice).await });
    }

    async fn run(&self, notice: Notice) {
        notice.percent_sent.set(0);
        notice.show(News::new("sending", "Uploading", &[Choice::Cancel]));
        let answer = self.send(notice).await.unwrap_or_default();
        let news = match from_json(&answer) {
            Some(CallError { status: 409, .. }) => {
                let choices = &[Choice::KeepBoth, Choice::Replace, Choice::Skip];
                return notice.show(News::new(
                    "failed",
                    "This folder has a file of that name.",
                    choices,
                ));
            }
            Some(error) if error.is_other_account() => {
                let news = News::new(
                    "failed",
                    &error.detail,
                    &[Choice::TryAgain, Choice::Dismiss],
                );
                return notice.show(news.with_link(error.link));
            }
            Some(error) => News::failure(error.message(BROKEN_OFF)).with_link(error.link),
            None => match from_json(&answer) {
                Some(Uploaded { message }) => News::new("done", &message, &[Choice::Dismiss]),
                None if self
                    .request
                    .take()
                    .is_some_and(|request| request.status() == Ok(401)) =>
                {
                    News::failure("Not uploaded: you are signed out. Reload the page.")
                }
                None => News::failure(BROKEN_OFF),
            },
        };
        notice.show(news);
        show_again(&self.list).await;
    }

    async fn send(&self, notice: Notice) -> Option<String> {
        let (request, name) = (
            XmlHttpRequest::new().ok()?,
            String::from(encode_uri_component(&self.file.name())),
        );
        let (folder, if_taken, key) = (&self.folder, self.if_taken.get(), new_key());
        let progress = move |event: Event| {
            let event: ProgressEvent = event.unchecked_into();
            notice
                .percent_sent
                .set((100.0 * event.loaded() / event.total()) as u32);
        };
        listen_to(
            &request.upload().ok()?.into(),
            "progress",
            false,
            Box::new(progress),
        );
        let (ended, has_ended) = oneshot::channel();
        let ended = Cell::new(Some(ended));
        listen_to(
            &request,
            "loadend",
            false,
            Box::new(move |_| _ = ended.take().map(|ended| ended.send(()))),
        );
        request
            .open(
                "POST",
                &format!("{folder}&name={name}&if_taken={if_taken}&key={key}"),
            )
            .ok()?;
        request
            .set_request_header("Accept", "application/json")
            .ok()?;
        request
            .set_request_header("Content-Type", "application/octet-stream")
            .ok()?;
        request.send_with_opt_blob(Some(&self.file)).ok()?;
        self.request.set(Some(request.clone()));
        has_ended.await.ok()?;
        request.response_text().ok()?
    }
}

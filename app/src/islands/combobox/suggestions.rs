//! The list below a combobox. Only the one with the focus searches, so there is one search.

use std::{cell::Cell, rc::Rc, time::Duration};

use leptos::prelude::document;
use web_sys::{Element, HtmlElement, HtmlTemplateElement, Node};

use super::{Combobox, Mode, Wanted, find_options};
use crate::islands::{
    dom::{Dom, parse},
    task::{Latest, sleep, spawn},
};

const TYPING_PAUSE: Duration = Duration::from_millis(200);
const LIST_HEIGHT: i32 = 340;

/// What to do about a search.
#[derive(Clone, Copy, PartialEq)]
pub enum Then {
    /// As `Show`, once the typing has paused.
    Wait,
    Show,
    Move(isize),
    PickFirst,
}

thread_local! {
    static SEARCH: Rc<Latest> = Rc::default();
    static THEN: Cell<Then> = const { Cell::new(Then::Show) };
}

pub fn is_searching() -> bool {
    SEARCH.with(|search| search.is_running())
}

pub fn when_found(then: Then) {
    THEN.set(then);
}

impl Combobox {
    pub fn is_open(&self) -> bool {
        !self.popup.is("[hidden]")
    }

    pub fn active(&self) -> Option<Element> {
        self.list.find(":scope > [aria-selected=true]")
    }

    pub fn search(self, then: Then) {
        when_found(then);
        self.activate(None);
        spawn(async move {
            let (options, note) = SEARCH.with(Rc::clone).run(self.look_up(then)).await?;
            self.list.set_busy(false);
            if options.is_empty() && !note.has_child_nodes() {
                self.close();
                return None;
            }
            let note = self.show(&options, &note)?;
            let count = match options.len() {
                0 => String::new(),
                1 => "1 suggestion. ".into(),
                many => format!("{many} suggestions. "),
            };
            self.announce(&(count + &note.cast::<HtmlElement>().inner_text()));
            self.carry_out(THEN.get());
            Some(())
        });
    }

    async fn look_up(&self, then: Then) -> (Vec<Element>, Node) {
        if then == Then::Wait {
            sleep(TYPING_PAUSE).await;
        }
        if let Some(loading) = self
            .root
            .find(":scope > template[data-loading]")
            .filter(|_| !self.is_open())
        {
            let content = loading
                .cast::<HtmlTemplateElement>()
                .content()
                .clone_node_with_deep(true);
            content.map(|content| self.show(&[], &content)).ok();
        }
        self.list.set_busy(true);
        let chosen = if self.mode.has_chips() {
            self.values()
        } else {
            Vec::new()
        };
        self.fetch(Wanted::Search {
            query: self.query(),
            chosen,
        })
        .await
    }

    /// The options, and what goes below them. A failure is a note.
    async fn fetch(&self, wanted: Wanted) -> (Vec<Element>, Node) {
        let ticket = self
            .root
            .attribute("data-options-ticket")
            .unwrap_or_default();
        let answer = match find_options(ticket, wanted).await {
            Ok(answer) => parse(&answer),
            Err(error) => {
                let note = parse(r#"<p class="db-picker-note"></p>"#);
                let message =
                    error.message("Dayboard did not answer. Check your connection and try again.");
                note.first_child().inspect(|text| text.set_text(message));
                note
            }
        };
        match answer
            .find("ul[data-options]")
            .zip(answer.find("ul[data-options] + [data-note]"))
        {
            Some((list, note)) => (list.find_all(":scope > *"), parse(&note.inner_html())),
            // A card that was stopped at a limit has only its reason.
            None => (Vec::new(), answer),
        }
    }

    pub async fn select(&self, selection: String, replaces: bool) {
        let (options, note) = self.fetch(Wanted::Selection(selection)).await;
        if options.is_empty() {
            return self.announce(&note.text());
        }
        if replaces {
            self.choices.set_inner_html("");
        }
        options.iter().for_each(|option| _ = self.take(option));
        self.changed();
    }

    /// Gives the element that now holds the note.
    fn show(&self, options: &[Element], note: &Node) -> Option<Element> {
        let chosen = self.values().pop().filter(|_| self.mode == Mode::One);
        self.activate(None);
        self.list.set_inner_html("");
        for (place, option) in options.iter().enumerate() {
            option.set_id(&format!("{}-{place}", self.list.id()));
            option.set_attr("aria-selected", "false");
            option.set_class("db-chosen", option.attribute("data-value") == chosen);
            self.list.add(option);
        }
        self.list.set_flag("hidden", options.is_empty());
        self.input.set_attr(
            "aria-expanded",
            if options.is_empty() { "false" } else { "true" },
        );
        self.popup.set_flag("hidden", false);
        if self.popup.is("[popover]") {
            _ = self.popup.cast::<HtmlElement>().show_popover();
            self.place();
        }
        self.popup
            .last_element_child()
            .inspect(|below| below.replace_content(note))
    }

    pub fn place(&self) -> Option<()> {
        let field = self.root.first_element_child()?.get_bounding_client_rect();
        let [top, bottom, left, width] = [field.top(), field.bottom(), field.left(), field.width()]
            .map(|length| length.round() as i32);
        let height = document().document_element()?.client_height();
        let (over, under) = (top - 12, height - bottom - 12);
        let is_above = match self.root.is("[data-above]") {
            true => over >= under.min(LIST_HEIGHT),
            false => under < over.min(LIST_HEIGHT),
        };
        let (edges, offset, room) = match is_above {
            true => ("top:auto;bottom", height - top, over),
            false => ("bottom:auto;top", bottom, under),
        };
        let (offset, room) = (offset + 4, room.min(LIST_HEIGHT));
        self.popup.set_attr(
            "style",
            &format!("left:{left}px;width:{width}px;{edges}:{offset}px;max-height:{room}px"),
        );
        Some(())
    }

    pub fn close(&self) {
        SEARCH.with(|search| search.stop());
        self.activate(None);
        _ = self.popup.cast::<HtmlElement>().hide_popover();
        self.popup.set_flag("hidden", true);
        self.list.set_busy(false);
        self.input.set_attr("aria-expanded", "false");
    }

    pub fn carry_out(&self, then: Then) {
        let (options, active) = (self.list.find_all(":scope > *"), self.active());
        match (then, options.first()) {
            (Then::PickFirst, Some(first)) => self.pick(first),
            (Then::Move(step), Some(_)) => {
                let from = options
                    .iter()
                    .position(|option| Some(option) == active.as_ref());
                let to = from.map_or(step.min(0), |from| from as isize + step);
                self.activate(options.get(to.rem_euclid(options.len() as isize) as usize));
            }
            _ => {}
        }
    }

    fn activate(&self, option: Option<&Element>) {
        self.active()
            .inspect(|earlier| earlier.set_attr("aria-selected", "false"));
        self.input
            .put_attr("aria-activedescendant", option.map(Element::id).as_deref());
        if let Some(option) = option {
            option.set_attr("aria-selected", "true");
            option.reveal();
        }
    }
}

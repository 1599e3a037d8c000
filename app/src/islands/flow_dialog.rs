//! Sends a flow's form in place and follows its run, in a dialog or on the flow's own page. The
//! server draws both; see `flows/pages.rs`.

use std::time::Duration;

use leptos::{html::Dialog, mount::mount_to, prelude::*};
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    Element, Event, HtmlDialogElement, HtmlElement, KeyboardEvent, MouseEvent, Url, js_sys::WeakMap,
};

use super::{
    CallError,
    dom::{Dom, fields_of, find, is_modified, js_value_of, on, parse, target},
    json::Json,
    task::{sleep, spawn},
};

const PANEL: &str = "[data-flow-panel]";
const OPENER: &str = "a[data-flow][aria-expanded]";
const RUNNING: &str = "[data-flow-panel] > [data-run] > * > .db-run-running";
const FIRST_PAUSE_MS: u64 = 1_000;
const LONGEST_PAUSE_MS: u64 = 10_000;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum PanelRequest {
    /// `query` is that of the form's own page, and may fill it in.
    Form {
        flow: String,
        query: String,
    },
    /// `body` is the form as it would be posted without script.
    Start {
        flow: String,
        body: String,
    },
    Run {
        id: String,
    },
}

/// `ticket` leads to the templates of the button that was clicked.
#[server(prefix = "/islands", endpoint = "draw-panel", input = Json, output = Json)]
pub async fn draw_panel(request: PanelRequest, ticket: String) -> Result<String, CallError> {
    super::Service::call((request, ticket)).await
}

/// Apart from [`draw_panel`] so that it does not count as using the session.
#[server(prefix = "/islands", endpoint = "follow-run", input = Json, output = Json)]
pub async fn follow_run(id: String, ticket: String) -> Result<String, CallError> {
    super::Service::call((PanelRequest::Run { id }, ticket)).await
}

#[island]
pub fn FlowDialogs() -> impl IntoView {
    if cfg!(feature = "hydrate") {
        // Closing a dialog loses neither what was typed nor the run that it follows.
        let dialogs = WeakMap::new();
        on("click", move |event| _ = on_click(&event, &dialogs));
        on("submit", |event: Event| {
            if let Some((runner, form)) =
                Runner::around(&event).zip(target(&event, ".db-flow-form"))
            {
                event.prevent_default();
                spawn(runner.submit(form));
            }
        });
        on("keydown", |event: KeyboardEvent| {
            // The key that opened the form must not also run it.
            let is_held = event.repeat() && event.key() == "Enter";
            if is_held && Runner::around(&event).is_some() && target(&event, "textarea").is_none() {
                event.prevent_default();
            }
        });
        if let Some(root) = find("main [data-flow-panel]").and_then(|panel| panel.parent_element())
        {
            spawn(async { Runner { root, opener: None }.follow().await });
        }
    }
}

fn on_click(click: &MouseEvent, dialogs: &WeakMap) -> Option<()> {
    let link =
        target(click, "a[data-flow], dialog a[data-again]").filter(|_| !is_modified(click))?;
    click.prevent_default();
    if link.is("[data-again]") {
        let runner = Runner::around(click)?;
        spawn(runner.show_form(link));
        return Some(());
    }
    if find("dialog.db-flow-dialog[open]").is_some() {
        return None;
    }
    let earlier = dialogs.get(&link).dyn_into::<Element>().ok();
    let root = match earlier.filter(|dialog| dialog.holds("form") || dialog.holds(RUNNING)) {
        Some(dialog) => dialog,
        None => {
            let (root, opener) = (new_dialog(link.clone())?, Some(link.clone()));
            dialogs.set(&link, &root);
            spawn(
                Runner {
                    root: root.clone(),
                    opener,
                }
                .show_form(link.clone()),
            );
            root
        }
    };
    // At the end of the page, no template's styles reach it and no refresh replaces it.
    document().body()?.add(&root);
    link.set_attr("aria-expanded", "true");
    root.cast::<HtmlDialogElement>().show_modal().ok()?;
    // Browsers refuse `autofocus` inside a host's frame.
    root.find("h2").map(|heading| heading.take_focus())
}

fn new_dialog(opener: Element) -> Option<Element> {
    let dialog = NodeRef::<Dialog>::new();
    let close = move |_| _ = dialog.get_untracked().map(|dialog| dialog.close());
    let on_closed = move |_: Event| {
        if let Some(dialog) = dialog.get_untracked().filter(|dialog| !dialog.open()) {
            opener.put_attr("aria-expanded", None);
            dialog.remove();
        }
    };
    let view = move || {
        view! {
            <dialog node_ref=dialog class="db-flow db-flow-dialog" aria-label="Flow" on:close=on_closed>
                <header>
                    <h2 tabindex="-1">"Loading…"</h2>
                    <button class="db-button db-square" type="button" aria-label="Close" on:click=close>
                        <span class="db-icon db-icon-close"></span>
                    </button>
                </header>
                <div data-flow-panel=""></div>
                <p class="db-visually-hidden" role="status"></p>
            </dialog>
        }
    };
    mount_to(document().body()?, view).forget();
    Some(dialog.get_untracked()?.into())
}

struct Runner {
    /// Holds the panel and a live region.
    root: Element,
    /// The button, if this is a dialog.
    opener: Option<Element>,
}

impl Runner {
    fn around(event: &Event) -> Option<Self> {
        let root = target(event, PANEL)?.parent_element()?;
        let opener = find(OPENER).filter(|_| root.is("dialog"));
        Some(Self { root, opener })
    }

    fn ticket(&self) -> String {
        self.opener
            .as_ref()
            .and_then(|opener| opener.attribute("data-flow-ticket"))
            .unwrap_or_default()
    }

    fn run(&self) -> Option<Element> {
        self.root.find("[data-flow-panel] > [data-run]")
    }

    async fn show_form(self, link: Element) -> Option<()> {
        let flow = self.opener.as_ref()?.attribute("data-flow")?;
        let address =
            Url::new_with_base(&link.attribute("href")?, &location().href().ok()?).ok()?;
        let query = address.search().trim_start_matches('?').to_owned();
        self.show(draw_panel(PanelRequest::Form { flow, query }, self.ticket()).await)
    }

    async fn submit(self, form: Element) -> Option<()> {
        let button = form
            .find("[type=submit]")
            .filter(|_| !form.is("[aria-busy]"))?;
        let request = PanelRequest::Start {
            flow: form.attribute("data-starts")?,
            body: fields_of(&form, None)?.to_string().into(),
        };
        let set_busy = |is_busy: bool, label: &str| {
            form.set_busy(is_busy);
            button.put_attr("aria-disabled", is_busy.then_some("true"));
            button.set_text(label);
        };
        let label = button.text();
        set_busy(true, "Starting…");
        self.announce("Starting");
        let panel = draw_panel(request, self.ticket()).await;
        set_busy(false, &label);
        self.show(panel)?;
        let address = self.run()?.attribute("data-run")?;
        if self.opener.is_none() {
            _ = window()
                .history()
                .ok()?
                .replace_state_with_url(&JsValue::NULL, "", Some(&address));
        }
        self.fire("flowStarted");
        self.report()?;
        self.follow().await
    }

    async fn follow(&self) -> Option<()> {
        let mut pause = FIRST_PAUSE_MS;
        while self.root.holds(RUNNING) {
            sleep(Duration::from_millis(pause)).await;
            pause = (pause * 13 / 10).min(LONGEST_PAUSE_MS);
            match follow_run(self.run()?.attribute("data-run-id")?, self.ticket()).await {
                Ok(panel) if parse(&panel).find(RUNNING).is_some() => {}
                Err(error) if !error.is_lasting() => {}
                outcome => return self.show(outcome).and_then(|()| self.report()),
            }
        }
        Some(())
    }

    fn report(&self) -> Option<()> {
        let report = self.run()?.find(".db-run-report")?;
        self.announce(&report.cast::<HtmlElement>().inner_text());
        match report.first_element_child()? {
            state if state.is(".db-run-running") => {}
            state if state.is(".db-run-completed") => _ = self.fire("flowCompleted"),
            _ => _ = self.fire("flowFailed"),
        }
        Some(())
    }

    /// `None` if there is no new panel, in which case the old one says why.
    fn show(&self, answer: Result<String, CallError>) -> Option<()> {
        let old = self.root.find(PANEL)?;
        self.announce("");
        let panel = answer.inspect_err(|error| _ = complain(&old, error)).ok()?;
        let (panel, had_focus) = (parse(&panel).find(PANEL)?, old.has_focus_within());
        old.replace_with_with_node_1(&panel).ok()?;
        if let Some(title) = panel
            .attribute("data-flow-panel")
            .filter(|_| self.opener.is_some())
        {
            self.root.set_attr("aria-label", &title);
            self.root.find("h2")?.set_text(&title);
        }
        panel.set_attr("tabindex", "-1");
        panel
            .find("form [aria-invalid]")
            .or(had_focus.then_some(panel))
            .inspect(|first| first.take_focus());
        Some(())
    }

    fn announce(&self, text: &str) {
        self.root
            .find(":scope > [role=status]")
            .inspect(|status| status.set_text(text));
    }

    fn fire(&self, name: &str) -> Option<()> {
        let detail = js_value_of(self.run()?.attribute("data-detail").as_deref());
        self.opener
            .as_ref()?
            .nearest("day-flow")
            .map(|flow| flow.fire(name, &detail, true))
    }
}

fn complain(panel: &Element, error: &CallError) -> Option<()> {
    panel
        .find(":scope > [role=alert]")
        .inspect(|earlier| earlier.remove());
    let alert = parse(r#"<p class="db-flow-problem" role="alert"></p>"#).first_child()?;
    alert.set_text(error.message("Dayboard did not answer. Try again; a form never runs twice."));
    panel.add(&alert);
    alert.reveal();
    Some(())
}

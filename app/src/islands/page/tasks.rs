//! Shows another list in a task component, and fires the component's events after a change.

use leptos::prelude::*;
use web_sys::{Element, Event, HtmlFormElement};

use super::Toasts;
use crate::islands::{
    CallError,
    component::{TICKET, if_still_wanted, tell_reloaded},
    dom::{Dom, fields_of, js_value_of, on, parse, target},
    json::Json,
    patch::Range,
    task::spawn,
};

const COMPONENTS: &str = "mgt-todo, mgt-planner, mgt-tasks";

#[server(prefix = "/islands", endpoint = "choose-tasks", input = Json, output = Json)]
pub async fn choose_tasks(
    ticket: String,
    list: Option<String>,
    bucket: Option<String>,
) -> Result<String, CallError> {
    let (cx, ticket) = crate::islands::CardContext::open(&ticket)?;
    let content = crate::pages::chosen_tasks(&cx, &ticket, list.as_deref(), bucket.as_deref());
    Ok(Box::pin(content)
        .await
        .ok_or_else(CallError::stale)?
        .into_string())
}

pub fn listen(toasts: Toasts) {
    on("change", move |event: Event| {
        if let Some(header) = target(&event, ".db-tasks-header") {
            spawn(choose(header, toasts));
        }
    });
}

async fn choose(header: Element, toasts: Toasts) -> Option<()> {
    let (component, form) = (
        header.nearest(COMPONENTS)?,
        header.cast::<HtmlFormElement>(),
    );
    let Some(ticket) = component
        .find(TICKET)
        .and_then(|mark| mark.attribute("data-ticket"))
    else {
        return form.request_submit().ok();
    };
    let fields = fields_of(&header, None)?;
    let request = choose_tasks(ticket, fields.get("list"), fields.get("bucket"));
    match if_still_wanted(&component, request).await? {
        Ok(content) => {
            Range::whole(&component).patch(&parse(&content));
            tell_reloaded(&component);
        }
        Err(error) => toasts.complain(
            &error,
            "Could not show those tasks. Check your connection and try again.",
        ),
    }
    // The header names what is shown, which is where a new task would go.
    form.reset();
    Some(())
}

pub fn tell_of_change(form: &Element, task: Option<&str>) {
    if let Some((name, component)) = form
        .attribute("data-task-event")
        .zip(form.nearest(COMPONENTS))
    {
        component.fire(&name, &js_value_of(task), false);
    }
}

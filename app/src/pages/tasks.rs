//! The viewer's To Do and Planner tasks, as a page and as a home card.

use futures::future::join;
use leptos::prelude::*;

use crate::{
    Cx, Feature, Html,
    components::{
        role,
        tasks::{self, planner, todo},
    },
    markup::{Attributes, Ticket},
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, Skeleton},
};

#[component]
pub fn TasksPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let params = &request.params;
    let services = [
        ("todo", "To Do", &todo::DECLARATION),
        ("planner", "Planner", &planner::DECLARATION),
    ];
    let cards = services.map(|(service, title, declaration)| {
        let attributes = match params.text("service") == Some(service) {
            true => tasks::with_choice(
                Attributes::default(),
                params.text("list"),
                params.text("bucket"),
            ),
            false => Attributes::default(),
        };
        let load = move |cx: Cx| tasks::from_markup(cx.child(declaration, role::NONE), attributes);
        view! {
            <section class="db-card" aria-label=title>
                <div class="db-card-title">
                    <h2>{title}</h2>
                </div>
                <Card fallback=|| view! { <Skeleton rows=5 /> } load=load />
            </section>
        }
    });
    let content = view! {
        <div class="db-page">
            <div class="db-page-title">
                <h1>"Tasks"</h1>
            </div>
            <div class="db-tasks-page">{cards}</div>
        </div>
    };
    Ok(view! { <Page title="Tasks">{content}</Page> })
}

/// A task component's content, with the list that the viewer has chosen in it.
pub async fn chosen_tasks(
    cx: &Cx,
    ticket: &[u8],
    list: Option<&str>,
    bucket: Option<&str>,
) -> Option<Html> {
    let (cx, attributes) = Ticket::redeem(cx, ticket)?;
    match is_for_tasks(&cx) {
        true => Some(again(&cx, tasks::with_choice(attributes, list, bucket)).await),
        false => None,
    }
}

pub(super) fn is_for_tasks(cx: &Cx) -> bool {
    cx.place
        .component()
        .is_some_and(|component| tasks::is_tag(component.tag))
}

pub(super) async fn again(cx: &Cx, attributes: Attributes) -> Html {
    cx.card_alone(async |cx| tasks::content(&cx, attributes).await)
        .await
}

pub(super) async fn card(cx: Cx) -> Html {
    if !cx.has(Feature::Tasks) {
        return ui::feature_off(Feature::Tasks);
    }
    let attributes = Attributes::default().with("hide-header", true.into());
    let show =
        |declaration| tasks::from_markup(cx.child(declaration, role::NONE), attributes.clone());
    let (to_do, assigned) = join(show(&todo::DECLARATION), show(&planner::DECLARATION)).await;
    html! { {to_do} <h3 class="db-tasks-heading">"Assigned to you in Planner"</h3> {assigned} }
}

//! The card's `additional-details` and `section` parts, which have no built-in view.

use dayboard_expression::Value;
use dayboard_graph::{
    Json,
    model::{Person, Resource},
};
use futures::future::join4;
use serde_json::json;

use super::{
    about,
    sections::{MAIL_IN_FULL_CARD, section},
};
use crate::{
    Cx, Html,
    components::person::variables::{Image, person_and_image},
    components::search::results::PATH,
    html::together,
    markup::json_of_all,
};

const MOST_SECTIONS: usize = 12;

pub(super) async fn additional_details(
    cx: &Cx,
    person: &Resource<Person>,
    image: Image<'_>,
) -> Html {
    let Some(part) = cx.part("additional-details") else {
        return Html::default();
    };
    let state = async {
        match part.template().may_read("state") {
            true => Box::pin(state(cx, person, part.template().confinement().is_some())).await,
            false => Value::Null,
        }
    };
    let ([person, image], state) =
        futures::future::join(person_and_image(cx, &part, person, image), state).await;
    let content = part.render([person, image, ("state", state)]).await;
    html! { <div class="db-card-section db-card-custom">{content}</div> }
}

pub(super) async fn custom_sections(cx: &Cx, person: &Resource<Person>, image: Image<'_>) -> Html {
    let parts = cx.titled_parts("section", MOST_SECTIONS);
    together(parts.into_iter().map(|(title, part)| async move {
        let variables = person_and_image(cx, &part, person, image).await;
        match part.render_unless_blank(variables).await {
            content if content.is_empty() => content,
            content => section(
                &title,
                html! { <div class="db-card-custom">{content}</div> },
            ),
        }
    }))
    .await
}

/// What the other sections show. Whatever could not be loaded is null.
async fn state(cx: &Cx, person: &Resource<Person>, is_saved: bool) -> Value {
    let id = person.directory_id();
    let may_read = |path: &str| !is_saved || cx.viewer.saved.allowed_paths.allows(path);
    let files = async {
        let is_shown = about::shows_files(cx, person) && may_read(PATH);
        let hits = cx.graph.files_by(is_shown.then_some(person)?).await.ok()?;
        let hits = hits.iter().take(about::FILES_IN_FULL_CARD);
        Some(hits.map(|hit| hit.resource.clone()).collect::<Vec<_>>())
    };
    let profile = async {
        let id = id.filter(|id| may_read(&format!("/users/{id}/profile")))?;
        cx.graph.profile(id).await.ok()
    };
    let basics = join4(
        async { cx.graph.managers(id?).await.ok() },
        async { cx.graph.direct_reports(id?).await.ok() },
        async { cx.graph.relevant_people(id?).await.ok() },
        async {
            cx.graph
                .messages_from(person.email()?, MAIL_IN_FULL_CARD)
                .await
                .ok()
        },
    );
    let ((managers, reports, people, messages), files, profile) =
        futures::future::join3(basics, files, profile).await;
    let mut with_manager = person.json().to_tree();
    if let Some(manager) = managers.iter().flatten().next() {
        with_manager["manager"] = manager.json().to_tree();
    }
    cx.value(&Json::of(&json!({ "person": with_manager, "directReports": list(cx, reports), "people": list(cx, people), "messages": list(cx, messages), "files": files, "profile": profile })))
}

fn list<T>(cx: &Cx, items: Option<Vec<Resource<T>>>) -> serde_json::Value {
    items.as_deref().map(|items| json_of_all(cx, items)).into()
}

//! What the studio shows beside its editor: real components on the viewer's own data, rendered as
//! pages render them, with an explanation of each part.

use std::sync::Arc;

use dayboard_graph::Window;
use dayboard_template::{CompileOptions, Source};

use crate::{
    Cx, Html,
    components::person_card::{self, CardProps, Layout},
    html::maybe,
    markup::{Attributes, Trace, render_pieces},
    pages::site::saved_card,
    ui::{self, IconName},
};

/// Key and label.
pub const SCENES: &[(&str, &str)] = &[
    ("agenda", "Agenda"),
    ("mail", "Mail"),
    ("people", "People"),
    ("person", "Profile"),
    ("members", "Group members"),
    ("card", "This file as a card"),
];

pub async fn preview(cx: &Cx, scene: &str) -> Html {
    cx.graph.drive(render(cx, scene)).await
}

pub(crate) async fn render(cx: &Cx, scene: &str) -> Html {
    let trace = Arc::new(Trace::default());
    let mut cx = cx.on_page(None);
    cx.trace = Some(trace.clone());
    let content = cx.card(async |cx| content(cx, scene).await).await;
    let opened = match trace.first_person_in(&content) {
        Some((place, person)) => {
            cx.place = place;
            let props = CardProps {
                key: person.key().map(str::to_owned),
                at_hand: Some(person),
                image: None,
                presence: None,
                layout: Layout::Flyout,
            };
            let card = cx
                .card(async |cx| person_card::flyout(cx, props, &Attributes::default()).await)
                .await;
            Some(
                html! { <div class="db-card db-preview-person" role="group" aria-label="The first person's card">{card}</div> },
            )
        }
        None => None,
    };
    html! {
        <div class="db-preview-scene">
            <div class="db-card db-preview-content">{content}</div>
            {maybe(opened)}
        </div>
        <template data-explanations=trace.to_json()></template>
    }
}

async fn content(cx: Cx, scene: &str) -> Html {
    let markup = match scene {
        "card" => return draft_as_card(cx).await,
        "mail" => r#"<day-mail show-max="5"></day-mail>"#.to_owned(),
        "people" => r#"<div class="db-preview-people">
              <mgt-person person-query="me" view="threelines" person-card="hover" show-presence></mgt-person>
              <mgt-people show-max="6" show-presence></mgt-people>
            </div>"#
            .to_owned(),
        "person" => r#"<mgt-person-card person-query="me" is-expanded></mgt-person-card>"#.to_owned(),
        "members" => {
            let groups = cx.graph.my_groups(Window::first(1)).await.map(|page| page.items).unwrap_or_default();
            let id = groups.first().and_then(|group| group.id.as_deref()).filter(|id| dayboard_graph::is_object_id(id));
            format!(r#"<day-group-members group-id="{}" show-max="8"></day-group-members>"#, id.unwrap_or_default())
        }
        _ => r#"<mgt-agenda date="today" days="7" show-max="6" group-by-day></mgt-agenda>"#.to_owned(),
    };
    let document = crate::compile(
        Source {
            name: "preview".into(),
            text: markup,
        },
        &CompileOptions::default(),
    )
    .document;
    let pieces = cx
        .within_limits(document.expand(&cx.env_without_waiting()))
        .unwrap_or_default();
    render_pieces(&cx, pieces).await
}

async fn draft_as_card(cx: Cx) -> Html {
    let saved = &cx.viewer.saved;
    let draft = saved
        .files
        .iter()
        .find(|file| saved.draft == Some(format!("{}/{}", file.layer, file.name)));
    match draft.filter(|file| file.document.is_card()) {
        Some(file) => saved_card(cx.clone(), file.document.clone()).await,
        None => html! {
            <ui::EmptyState icon=IconName::Document title="This file is not a card"
                hint="Content outside its templates would make it one, for the home page." />
        },
    }
}

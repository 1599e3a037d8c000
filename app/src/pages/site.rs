//! Pages from the site folder.

use std::sync::Arc;

use dayboard_template::{Document, Instance, Layers, Piece, Place};
use futures::FutureExt;
use leptos::prelude::*;

use crate::{
    Cx, Html,
    components::get,
    html::together,
    markup::{Ticket, confined, guard, guarded, render_pieces},
    shell::{Card, Page, PageError, PageRequest},
    site::HOME,
    ui::{self, Skeleton},
};

#[component]
pub fn SiteFolderPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    site_page(&request.cx, &request.path_parameter("name")?.to_lowercase())
}

pub(super) fn site_page(cx: &Cx, name: &str) -> Result<AnyView, PageError> {
    let document = &cx.site.pages.get(name).ok_or(PageError::NotFound)?.document;
    let cx = cx.on_page(Some(name));
    let pieces = pieces_of(&cx, document)
        .into_iter()
        .map(|piece| match piece {
            Piece::Markup(markup) => Html::trusted(markup).into_any(),
            Piece::Component(instance) => {
                let (open, close) = guard(instance.needs_guard);
                let instance: Arc<Instance> = instance.into();
                let (waiting, awaited) = (cx.clone(), instance.clone());
                let fallback = move || {
                    waiting
                        .card_at_once(|cx| placeholder(cx, &awaited))
                        .into_any()
                };
                let load = move |cx: Cx| cx.instance(&instance);
                view! {
                    {open}
                    <Card cx=cx.clone() fallback=fallback load=load />
                    {close}
                }
                .into_any()
            }
        });
    let content = pieces.collect_view();
    let title = document
        .title()
        .unwrap_or(if name == HOME { "Home" } else { name })
        .to_owned();
    let content = view! { <div class="db-site-page db-authored">{content}</div> };
    Ok(view! {
        <Page title=title cx=cx>
            {content}
        </Page>
    }
    .into_any())
}

/// A page's content with no shell, for `dayboard render`.
pub async fn render_alone(cx: &Cx, document: &Arc<Document>) -> String {
    let mut cx = cx.clone();
    cx.place = Place::new(Layers {
        page: Some(document.clone()),
        ..cx.layers()
    });
    let cx = &cx;
    let pieces = pieces_of(cx, document).into_iter().map(|piece| async move {
        match piece {
            Piece::Markup(markup) => Html::trusted(markup),
            Piece::Component(instance) => guarded(
                instance.needs_guard,
                cx.card(|cx| cx.instance(&instance)).await,
            ),
        }
    });
    cx.graph.drive(together(pieces)).await.into_string()
}

/// A saved file's own content, for a card.
pub(crate) async fn saved_card(cx: Cx, document: Arc<Document>) -> Html {
    let content = render_pieces(&cx, pieces_of(&cx, &document)).await;
    let class = format!("db-authored {}", document.confinement().unwrap_or_default());
    html! { <div class="db-saved-card">{confined(html! { <div class=class>{content}</div> })}</div> }
}

/// The new content of a polling `mgt-get`. `None` if its page has been edited since.
pub async fn poll(cx: &Cx, ticket: &[u8]) -> Option<Html> {
    let (cx, attributes) = Ticket::redeem(cx, ticket)?;
    if cx.place.component()?.tag == crate::components::file_list::DECLARATION.tag {
        return Some(
            crate::components::file_list::again(&cx, attributes)
                .boxed()
                .await,
        );
    }
    if super::tasks::is_for_tasks(&cx) {
        return Some(super::tasks::again(&cx, attributes).boxed().await);
    }
    cx.place
        .component()
        .filter(|component| component.tag == get::DECLARATION.tag)?;
    Some(
        cx.card_alone(async |cx| get::content(&cx, attributes, true).await)
            .await,
    )
}

fn pieces_of(cx: &Cx, document: &Document) -> Vec<Piece> {
    // Templates need the viewer's zone. Asking now saves them a round trip of their own.
    let _ = cx.formats().now_or_never();
    let failure = match (
        document.problem(),
        document.expand(&cx.env_without_waiting()),
    ) {
        (None, Ok(pieces)) => return pieces,
        (Some(problem), _) => ui::broken_template(problem),
        (_, Err(limit)) => ui::stopped(&limit.to_string()),
    };
    vec![Piece::Markup(failure.into_string())]
}

fn placeholder(cx: &Cx, instance: &Instance) -> Html {
    let inside = cx.for_instance(instance);
    match instance
        .declaration
        .part("loading")
        .and_then(|_| inside.part("loading"))
    {
        Some(part) => part.render_at_once(),
        // These sit in a line of text, where a block of bones would push everything down.
        None if matches!(
            instance.declaration.short_name(),
            "person" | "people" | "login"
        ) =>
        {
            Html::default()
        }
        None => html! { <Skeleton rows=3 /> },
    }
}

use leptos::prelude::*;

use super::{Icon, IconName};

/// Stands in for a list that is loading.
#[component]
pub(crate) fn Skeleton(rows: usize) -> impl IntoView {
    let rows = (0..rows).map(|_| html! { <div class="db-skeleton-row"></div> });
    view! {
        <div class="db-skeleton">
            <span class="db-visually-hidden">"Loading"</span>
            {crate::Html::from_iter(rows)}
        </div>
    }
}

#[component]
pub(crate) fn EmptyState(
    icon: IconName,
    #[prop(into)] title: String,
    hint: &'static str,
) -> impl IntoView {
    view! {
        <div class="db-state">
            <Icon name=icon />
            <div>
                <p class="db-state-title">{title}</p>
                <p>{hint}</p>
            </div>
        </div>
    }
}

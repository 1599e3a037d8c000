use leptos::{prelude::*, tachys::html::InertElement};

/// Like `view!`, but renders at once. Components await their data and return finished markup, so
/// no reactive state lives across an `await` on the server.
macro_rules! html {
    ($($view:tt)*) => {{
        use leptos::prelude::*;
        $crate::Html::from_view(view! { $($view)* })
    }};
}

/// Markup that is safe to send as it is.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Html(String);

impl Html {
    pub(crate) fn from_view(view: impl RenderHtml) -> Self {
        Self(view.to_html())
    }

    /// For markup that we wrote ourselves or have sanitised.
    pub(crate) fn trusted(markup: impl Into<String>) -> Self {
        Self(markup.into())
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.0
    }

    /// For where a page chooses between markup and a component.
    pub(crate) fn into_any(self) -> AnyView {
        self.into_render().into_any()
    }

    pub fn into_string(self) -> String {
        self.0
    }
}

impl IntoRender for Html {
    type Output = InertElement;

    fn into_render(self) -> InertElement {
        InertElement::new(self.0)
    }
}

impl FromIterator<Html> for Html {
    fn from_iter<I: IntoIterator<Item = Html>>(pieces: I) -> Self {
        Self(pieces.into_iter().map(|piece| piece.0).collect())
    }
}

/// `None` as nothing.
pub(crate) fn maybe(markup: Option<Html>) -> Html {
    markup.unwrap_or_default()
}

/// Renders all pieces at the same time, so that their Graph calls share batches.
pub(crate) async fn together(pieces: impl IntoIterator<Item = impl Future<Output = Html>>) -> Html {
    futures::future::join_all(pieces)
        .await
        .into_iter()
        .collect()
}

//! The form's text, and the page that hands it back when it could not be taken.

use super::hidden;
use crate::{
    ACCOUNT_FIELD, Html, HtmlDocument, Notice, Params, app::STUDIO_EDITOR, html::maybe,
    shell::bare_page,
};

/// What the editor's form holds.
#[derive(Clone, Default)]
pub struct Text {
    pub name: String,
    pub markup: String,
    /// The version that editing began from. A new file has none.
    pub based_on: Option<u64>,
    pub scene: String,
}

impl Text {
    pub(super) fn version_field(&self) -> Html {
        let version = self.based_on.map(|number| number.to_string());
        html! { <input id="studio-based-on" type="hidden" name="based_on" value=version.unwrap_or_default() /> }
    }

    pub(super) fn markup_field(&self) -> Html {
        html! {
            <textarea id="studio-markup" class="db-code" name="markup" aria-label="Markup" rows="20"
                spellcheck="false" autocapitalize="off" autocomplete="off" inner_html=verbatim(&self.markup)></textarea>
        }
    }
}

/// For a `<textarea>`, whose children Leptos does not escape. Parsers drop one leading newline.
pub(super) fn verbatim(text: &str) -> String {
    format!("\n{}", text.replace('&', "&amp;").replace('<', "&lt;"))
}

/// Answers a post that could not be taken, because of `obstacle` or else because the session has
/// ended. Any other page would lose the text.
pub fn rescue_page(
    document: &HtmlDocument,
    obstacle: Option<&Notice>,
    form: &Params,
    text: &Text,
) -> String {
    let as_posted = |name| hidden(name, form.text(name).unwrap_or_default());
    let (title, advice) = match obstacle {
        Some(notice) => (notice.title.as_str(), notice.explanation.as_str()),
        None => (
            "You are signed out",
            "Sign in in a new tab, then come back to this one and go on.",
        ),
    };
    let explanation = format!("Nothing was saved, but your text is below. {advice}");
    let reference = obstacle.and_then(|notice| notice.detail.clone());
    let sign_in = obstacle.is_none().then(|| {
        html! { <a class="db-button" href="/auth/login?return_to=/studio" target="_blank">"Sign in in a new tab"</a> }
    });
    let content = html! {
        <main class="db-notice db-studio-rescue">
            <h1>{title.to_owned()}</h1>
            <p>{explanation}</p>
            {reference.map(|detail| view! { <p class="db-notice-detail">{detail}</p> })}
            <form method="post" action=STUDIO_EDITOR.path>
                {as_posted("layer")} {as_posted(ACCOUNT_FIELD)} {hidden("name", &text.name)} {hidden("scene", &text.scene)}
                {text.version_field()} {text.markup_field()}
                <div class="db-actions">
                    {maybe(sign_in)}
                    <button class="db-button db-primary" name="intent" value="preview">"Go on editing"</button>
                </div>
            </form>
        </main>
    };
    bare_page(document, title, content)
}

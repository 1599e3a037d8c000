use std::sync::LazyLock;

use crate::{Cx, Html, Theme, VOCABULARY, html::maybe};

const HEAD_SCRIPT: &str = include_str!("../../js/head.js");
const FRAMED_SCRIPT: &str = include_str!("../../js/framed.js");
const HYDRATE_SCRIPT: &str = include_str!("../../js/hydrate.js");

/// What the server tells every page about itself.
#[derive(Clone, Debug)]
pub struct HtmlDocument {
    pub nonce: String,
    /// The versioned path below which static files are served.
    pub assets: &'static str,
    /// Whether this build has its WebAssembly half.
    pub hydrate: bool,
    pub demo: bool,
    pub(super) placement: Placement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    Tab,
    /// The page that a host frames, and that frames ours in turn.
    Shell,
    Frame,
    /// In a frame whose session has ended.
    SignedOutFrame,
}

impl Placement {
    fn name(self) -> Option<&'static str> {
        match self {
            Self::Tab => None,
            Self::Shell => Some("shell"),
            Self::Frame => Some("frame"),
            Self::SignedOutFrame => Some("signed-out-frame"),
        }
    }
}

impl HtmlDocument {
    pub fn new(nonce: String, assets: &'static str, hydrate: bool, demo: bool) -> Self {
        Self {
            nonce,
            assets,
            hydrate,
            demo,
            placement: Placement::Tab,
        }
    }

    /// For a page inside a host's frame, which has no navigation of ours.
    pub fn framed(self, is_signed_out: bool) -> Self {
        let placement = if is_signed_out {
            Placement::SignedOutFrame
        } else {
            Placement::Frame
        };
        Self { placement, ..self }
    }

    pub(super) fn is_framed(&self) -> bool {
        matches!(self.placement, Placement::Frame | Placement::SignedOutFrame)
    }

    /// Everything up to the start of the body's content.
    pub(super) fn opening(&self, title: &str, theme: Theme, more_head: Html) -> String {
        self.head(title, theme, more_head) + "<body>"
    }

    pub(super) fn head(&self, title: &str, theme: Theme, more_head: Html) -> String {
        let placement = self.placement.name();
        let placement = placement.map(|name| format!(r#" data-placement="{name}""#));
        let head = html! {
            <meta charset="utf-8" />
            <meta name="viewport" content="width=device-width, initial-scale=1" />
            <title>{format!("{title} – Dayboard")}</title>
            <link rel="icon" href=format!("{}/logo.svg", self.assets) />
            {self.script(HEAD_SCRIPT)}
            {maybe(self.is_framed().then(|| self.script(FRAMED_SCRIPT)))}
            <link rel="stylesheet" href=format!("{}/dayboard.css", self.assets) />
            {more_head}
        };
        format!(
            r#"<!doctype html><html lang="en" data-theme="{}" data-assets="{}"{}><head>{}</head>"#,
            theme.name(),
            self.assets,
            placement.unwrap_or_default(),
            head.into_string(),
        )
    }

    /// `code` must be our own.
    pub(super) fn script(&self, code: &str) -> Html {
        html! { <script nonce=self.nonce.clone() inner_html=code.to_owned()></script> }
    }

    /// One of the files in `public`.
    pub(super) fn module(&self, file: &str) -> Html {
        html! { <script type="module" src=format!("{}/{file}", self.assets)></script> }
    }

    /// Modules run in order once the page has streamed, and ours goes last, so that the site's
    /// listeners are in place for its first events.
    pub(super) fn site_files(&self, cx: &Cx) -> Html {
        let site = &cx.site;
        let has_markup =
            cx.page.name.is_some() || !site.templates.is_empty() || site.client.is_some();
        let scripts = site
            .scripts_of(cx.page.name.as_deref())
            .map(|script| script.url.clone());
        let scripts: Html = scripts
            .map(|address| html! { <script type="module" src=address></script> })
            .collect();
        let events = maybe(
            has_markup.then(|| html! { {COMPONENT_TAGS.clone()} {self.module("events.js")} }),
        );
        html! { {cx.account_meta()} {site.stylesheet.clone().map(|address| view! { <link rel="stylesheet" href=address /> })} {scripts} {events} }
    }

    pub(super) fn hydration(&self) -> Html {
        maybe(self.hydrate.then(|| self.script(HYDRATE_SCRIPT)))
    }

    pub(super) fn brand(&self, logo: Option<&String>) -> Html {
        html! {
            <div class="db-brand">
                <a href=crate::app::HOME.path>
                    <img src=logo.cloned().unwrap_or_else(|| format!("{}/logo.svg", self.assets)) alt="" width=logo.is_none().then_some("24") height="24" />
                    <span>"Dayboard"</span>
                </a>
                {self.demo_mark()}
            </div>
        }
    }

    pub(super) fn demo_mark(&self) -> Html {
        let mark = || html! { <span class="db-demo-mark">"Demo · fictional data"</span> };
        maybe(self.demo.then(mark))
    }
}

pub(super) const CLOSING: &str = "</body></html>";

/// For `events.js`, as a selector.
static COMPONENT_TAGS: LazyLock<Html> = LazyLock::new(|| {
    let tags: Vec<_> = VOCABULARY.iter().map(|component| component.tag).collect();
    html! { <meta name="dayboard-components" content=tags.join(",") /> }
});

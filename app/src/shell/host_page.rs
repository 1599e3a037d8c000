//! The page that a host frames, and those of its sign-in popup. `public/embed.js` runs them all.

use super::document::{CLOSING, HtmlDocument, Placement};
use crate::{Html, Theme, html::maybe};

/// office.js sets these two to null.
const SAVE_HISTORY: &str =
    "dayboard.history = { pushState: history.pushState, replaceState: history.replaceState };";
const RESTORE_HISTORY: &str = "Object.assign(history, dayboard.history);";

impl HtmlDocument {
    /// `library` is the address of the host's script. `data` becomes the body's `data-` attributes.
    pub fn host_page(&self, library: Option<String>, data: &[(&str, String)]) -> String {
        let library = library.map(|address| {
            html! { {self.script(SAVE_HISTORY)} <script src=address></script> {self.script(RESTORE_HISTORY)} }
        });
        let head = html! { {maybe(library)} {self.module("embed.js")} };
        let attributes: String = data
            .iter()
            .map(|(name, value)| {
                let value = value.replace('&', "&amp;").replace('"', "&quot;");
                format!(r#" data-{name}="{}""#, value.replace('<', "&lt;"))
            })
            .collect();
        let body: Html = html! {
            <div class="db-host-warning" role="status" hidden><p></p> <button class="db-button" type="button"></button></div>
            <main class="db-host-state">
                <img src=format!("{}/logo.svg", self.assets) alt="" width="40" height="40" />
                <div aria-live="polite"><h1>"Dayboard"</h1> <p>"Signing in…"</p></div>
                <noscript>"Dayboard needs JavaScript to sign in here."</noscript>
                <button class="db-button db-primary" type="button" hidden></button>
                <a class="db-host-aside" hidden>"No window? Sign in here instead"</a>
            </main>
        };
        let shell = Self {
            placement: Placement::Shell,
            ..self.clone()
        };
        let head = shell.head("Sign in", Theme::System, head);
        let body = body.into_string();
        format!(r#"{head}<body class="db-host"{attributes}>{body}{CLOSING}"#)
    }
}

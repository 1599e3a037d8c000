//! Ties a page and its forms to the account that they were drawn for. The server's half is
//! `server/src/auth/account_guard.rs`.

use crate::{Cx, Html, HtmlDocument, html::maybe, shell::bare_page};

/// Holds the account's object ID, in a form or in the address that it posts to.
pub const ACCOUNT_FIELD: &str = "drawn_for";
/// In a form that is sent again: the page that first held it.
pub const PAGE_FIELD: &str = "drawn_on";

impl Cx {
    /// Goes inside every form that posts.
    pub(crate) fn account_field(&self) -> Html {
        hidden(ACCOUNT_FIELD, &self.viewer.id)
    }

    /// For `head.js`, which names the account in every `fetch`.
    pub(crate) fn account_meta(&self) -> Html {
        html! { <meta name="dayboard-account" content=self.viewer.id.clone() /> }
    }
}

fn hidden(name: &str, value: &str) -> Html {
    html! { <input type="hidden" name=name.to_owned() value=value.to_owned() /> }
}

/// The answer to a request from a page that was drawn for another account.
pub struct AccountChanged {
    /// Of the person who has the session now.
    pub name: String,
    /// Where the request came from.
    pub page: String,
    pub switch_account: String,
    /// The address and fields of the form that was refused.
    pub form: Option<(String, Vec<(String, String)>)>,
}

impl AccountChanged {
    pub fn explanation(&self) -> String {
        format!(
            "This page was opened for another account, and {} has signed in since. Nothing was \
             changed. Switch back and try again, or start over.",
            self.name
        )
    }

    pub fn page(&self, document: &HtmlDocument) -> String {
        let title = "Another account is signed in";
        let start_over = html! { <a class="db-button" href=self.page.clone()>"Start over"</a> };
        let ways_on = match &self.form {
            Some((address, fields)) => self.form_again(address, fields, start_over),
            None => html! {
                <div class="db-actions">
                    <a class="db-button db-primary" href=self.switch_account.clone()>"Switch account"</a>
                    {start_over}
                </div>
            },
        };
        let main = html! {
            <main class="db-notice"><h1>{title}</h1> <p>{self.explanation()}</p> {ways_on}</main>
        };
        bare_page(document, title, main)
    }

    /// The form still names the first account, so it goes through only once that one is back.
    /// The switch opens a tab, so that this one keeps the fields.
    fn form_again(&self, address: &str, fields: &[(String, String)], start_over: Html) -> Html {
        let fields = || fields.iter().filter(|(name, _)| name != PAGE_FIELD);
        let kept: Html = fields().map(|(name, value)| hidden(name, value)).collect();
        let entered = fields()
            .filter(|(name, value)| !value.is_empty() && name != ACCOUNT_FIELD && name != "key")
            .map(|(name, value)| {
                format!(
                    "{}: {value}",
                    name.trim_start_matches("input.").replace('_', " ")
                )
            });
        let entered = entered.collect::<Vec<_>>().join("\n");
        let entered = (!entered.is_empty()).then(|| html! {
            <details><summary>"What the form held"</summary> <p class="db-notice-detail">{entered}</p></details>
        });
        html! {
            {maybe(entered)}
            <p class="db-quiet">"Switch account in the new tab, then come back and send the form again."</p>
            <form class="db-actions" method="post" action=address.to_owned()>
                {kept} {hidden(PAGE_FIELD, &self.page)}
                <a class="db-button db-primary" href=self.switch_account.clone() target="_blank">"Switch account"</a>
                <button class="db-button">"Send again"</button>
                {start_over}
            </form>
        }
    }
}

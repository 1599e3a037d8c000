//! Who gets in, with which permissions, and how their sessions end.

mod account_change;
mod admission;
mod consent;
mod roles;
mod sessions;
mod step_up;
mod tenants;

use dayboard_sandbox::SettingsPatch;
use url::Url;

use crate::browser::{Browser, Page, parameter};
use crate::harness::TestApp;

/// The address of the page's first link with this text.
#[track_caller]
pub fn link(page: &Page, text: &str) -> String {
    let Some((before, _)) = page.body.split_once(&format!(">{text}</a>")) else {
        panic!("no link {text:?} in {}", page.body);
    };
    let (_, href) = before.rsplit_once("href=\"").unwrap();
    href.split('"').next().unwrap().replace("&amp;", "&")
}

/// Comes back from `authorize` as Entra does after a refusal.
async fn refused(browser: &Browser, authorize: &Url, code: u32) -> Page {
    let state = parameter(authorize, "state");
    let error = format!("error=access_denied&error_description=AADSTS{code}:+No.");
    browser
        .get(&format!("/auth/callback?state={state}&{error}"))
        .await
}

fn set_step_up(app: &TestApp, mode: &str) {
    app.change_sandbox(SettingsPatch {
        step_up: Some(mode.into()),
        ..SettingsPatch::default()
    });
}

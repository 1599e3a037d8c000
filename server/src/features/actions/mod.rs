//! The routes under `/actions`: every change that Dayboard makes in Microsoft 365.

mod action;
mod chat;
mod error;
mod files;
mod mail;
mod meetings;
mod tasks;

use axum::Router;

use self::action::Action;
use crate::features::pages::PageState;

pub fn router() -> Router<PageState> {
    Router::new()
        .merge(chat::router())
        .merge(mail::router())
        .merge(tasks::router())
        .merge(meetings::router())
        .merge(files::router())
}

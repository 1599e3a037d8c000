//! Dayboard's pages, components and islands.
//!
//! With `ssr`, [`app::App`] renders the pages. With `hydrate`, only the islands are compiled.

#![recursion_limit = "256"]

pub mod islands;

#[cfg(feature = "ssr")]
#[macro_use]
mod html;

#[cfg(feature = "ssr")]
mod account;
#[cfg(feature = "ssr")]
mod actions;
#[cfg(feature = "ssr")]
pub mod app;
#[cfg(feature = "ssr")]
mod components;
#[cfg(feature = "ssr")]
mod context;
#[cfg(feature = "ssr")]
pub mod flows;
#[cfg(feature = "ssr")]
mod formats;
#[cfg(feature = "ssr")]
mod links;
#[cfg(feature = "ssr")]
mod mail_address;
#[cfg(feature = "ssr")]
mod markup;
#[cfg(feature = "ssr")]
mod params;
#[cfg(feature = "ssr")]
mod preferences;
#[cfg(feature = "ssr")]
mod preview;
#[cfg(feature = "ssr")]
mod saved;
#[cfg(feature = "ssr")]
mod shell;
#[cfg(feature = "ssr")]
mod site;
#[cfg(feature = "ssr")]
pub mod studio;
#[cfg(feature = "ssr")]
mod ui;
#[cfg(feature = "ssr")]
mod viewer;

#[cfg(feature = "ssr")]
pub use {
    account::{ACCOUNT_FIELD, AccountChanged, PAGE_FIELD},
    actions::{LONGEST_COMMENT, LONGEST_MAIL, LONGEST_SUBJECT},
    app::pages,
    components::VOCABULARY,
    components::picker::{OptionsWanted, picker_options},
    context::{Cx, Deployment, RequestContext},
    dayboard_model::{Feature, Features, Layer},
    dayboard_template::{
        AllowedPaths, AttributeKind, CompileOptions, Compiled, DEFAULT_ALLOWED_PATHS, Diagnostic,
        Document, LARGEST_DOCUMENT, Severity, Source, Variables,
    },
    html::Html,
    mail_address::is_mail_address,
    markup::Seal,
    params::{BadInput, Params},
    preferences::{Preferences, Theme},
    preview::{SCENES, preview},
    saved::{Saved, SavedFile, compile_saved},
    shell::{HtmlDocument, Notice, Order, PageError, PageRequest, PageRoute, notice_page},
    site::{ClientScript, Site, SitePage, compile},
    viewer::Viewer,
};

/// The standard one would add 2 KB to every page.
#[cfg(target_arch = "wasm32")]
#[global_allocator]
static ALLOCATOR: rlsf::SmallGlobalTlsf = rlsf::SmallGlobalTlsf::new();

#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}

//! The app, and the one table of its pages. Routing, navigation and links all come from the table.

use leptos::{prelude::*, tachys::view::iterators::StaticVec};
use leptos_router::{
    NestedRoute,
    components::{FlatRoutes, RouteChildren, Router},
};

use crate::{
    Feature, flows,
    shell::{PageRequest, PageRoute},
    studio,
    ui::IconName,
};

/// The built-in pages, each a component. They are declared here, so that adding one takes this file alone.
#[path = "pages"]
pub mod pages {
    pub(crate) mod agenda;
    pub(crate) mod groups;
    pub(crate) mod home;
    pub(crate) mod mail;
    mod mail_folders;
    pub(crate) mod on_item;
    pub(crate) mod people;
    pub(crate) mod search;
    mod sessions;
    pub(crate) mod settings;
    pub(crate) mod site;
    pub(crate) mod tasks;

    pub use home::{Audience, Customising, Home, Layout, MOST_CARDS};
    pub use people::person_flyout;
    pub use search::search_results;
    pub use sessions::OpenSession;
    pub use site::{poll, render_alone};
    pub use tasks::chosen_tasks;
}

macro_rules! pages {
    ($($name:ident: $path:literal => $page:path $(, $option:ident($($argument:expr),*))*;)*) => {
        $(pub static $name: PageRoute =
            PageRoute::new($path, || Ok($page()?.into_any()))$(.$option($($argument),*))*;)*

        /// The first that fits an address is shown. The navigation has the same order.
        pub static PAGES: &[&PageRoute] = &[$(&$name),*];
    };
}

pages! {
    HOME: "/" => pages::home::HomePage, with_server_data(), listed("Home", IconName::Home);
    CUSTOMISE: "/home/customise" => pages::home::CustomisePage, with_server_data();
    AGENDA: "/agenda" => pages::agenda::AgendaPage, moving_in_place(), listed("Agenda", IconName::Calendar);
    MAIL: "/mail" => pages::mail::MailPage, moving_in_place(), listed("Mail", IconName::Mail);
    PEOPLE: "/people" => pages::people::PeoplePage, moving_in_place(), listed("People", IconName::Person);
    PEOPLE_ON_ITEM: "/people/on-item" => pages::on_item::PeopleOnItemPage;
    PERSON: "/people/{key}" => pages::people::PersonPage;
    GROUPS: "/groups" => pages::groups::GroupsPage, moving_in_place(), listed("Groups", IconName::Group);
    GROUP: "/groups/{id}" => pages::groups::GroupPage, moving_in_place();
    TASKS: "/tasks" => pages::tasks::TasksPage,
        listed("Tasks", IconName::Done), listed_if(|cx| cx.has(Feature::Tasks));
    SEARCH: "/search" => pages::search::SearchPage, moving_in_place();
    FLOWS: "/flows" => flows::FlowsPage, with_server_data(), holding_forms(), moving_in_place(),
        listed("Flows", IconName::Flow), listed_if(|cx| cx.viewer.flows.are_configured());
    ALL_RUNS: "/flows/all" => flows::AllRunsPage, with_server_data(), holding_forms(), moving_in_place();
    FLOW_RUN: "/flows/runs/{id}" => flows::PanelPage, with_server_data(), holding_forms();
    FLOW_FORM: "/flows/{name}/form" => flows::PanelPage, with_server_data(), holding_forms();
    FLOW_START: "/flows/{name}/runs" => flows::PanelPage, with_server_data(), holding_forms();
    SITE_PAGE: "/p/{name}" => pages::site::SiteFolderPage;
    STUDIO: "/studio" => studio::OverviewPage, with_server_data(), holding_forms(),
        listed("Studio", IconName::Studio);
    STUDIO_EDITOR: "/studio/edit" => studio::EditorPage, with_server_data(), holding_forms();
    STUDIO_HISTORY: "/studio/history" => studio::HistoryPage, with_server_data(), holding_forms();
    STUDIO_GROUPS: "/studio/groups" => studio::GroupLayersPage, with_server_data(), holding_forms();
    SETTINGS: "/settings" => pages::settings::SettingsPage, with_server_data(), holding_forms(),
        listed("Settings", IconName::Settings);
}

/// It also runs without a request, when the server lists its routes.
#[component]
pub fn App() -> impl IntoView {
    // Only islands hydrate.
    if let Some(context) = Owner::current_shared_context() {
        context.set_is_hydrating(false);
    }
    let route =
        |&page: &&'static PageRoute| NestedRoute::new(page, move || PageRequest::show(page));
    let routes = move || StaticVec::from(PAGES.iter().map(route).collect::<Vec<_>>());
    view! {
        <Router>
            <FlatRoutes fallback=PageRequest::show_nothing children=RouteChildren::to_children(routes) />
        </Router>
    }
}

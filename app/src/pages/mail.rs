use dayboard_graph::MailQuery;
use futures::future::join;

use super::mail_folders::folders;
use leptos::prelude::*;

use crate::{
    Cx, Feature, Html,
    app::MAIL,
    components::{
        mail::{self, MailProps},
        mail_forms::{FIRST_FIELD, new_mail},
        message::reading_view,
        role,
    },
    links::Link,
    params::Paging,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, Icon, IconName, SearchForm, Skeleton, Tabs},
};

const PAGE_SIZE: usize = 25;

/// Which messages the address asks for.
#[derive(Clone)]
struct Selection {
    folder: Option<String>,
    unread_only: bool,
    search: Option<String>,
    paging: Paging,
    open: Option<String>,
}

impl Selection {
    fn first_page(&self, unread_only: bool) -> Link {
        MAIL.link()
            .with_some("folder", self.folder.as_ref())
            .with_some("q", self.search.as_ref())
            .with_some("unread", unread_only.then_some(1))
    }

    fn this_page(&self) -> Link {
        let number = Some(self.paging.number).filter(|number| *number > 1);
        self.first_page(self.unread_only).with_some("page", number)
    }
}

#[component]
pub fn MailPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (cx, params) = (&request.cx, &request.params);
    let selection = Selection {
        folder: params.owned("folder"),
        unread_only: params.flag("unread"),
        search: params.search()?,
        paging: params.paging(PAGE_SIZE)?,
        open: params.owned("message"),
    };
    let (folder, listed) = (selection.folder.clone(), selection.clone());
    let folders =
        view! { <Card shows=folder.clone().unwrap_or_default() load=|cx| folders(cx, folder) /> };
    let list = view! {
        <Card
            shows=selection.this_page().href()
            fallback=|| view! { <Skeleton rows=10 /> }
            load=|cx| list(cx, listed)
        />
    };
    let may_send = cx.has(Feature::SendMail);
    let is_writing = may_send && params.flag("new");
    let reading = match selection.open.clone() {
        Some(id) => {
            let shows = id.clone();
            let message = async move |cx: Cx| reading_view(&cx, &id).await;
            view! { <Card shows=shows fallback=|| view! { <Skeleton rows=3 /> } load=message /> }
                .into_any()
        }
        None if is_writing => new_mail(cx).into_any(),
        None => html! {
            <ui::EmptyState icon=IconName::Mail title="Pick a message to read"
                hint="Reading it here does not mark it as read." />
        }
        .into_any(),
    };
    let kept = [
        selection.folder.clone().map(|folder| ("folder", folder)),
        selection.unread_only.then(|| ("unread", "1".to_owned())),
    ];
    let filters = [
        ("All", selection.first_page(false), !selection.unread_only),
        ("Unread", selection.first_page(true), selection.unread_only),
    ];
    let to_new_mail = selection.this_page().with("new", 1).href() + "#" + FIRST_FIELD;
    let content = view! {
        <div class=if selection.open.is_some() || is_writing {
            "db-page db-mail db-is-reading"
        } else {
            "db-page db-mail"
        }>
            <div class="db-page-title">
                <h1>"Mail"</h1>
                {may_send
                    .then(|| {
                        view! {
                            <a class="db-button db-new-mail" href=to_new_mail>
                                "New mail"
                            </a>
                        }
                    })}
                <SearchForm
                    page=&MAIL
                    label="Search this folder"
                    text=selection.search.clone()
                    kept=kept.into_iter().flatten().collect()
                />
            </div>
            <nav class="db-mail-folders" aria-label="Folders">
                {folders}
            </nav>
            <section class="db-card db-mail-list" aria-label="Messages">
                <Tabs label="Filter" choices=filters />
                <div class="db-card-body">{list}</div>
            </section>
            <section class="db-card db-mail-reading" aria-label="Reading pane">
                <a class="db-back" href=selection.this_page().href()>
                    <Icon name=IconName::Back />
                    "Back to the list"
                </a>
                {reading}
            </section>
        </div>
    };
    Ok(view! { <Page title="Mail">{content}</Page> })
}

async fn list(cx: Cx, selection: Selection) -> Html {
    let query = MailQuery {
        folder: Some(selection.folder.as_deref().unwrap_or("inbox")),
        unread_only: selection.unread_only,
        search: selection.search.as_deref(),
    };
    let window = selection.paging.window();
    let props = MailProps {
        query,
        window,
        list: selection.this_page(),
        open: selection.open.as_deref(),
    };
    let messages = mail::render(cx.child(&mail::DECLARATION, role::NONE), props).await;
    // The loader already holds this reply.
    let (page, formats) = join(cx.graph.messages(query, window), cx.formats()).await;
    let pager = page.map(|page| {
        html! {
            <ui::Pager formats=formats list=selection.first_page(query.unread_only) paging=selection.paging page=&page />
        }
    });
    html! { {messages} {pager.unwrap_or_default()} }
}

use dayboard_graph::{
    ErrorKind, Membership, is_object_id,
    model::{Group, Resource},
};
use futures::future::{join, join3};
use leptos::prelude::*;

use crate::{
    BadInput, Cx, Html,
    app::{GROUP, GROUPS},
    components::{
        avatar::tile,
        groups::{group_list, kind},
        members, role,
    },
    links::Link,
    params::Paging,
    shell::{Card, Page, PageError, PageRequest},
    ui::{self, IconName, SearchForm, Skeleton, Subject, Tabs},
};

const PAGE_SIZE: usize = 60;

#[component]
pub fn GroupsPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let params = &request.params;
    let (search, paging) = (params.search()?, params.paging(PAGE_SIZE)?);
    let title = search
        .as_ref()
        .map_or("Your groups".into(), |text| format!("Results for “{text}”"));
    let form = view! { <SearchForm page=&GROUPS label="Search all groups" text=search.clone() /> };
    let list = view! { <Card fallback=|| view! { <Skeleton rows=6 /> } load=move |cx| list(cx, search, paging) /> };
    let content = view! {
        <div class="db-page">
            <div class="db-page-title">
                <h1>"Groups"</h1>
                {form}
            </div>
            <section class="db-card db-directory db-groups">
                <div class="db-card-title">
                    <h2>{title}</h2>
                </div>
                {list}
            </section>
        </div>
    };
    Ok(view! { <Page title="Groups">{content}</Page> })
}

async fn list(cx: Cx, search: Option<String>, paging: Paging) -> Html {
    let groups = async {
        match &search {
            Some(text) => cx.graph.search_groups(text, paging.window()).await,
            None => cx.graph.my_groups(paging.window()).await,
        }
    };
    let (page, formats) = match join(groups, cx.formats()).await {
        (Ok(page), formats) => (page, formats),
        (Err(error), _) => return ui::problem(&cx, Subject::GROUPS, &error),
    };
    let list = match search {
        None => own_groups(&cx, &page.items),
        Some(_) if page.items.is_empty() => html! {
            <ui::EmptyState icon=IconName::Search title="No group found"
                hint="Search matches the start of words. Try fewer letters." />
        },
        Some(_) => group_list(&page.items),
    };
    html! { {list} <ui::Pager formats=formats list=GROUPS.link().with_some("q", search) paging=paging page=&page /> }
}

pub(super) fn own_groups(cx: &Cx, groups: &[Resource<Group>]) -> Html {
    if groups.is_empty() {
        html! {
            <ui::EmptyState icon=IconName::Group title="No groups to show" hint="Groups that you join will show here." />
        }
    } else if groups.iter().all(|group| group.display_name.is_none()) {
        // Without the permission Graph still answers 200, with nothing but ids.
        ui::problem(cx, Subject::GROUPS, &ErrorKind::Forbidden.into())
    } else {
        group_list(groups)
    }
}

#[component]
pub fn GroupPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (id, params) = (request.path_parameter("id")?, &request.params);
    if !is_object_id(&id) {
        return Err(BadInput("A group's address ends in its object ID. To find a group by name, search on the Groups page.".into()).into());
    }
    let (nested, paging) = (params.flag("nested"), params.paging(PAGE_SIZE)?);
    let choices = [
        ("Direct members", members_link(&id, false), !nested),
        ("Including nested", members_link(&id, true), nested),
    ];
    let described = id.clone();
    let about = view! { <Card shows=id.clone() fallback=|| view! { <Skeleton rows=1 /> } load=|cx| about(cx, described) /> };
    let members = view! { <Card fallback=|| view! { <Skeleton rows=8 /> } load=move |cx| members(cx, id, nested, paging) /> };
    let content = view! {
        <div class="db-page">
            <div class="db-group-title">{about}</div>
            <section class="db-card db-directory" aria-label="Members">
                <Tabs label="Membership" choices=choices />
                {members}
            </section>
        </div>
    };
    Ok(view! { <Page title="Group">{content}</Page> })
}

fn members_link(id: &str, nested: bool) -> Link {
    GROUP.link_to(id).with_some("nested", nested.then_some(1))
}

async fn about(cx: Cx, id: String) -> Html {
    // The list of members fails for the same reasons, and explains them.
    let Ok(group) = cx.graph.group(&id).await else {
        return html! { <h1>"Group"</h1> };
    };
    let name = group.display_name.clone().unwrap_or_else(|| "Group".into());
    let mail = group.mail.clone().map(
        |address| html! { <a href=Link::item("mailto:", &address).href()>{address.clone()}</a> },
    );
    html! {
        {tile(Some(&name), IconName::Group)}
        <div>
            <h1 data-page-title=name.clone()><bdi>{name.clone()}</bdi></h1>
            <p class="db-quiet db-dotted">
                <span>{kind(&group)}</span>
                {group.description.clone().map(|text| view! { <bdi>{text}</bdi> })}
                {crate::html::maybe(mail)}
            </p>
        </div>
    }
}

async fn members(cx: Cx, id: String, nested: bool, paging: Paging) -> Html {
    let membership = if nested {
        Membership::Nested
    } else {
        Membership::Direct
    };
    let list = members::render(
        cx.child(&members::DECLARATION, role::NONE),
        &id,
        membership,
        paging.window(),
    );
    // The loader makes one call for both.
    let (list, page, formats) = join3(
        list,
        cx.graph.members(&id, membership, paging.window()),
        cx.formats(),
    )
    .await;
    let pager = page.map(|page| {
        html! {
            <ui::Pager formats=formats list=members_link(&id, nested) paging=paging page=&page />
        }
    });
    html! { {list} {pager.unwrap_or_default()} }
}

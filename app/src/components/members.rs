//! `day-group-members`: the people, groups and devices in a group.

use dayboard_graph::{
    Membership, Window,
    model::{Member, MemberKind, Resource},
};
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use serde_json::json;

use super::{
    groups::{self, entry},
    person::{PersonView, person},
    role,
};
use crate::{
    Cx, Html,
    html::together,
    markup::{Attributes, ERROR, LOADING, NO_DATA, json_of_all},
    ui::{self, IconName, Subject},
};

const DEFAULT_SHOWN: usize = 60;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "day-group-members",
    summary: "A group's members by name: people, groups and devices.",
    attributes: &[
        Attribute::new("group-id", Text, "The group's object id"),
        Attribute::new(
            "nested",
            Flag,
            "Includes the members of groups within the group",
        ),
        Attribute::new("show-max", Number, "Default 60"),
    ],
    parts: &[
        Part::new("default", &["members", "total"], "The whole list"),
        Part::new(
            "member",
            &["member"],
            "Each member. `member['@odata.type']` says of what kind",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-person",
        roles: role::MEMBER,
    }],
    passes_roles: false,
    events: &[],
    scopes: &["GroupMember.Read.All", "User.ReadBasic.All"],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let membership = if attributes.flag("nested") {
        Membership::Nested
    } else {
        Membership::Direct
    };
    match attributes.text("group-id") {
        Some(id) => {
            render(
                cx,
                &id,
                membership,
                Window::first(attributes.count("show-max").unwrap_or(DEFAULT_SHOWN)),
            )
            .await
        }
        None => cx.element(cx.part_or("no-data", nobody).await),
    }
}

pub(crate) async fn render(cx: Cx, group_id: &str, membership: Membership, window: Window) -> Html {
    let content = match (
        cx.graph.members(group_id, membership, window).await,
        cx.part("default"),
    ) {
        (Err(error), _) => cx.failure(Subject::GROUPS, &error).await,
        (Ok(page), _) if page.items.is_empty() || !cx.afford(page.items.len() / 2) => {
            cx.part_or("no-data", nobody).await
        }
        (Ok(page), Some(part)) => {
            let members: Vec<_> = page
                .items
                .iter()
                .map(|member| cx.value(member.json()))
                .collect();
            part.render([("members", members.into()), ("total", page.total.into())])
                .await
        }
        (Ok(page), None) => {
            let items = together(page.items.iter().map(|member| item(&cx, member))).await;
            cx.built_in(
                &["default"],
                || json!({ "members": json_of_all(&cx, &page.items), "total": page.total }),
                html! { <ul class="db-entries">{items}</ul> },
            )
        }
    };
    cx.element(content)
}

fn nobody() -> Html {
    html! {
        <ui::EmptyState icon=IconName::Group title="No members to show"
            hint="The group is empty, or its list ends before this page." />
    }
}

async fn item(cx: &Cx, member: &Resource<Member>) -> Html {
    let content = match cx.part("member") {
        Some(part) => part.render([("member", cx.value(member.json()))]).await,
        None => built_in(cx, member).await,
    };
    cx.built_in(
        &["member"],
        || json!({ "member": member.json() }),
        html! { <li>{content}</li> },
    )
}

async fn built_in(cx: &Cx, member: &Resource<Member>) -> Html {
    let name = member.display_name.as_deref();
    match (member.kind(), Resource::from_json(member.json().clone())) {
        (MemberKind::User, Ok(user)) => person(cx, role::MEMBER, user, PersonView::TWO_LINES).await,
        (MemberKind::Contact, _) if name.is_none() => {
            entry(IconName::Person, None, "Contact", None)
        }
        (MemberKind::Contact, Ok(contact)) => {
            person(
                cx,
                role::MEMBER,
                contact,
                PersonView {
                    show_presence: false,
                    ..PersonView::TWO_LINES
                },
            )
            .await
        }
        (MemberKind::Group, _) => entry(
            IconName::Group,
            name,
            "Group",
            groups::page(member.id.as_deref()),
        ),
        (MemberKind::Device, _) => {
            let about = member
                .operating_system
                .as_ref()
                .map_or("Device".into(), |system| format!("Device · {system}"));
            entry(IconName::Device, name, &about, None)
        }
        (MemberKind::Application, _) => entry(IconName::App, name, "Application", None),
        _ => entry(IconName::App, name, "Directory object", None),
    }
}

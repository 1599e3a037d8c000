//! `mgt-people`: a row of small avatars. Also people as a list with names.

use std::collections::HashMap;

use dayboard_expression::Value;
use dayboard_graph::{
    GraphError, Window,
    model::{Person, Resource},
};
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use futures::future::{join, join_all};
use serde_json::json;

use super::{
    person::{
        self, Lines, Opens, PersonProps, PersonView, Source,
        declaration::{PERSON_CARD, SHOW_PRESENCE},
        variables::fields_read_by,
    },
    role::{self, Roles},
};
use crate::{
    Cx, Html,
    html::together,
    markup::{Attributes, ERROR, LOADING, NO_DATA, When},
    ui::Subject,
};

const DEFAULT_SHOWN: usize = 3;
const DEFAULT_COLLEAGUES: usize = 10;
/// How many of the people left out are named in the overflow's tooltip.
pub(crate) const OVERFLOW_NAMES: usize = 15;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-people",
    summary: "A row of avatars, with a count of the rest. The first of `people`, `group-id`, `user-ids`, `people-queries` and `resource` says who; with none, the ten people the viewer works with most.",
    attributes: &[
        Attribute::new("people", Json, "An array, shown as given"),
        Attribute::new("group-id", Text, "A group whose users to show"),
        Attribute::new("user-ids", List, "Object ids, UPNs or `me`"),
        Attribute::new(
            "people-queries",
            List,
            "Names or addresses; the best match for each",
        ),
        Attribute::new("resource", GraphPath, "Any collection of people"),
        Attribute::new(
            "version",
            Choice(&["v1.0", "beta"]),
            "Graph's version for `resource`",
        ),
        Attribute::new(
            "scopes",
            List,
            "Accepted and ignored; the deployment's permissions apply",
        ),
        Attribute::new("show-max", Number, "Default 3"),
        Attribute::new(
            "fallback-details",
            Json,
            "An array. One with a field equal to an id or query stands in when that finds nobody",
        ),
        PERSON_CARD,
        SHOW_PRESENCE,
    ],
    parts: &[
        Part::new(
            "default",
            &["people", "max"],
            "The whole row. `people` is not cut to `max`",
        ),
        Part::new("person", &["person"], "Each person shown"),
        Part::new(
            "overflow",
            &["people", "max", "extra"],
            "The count of those left out",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-person",
        roles: role::NONE,
    }],
    passes_roles: true,
    events: &[("people-rendered", "The row is shown")],
    scopes: &[
        "People.Read",
        "User.ReadBasic.All",
        "GroupMember.Read.All",
        "Presence.Read.All",
    ],
};

pub(crate) struct PeopleProps {
    pub people: Vec<(Resource<Person>, Roles)>,
    /// Those known to follow `people`, but not loaded.
    pub unloaded: usize,
    pub as_given: bool,
    pub show_max: usize,
    pub view: PersonView,
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    in_role(cx, attributes, role::NONE).await
}

pub(crate) async fn in_role(cx: Cx, attributes: Attributes, roles: Roles) -> Html {
    let show_max = attributes.count("show-max").unwrap_or(DEFAULT_SHOWN);
    let (people, unloaded) = match load(&cx, &attributes, show_max).await {
        Ok(loaded) => loaded,
        Err(error) => return cx.element(cx.failure(Subject::DIRECTORY, &error).await),
    };
    let opens = Opens::from_attributes(&attributes, Opens::CardOnHover);
    let props = PeopleProps {
        people: people.into_iter().map(|person| (person, roles)).collect(),
        unloaded,
        as_given: attributes.json("people").is_some(),
        show_max,
        view: PersonView {
            show_presence: attributes.flag("show-presence"),
            opens,
            ..PersonView::IMAGE
        },
    };
    render(cx, props).await
}

async fn load(
    cx: &Cx,
    attributes: &Attributes,
    show_max: usize,
) -> Result<(Vec<Resource<Person>>, usize), GraphError> {
    let people = if let Some(given) = attributes.resources("people") {
        given
    } else if let Some(group) = attributes.text("group-id") {
        let window = if reads_everyone(cx) {
            Window::ALL
        } else {
            Window::first(show_max.saturating_add(OVERFLOW_NAMES))
        };
        let page = cx.graph.users_in_group(&group, window).await?;
        let unloaded = page.total.unwrap_or(0).saturating_sub(page.items.len());
        return Ok((page.items, unloaded));
    } else if let Some(ids) = attributes.list("user-ids") {
        look_up(cx, attributes, ids, Source::Id).await?
    } else if let Some(queries) = attributes.list("people-queries") {
        look_up(cx, attributes, queries, Source::Query).await?
    } else if let Some(resource) = attributes.text("resource") {
        cx.graph
            .items(
                cx.written(&resource, super::get::version(attributes))?,
                Window::ALL,
            )
            .await?
    } else {
        cx.graph
            .relevant_people(&cx.viewer.id)
            .await?
            .into_iter()
            .take(DEFAULT_COLLEAGUES)
            .collect()
    };
    Ok((people, 0))
}

/// Whether a template needs those who are not shown, and not only their number.
pub(crate) fn reads_everyone(cx: &Cx) -> bool {
    ["default", "overflow"].iter().any(|name| {
        cx.part(name)
            .is_some_and(|part| part.template().may_read("people"))
    })
}

/// Fails only if nobody could be shown.
async fn look_up(
    cx: &Cx,
    attributes: &Attributes,
    keys: Vec<String>,
    source: fn(String) -> Source,
) -> Result<Vec<Resource<Person>>, GraphError> {
    if !cx.afford(keys.len()) {
        return Ok(Vec::new());
    }
    let fallbacks = attributes
        .resources::<Person>("fallback-details")
        .unwrap_or_default();
    let mut by_value = HashMap::new();
    for person in fallbacks.iter().rev() {
        let fields = person.json().fields();
        let values = fields
            .iter()
            .filter_map(|(_, value)| value.parse::<String>());
        by_value.extend(values.map(|value| (value, person)));
    }
    let fields: Vec<_> = ["default", "person"]
        .iter()
        .filter_map(|name| cx.part(name))
        .flat_map(|part| fields_read_by(&part))
        .collect();
    let found = join_all(keys.iter().map(|key| source(key.clone()).find(cx, &fields))).await;
    let people: Vec<_> = keys
        .iter()
        .zip(&found)
        .filter_map(|(key, found)| {
            found
                .as_ref()
                .ok()
                .and_then(Option::as_ref)
                .or(by_value.get(key).copied())
                .cloned()
        })
        .collect();
    match found.into_iter().find_map(Result::err) {
        Some(error) if people.is_empty() => Err(error),
        _ => Ok(people),
    }
}

pub(crate) async fn render(cx: Cx, props: PeopleProps) -> Html {
    let everyone = || {
        Value::from(
            props
                .people
                .iter()
                .map(|(person, _)| cx.value(person.json()))
                .collect::<Vec<_>>(),
        )
    };
    let as_json = || {
        props
            .people
            .iter()
            .map(|(person, _)| cx.tree(person.json()))
            .collect::<Vec<_>>()
    };
    let content = if props.people.is_empty() {
        cx.part_or("no-data", Html::default).await
    } else if let Some(part) = cx.part("default") {
        part.render([("people", everyone()), ("max", props.show_max.into())])
            .await
    } else {
        let (shown, rest) = props
            .people
            .split_at(props.show_max.min(props.people.len()));
        let extra = rest.len() + props.unloaded;
        let overflow = async {
            match cx.part("overflow") {
                _ if extra == 0 => Html::default(),
                Some(part) => {
                    let content = part
                        .render([
                            ("people", everyone()),
                            ("max", props.show_max.into()),
                            ("extra", extra.into()),
                        ])
                        .await;
                    html! { <li>{content}</li> }
                }
                None => cx.built_in(
                    &["overflow"],
                    || json!({ "people": as_json(), "max": props.show_max, "extra": extra }),
                    built_in_overflow(rest, extra),
                ),
            }
        };
        let shown = if cx.afford(shown.len() / 2) {
            shown
        } else {
            &[]
        };
        let (shown, overflow) = join(
            together(
                shown
                    .iter()
                    .map(|(person, roles)| item(&cx, &props, person, roles)),
            ),
            overflow,
        )
        .await;
        html! { <ul class="db-facepile">{shown} {overflow}</ul> }
    };
    let shown = cx.fires(When::Shown, "people-rendered", || serde_json::Value::Null);
    cx.built_in(
        &["default"],
        || json!({ "people": as_json(), "max": props.show_max }),
        cx.element(html! { {content} {shown} }),
    )
}

async fn item(cx: &Cx, props: &PeopleProps, someone: &Resource<Person>, roles: Roles) -> Html {
    let source = if props.as_given {
        Source::Given(someone.clone())
    } else {
        Source::AtHand(someone.clone())
    };
    let mut cx = cx.clone();
    cx.roles_to_pass = roles;
    let cx = &cx;
    let content = match cx.part("person") {
        Some(part) => {
            let found = source.find(cx, &fields_read_by(&part)).await.ok().flatten();
            part.render([("person", cx.value(found.as_ref().unwrap_or(someone).json()))])
                .await
        }
        None => {
            let props = PersonProps {
                source,
                view: props.view,
                lines: Lines::as_toolkit(),
                fetch_image: true,
                ..PersonProps::default()
            };
            person::render(cx.child(&person::DECLARATION, roles), props).await
        }
    };
    cx.built_in(
        &["person"],
        || json!({ "person": someone.json() }),
        html! { <li>{content}</li> },
    )
}

fn built_in_overflow(rest: &[(Resource<Person>, Roles)], extra: usize) -> Html {
    let names: Vec<_> = rest
        .iter()
        .filter_map(|(person, _)| person.name())
        .take(OVERFLOW_NAMES)
        .collect();
    html! { <li class="db-overflow" title=names.join(", ") aria-label=format!("{extra} more")>{format!("+{extra}")}</li> }
}

pub(crate) async fn people_list(
    cx: &Cx,
    roles: Roles,
    people: &[Resource<Person>],
    view: PersonView,
) -> Html {
    let items = together(people.iter().map(|someone| async move {
        let someone = person::person(cx, roles, someone.clone(), view).await;
        html! { <li>{someone}</li> }
    }))
    .await;
    html! { <ul class="db-entries">{items}</ul> }
}

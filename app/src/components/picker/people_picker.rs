//! `mgt-people-picker`: people and groups, found as you type and kept as chips.

use std::collections::HashSet;

use dayboard_graph::model::{Group, Person, Resource};
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use futures::future::join;

use super::{
    DISABLED, InForm, LABEL, MOST_CHOSEN, NAME, OptionsWanted, PLACEHOLDER, REQUIRED, VALUES,
    candidates::{self, Found, by_address},
    combobox::{Holds, Offer, combobox, note, results},
};
use crate::{
    Cx, Html,
    components::{
        groups,
        person::{
            self, Opens, PersonProps, PersonView, Source, UNNAMED, declaration::SHOW_PRESENCE,
        },
        role,
    },
    html::together,
    is_mail_address,
    markup::{Attributes, ERROR, LOADING},
    ui::{IconName, Subject},
};

const DEFAULT_SHOWN: usize = 6;
const MOST_SHOWN: usize = 50;

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-people-picker",
    summary: "A picker for up to 200 people and groups. The first of `people`, `user-ids`, `group-id` and `group-ids` says who is offered; with none, those the viewer works with and then the directory. Script can read and assign `selectedPeople`, and call `selectUsersById(ids)` and `selectGroupsById(ids)`. Every picker has `value`, `disabled` and `focus()`.",
    attributes: &[
        Attribute::new("type", Choice(&["any", "person", "group"]), "Default `any`"),
        Attribute::new(
            "user-type",
            Choice(&["any", "user", "contact"]),
            "`user` is in the directory, `contact` outside it. Default `any`",
        ),
        Attribute::new(
            "group-type",
            List,
            "`any` (default), `unified`, `security`, `mailenabledsecurity`, `distribution`",
        ),
        Attribute::new(
            "show-max",
            Number,
            "How many to suggest, up to 50. Default 6",
        ),
        Attribute::new(
            "selection-mode",
            Choice(&["multiple", "single"]),
            "Default `multiple`",
        ),
        Attribute::new("people", Json, "An array to choose from"),
        Attribute::new("user-ids", List, "Users to choose from"),
        Attribute::new("group-id", Text, "A group whose members to choose from"),
        Attribute::new(
            "group-ids",
            List,
            "Groups whose members to choose from. With `type=\"group\"`, the groups themselves",
        ),
        Attribute::new(
            "transitive-search",
            Flag,
            "Includes the members of nested groups",
        ),
        Attribute::new("selected-people", Json, "An array, chosen at first"),
        Attribute::new("default-selected-user-ids", List, "Users chosen at first"),
        Attribute::new("default-selected-group-ids", List, "Groups chosen at first"),
        Attribute::new("user-filters", Text, "An OData `$filter` for users"),
        Attribute::new(
            "people-filters",
            Text,
            "An OData `$filter` for `/me/people`",
        ),
        Attribute::new("group-filters", Text, "An OData `$filter` for groups"),
        Attribute::new(
            "allow-any-email",
            Flag,
            "Also takes any address that is typed, up to 254 bytes. A comma or semicolon ends it",
        ),
        Attribute::new(
            "disable-suggestions",
            Flag,
            "Offers nobody until something is typed",
        ),
        Attribute::new("disable-images", Flag, "Initials in place of photos"),
        Attribute::new(
            "person-card",
            Choice(&["none", "hover", "click"]),
            "What opens a chosen person's card. Default `none`",
        ),
        SHOW_PRESENCE,
        PLACEHOLDER,
        LABEL,
        NAME,
        REQUIRED,
        DISABLED,
    ],
    parts: &[
        Part::new(
            "default",
            &["people"],
            "In place of the picker, with its first suggestions",
        ),
        Part::new("person", &["person"], "Each suggestion"),
        Part::new(
            "selected-person",
            &["person"],
            "Each chip, beside its remove button",
        ),
        LOADING,
        Part::new("no-data", &[], "When nobody matches"),
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-person",
        roles: role::NONE,
    }],
    passes_roles: false,
    events: &[("selectionChanged", "An array of everyone chosen")],
    scopes: &[
        "People.Read",
        "User.ReadBasic.All",
        "GroupMember.Read.All",
        "Presence.Read.All",
    ],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let content = match cx.part("default") {
        Some(part) => match suggested(&cx, &attributes, &OptionsWanted::default()).await {
            Ok(people) => {
                let people: Vec<_> = people.iter().map(|one| cx.value(one.json())).collect();
                part.render([("people", people.into())]).await
            }
            Err(error) => cx.failure(subject(&attributes), &error).await,
        },
        None => field(&cx, &attributes).await,
    };
    cx.element(content)
}

fn subject(attributes: &Attributes) -> Subject {
    let names_groups = attributes.json("group-id").or(attributes.json("group-ids"));
    match names_groups.is_some() || attributes.choice("type") == "group" {
        true => Subject::GROUPS,
        false => Subject::DIRECTORY,
    }
}

async fn field(cx: &Cx, attributes: &Attributes) -> Html {
    let (values, chips) = if InForm::of(attributes).is_some_and(|form| form.is_free_text) {
        let text = attributes.list(VALUES).unwrap_or_default().concat();
        (text, Html::default())
    } else {
        let people = match preselected(cx, attributes).await {
            Ok(people) => people,
            Err(error) => return cx.failure(subject(attributes), &error).await,
        };
        let chips: Vec<_> = people.iter().map(|one| chip(cx, attributes, one)).collect();
        let values: Vec<_> = people.iter().map(value_of).collect();
        (values.join(", "), together(chips).await)
    };
    combobox(
        cx,
        attributes,
        "Search for a name",
        Holds::People { values, chips },
    )
}

async fn preselected(cx: &Cx, attributes: &Attributes) -> Found {
    let list = |name| attributes.list(name).unwrap_or_default();
    let users = list("default-selected-user-ids");
    let groups = list("default-selected-group-ids");
    let mut people = attributes.resources("selected-people").unwrap_or_default();
    people.extend(list(VALUES).iter().filter_map(|value| by_address(value)));
    people.extend(candidates::by_ids(cx, &users, &groups).await?);
    let is_single = attributes.choice("selection-mode") == "single";
    Ok(distinct(
        people,
        &[],
        if is_single { 1 } else { MOST_CHOSEN },
    ))
}

async fn suggested(cx: &Cx, attributes: &Attributes, wanted: &OptionsWanted) -> Found {
    if let Some(select) = &wanted.select {
        let given = select.people.iter();
        let mut people: Vec<_> = given.filter_map(|one| Resource::read(one).ok()).collect();
        people.extend(candidates::by_ids(cx, &select.ids, &select.groups).await?);
        return Ok(distinct(people, &[], MOST_CHOSEN));
    }
    let text = wanted.query.trim();
    let shown = attributes.count("show-max").unwrap_or(DEFAULT_SHOWN);
    let shown = shown.clamp(1, MOST_SHOWN);
    let typed =
        by_address(text).filter(|_| attributes.flag("allow-any-email") && is_mail_address(text));
    let mut found =
        match candidates::search(cx, attributes, text, shown + wanted.chosen.len()).await {
            Err(_) if typed.is_some() => Vec::new(),
            found => found?,
        };
    if let Some(typed) = typed {
        // A whole address means that address, and not a longer one that begins with it.
        found.retain(|one| value_of(one).eq_ignore_ascii_case(text));
        found.push(typed);
    }
    Ok(distinct(found, &wanted.chosen, shown))
}

fn distinct(
    people: Vec<Resource<Person>>,
    without: &[String],
    most: usize,
) -> Vec<Resource<Person>> {
    let mut seen: HashSet<_> = without.iter().map(|value| value.to_lowercase()).collect();
    seen.insert(String::new());
    people
        .into_iter()
        .filter(|one| seen.insert(value_of(one).to_lowercase()))
        .take(most)
        .collect()
}

pub(super) async fn options(cx: &Cx, attributes: &Attributes, wanted: &OptionsWanted) -> Html {
    let is_blank = wanted.select.is_none() && wanted.query.trim().is_empty();
    if is_blank && attributes.flag("disable-suggestions") {
        return results(Html::default(), Html::default());
    }
    let instead = match suggested(cx, attributes, wanted).await {
        Ok(people) if people.is_empty() => cx.part_or("no-data", || note("Nobody found")).await,
        Ok(people) => {
            let options: Vec<_> = people
                .iter()
                .map(|one| option(cx, attributes, one))
                .collect();
            return results(together(options).await, Html::default());
        }
        Err(error) => cx.failure(subject(attributes), &error).await,
    };
    results(Html::default(), instead)
}

fn value_of(someone: &Resource<Person>) -> &str {
    let key = someone
        .user_principal_name
        .as_deref()
        .or(someone.id.as_deref());
    someone
        .email()
        .or(key)
        .or(someone.name())
        .unwrap_or_default()
}

fn choice(someone: &Resource<Person>) -> Offer {
    Offer {
        value: value_of(someone).to_owned(),
        label: someone.name().unwrap_or(UNNAMED).to_owned(),
        detail: someone.json().clone(),
    }
}

async fn option(cx: &Cx, attributes: &Attributes, someone: &Resource<Person>) -> Html {
    // An option may hold nothing that takes a click of its own.
    let view = PersonView {
        opens: Opens::Nothing,
        ..PersonView::TWO_LINES
    };
    let content = shown(cx, attributes, "person", someone, view);
    let (content, chip) = join(content, chip(cx, attributes, someone)).await;
    choice(someone).option(cx, content, Some(chip))
}

async fn chip(cx: &Cx, attributes: &Attributes, someone: &Resource<Person>) -> Html {
    let view = PersonView {
        opens: Opens::from_attributes(attributes, Opens::Nothing),
        ..PersonView::ONE_LINE
    };
    let content = shown(cx, attributes, "selected-person", someone, view).await;
    choice(someone).chip(cx, content)
}

async fn shown(
    cx: &Cx,
    attributes: &Attributes,
    part: &'static str,
    someone: &Resource<Person>,
    view: PersonView,
) -> Html {
    if let Some(part) = cx.part(part) {
        return part.render([("person", cx.value(someone.json()))]).await;
    }
    if someone.json().field("groupTypes").is_some()
        && let Ok(group) = Resource::<Group>::from_json(someone.json().clone())
    {
        return groups::entry(IconName::Group, someone.name(), groups::kind(&group), None);
    }
    let props = PersonProps {
        source: Source::Given(someone.clone()),
        view: PersonView {
            show_presence: attributes.flag("show-presence"),
            ..view
        },
        fetch_image: true,
        initials_only: attributes.flag("disable-images"),
        ..PersonProps::default()
    };
    Box::pin(person::render(
        cx.child(&person::DECLARATION, role::NONE),
        props,
    ))
    .await
}

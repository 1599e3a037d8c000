use dayboard_graph::model::{Group, Resource};

use super::{avatar::tile, person::UNNAMED};
use crate::{Html, app::GROUP, ui::IconName};

pub(crate) fn group_list(groups: &[Resource<Group>]) -> Html {
    let items = groups.iter().map(|group| {
        let about = group.description.as_deref().unwrap_or(kind(group));
        html! { <li>{entry(IconName::Group, group.display_name.as_deref(), about, page(group.id.as_deref()))}</li> }
    });
    html! { <ul class="db-entries">{items.collect::<Html>()}</ul> }
}

pub(crate) fn page(id: Option<&str>) -> Option<String> {
    Some(GROUP.link_to(id?).href())
}

pub(crate) fn kind(group: &Group) -> &'static str {
    match () {
        () if group.group_types.iter().any(|kind| kind == "Unified") => "Microsoft 365 group",
        () if group.security_enabled => "Security group",
        () if group.mail.is_some() => "Distribution list",
        () => "Group",
    }
}

/// A directory object that is not a person, laid out like one.
pub(crate) fn entry(
    symbol: IconName,
    name: Option<&str>,
    about: &str,
    href: Option<String>,
) -> Html {
    let content = html! {
        {tile(name, symbol)}
        <span class="db-person-lines">
            <span class="db-line1"><bdi>{name.unwrap_or(UNNAMED).to_owned()}</bdi></span>
            <span class="db-line2"><bdi>{about.to_owned()}</bdi></span>
        </span>
    };
    match href {
        Some(href) => html! { <a class="db-person" href=href>{content}</a> },
        None => html! { <span class="db-person">{content}</span> },
    }
}

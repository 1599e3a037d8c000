use dayboard_graph::{
    PhotoOf, PhotoSize,
    model::{Person, Presence},
};
use dayboard_html::{is_embedded_picture, is_harmless_reference};
use dayboard_template::is_local_picture;

use super::presence::badge;
use crate::{
    Cx, Html,
    html::maybe,
    links,
    ui::{Icon, IconName},
};

const TINTS: [&str; 8] = ["0", "1", "2", "3", "4", "5", "6", "7"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AvatarSize {
    Small,
    Medium,
    Large,
    Portrait,
}

#[derive(Clone, Copy)]
pub(crate) enum Picture<'a> {
    Photo,
    /// An address from markup.
    Given(&'a str),
    None,
}

/// The photo lies over the initials, so a page never waits to learn whether there is one.
pub(crate) fn avatar(
    cx: &Cx,
    person: &Person,
    size: AvatarSize,
    picture: Picture<'_>,
    presence: Option<&Presence>,
) -> Html {
    let (class, photo_size) = match size {
        AvatarSize::Small => ("db-small", PhotoSize::Small),
        AvatarSize::Medium => ("db-medium", PhotoSize::Small),
        AvatarSize::Large => ("db-large", PhotoSize::Small),
        AvatarSize::Portrait => ("db-portrait", PhotoSize::Large),
    };
    let address = match picture {
        Picture::Photo => person
            .key()
            .map(|key| PhotoOf {
                person: key.to_owned(),
                size: photo_size,
            })
            .filter(|photo| cx.graph.announce_photo(photo))
            .map(|photo| links::photo(&photo)),
        Picture::Given(address) if cx.place.is_confined() => {
            is_local_picture(address).then(|| address.to_owned())
        }
        Picture::Given(address) => (is_harmless_reference(address) || is_embedded_picture(address))
            .then(|| address.to_owned()),
        Picture::None => None,
    };
    let photo = address.map(|address| html! { <img src=address alt="" /> });
    let initials = person.initials();
    let silhouette = initials
        .is_empty()
        .then(|| html! { <Icon name=IconName::Person /> });
    html! {
        <span class={["db-avatar ", class, " db-tint-", tint(person.name())].concat()} data-initials=initials>
            {maybe(silhouette)}
            {maybe(photo)}
            {maybe(presence.map(badge))}
        </span>
    }
}

/// A square for something that is not a person.
pub(crate) fn tile(name: Option<&str>, symbol: IconName) -> Html {
    html! { <span class=format!("db-avatar db-large db-tile db-tint-{}", tint(name))><Icon name=symbol /></span> }
}

/// The same name has the same colour everywhere.
fn tint(name: Option<&str>) -> &'static str {
    let hash = name
        .unwrap_or_default()
        .bytes()
        .fold(0_u32, |hash, byte| hash.wrapping_mul(33) ^ u32::from(byte));
    TINTS[(hash ^ (hash >> 7)) as usize % TINTS.len()]
}

use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};

use super::{Opens, PersonProps, PersonView, Source, lines::Lines};
use crate::{
    Cx, Html,
    components::{avatar::AvatarSize, role},
    markup::{Attributes, ERROR, LOADING, NO_DATA},
};

pub(crate) const PERSON_CARD: Attribute = Attribute::new(
    "person-card",
    Choice(&["none", "hover", "click"]),
    "What opens the card. Default `none` for one person, `hover` for several",
);
pub(crate) const DETAILS: Attribute = Attribute::new(
    "person-details",
    Json,
    "A user, person or contact, shown as given",
);
pub(crate) const USER_ID: Attribute = Attribute::new("user-id", Text, "An object id or UPN");
pub(crate) const QUERY: Attribute =
    Attribute::new("person-query", Text, "`me`, a name or an address");
pub(crate) const IMAGE: Attribute = Attribute::new(
    "person-image",
    Text,
    "A picture's URL, in place of the photo",
);
pub(crate) const PRESENCE: Attribute = Attribute::new(
    "person-presence",
    Json,
    "`availability` and `activity`, in place of Graph's",
);
pub(crate) const SHOW_PRESENCE: Attribute =
    Attribute::new("show-presence", Flag, "Shows a presence badge");
pub(crate) const FETCH_IMAGE: Attribute = Attribute::new(
    "fetch-image",
    Flag,
    "Fills `personImage` for `person-details` too",
);

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-person",
    summary: "A person's photo or initials, with up to four lines of text. The first of `person-details`, `user-id` and `person-query` says who.",
    attributes: &[
        DETAILS,
        USER_ID,
        QUERY,
        Attribute::new("fallback-details", Json, "Shown when nobody is found"),
        Attribute::new(
            "view",
            Choice(&[
                "image",
                "oneline",
                "twolines",
                "threelines",
                "fourlines",
                "avatar",
            ]),
            "How many lines. Default `image`",
        ),
        Attribute::new(
            "line1-property",
            List,
            "The first of these that is not empty. Default `displayName`",
        ),
        Attribute::new("line2-property", List, "Default `jobTitle`"),
        Attribute::new("line3-property", List, "Default `department`"),
        Attribute::new(
            "line4-property",
            List,
            "Default `email`. Any line may name `presenceActivity` or `presenceAvailability`",
        ),
        Attribute::new(
            "avatar-size",
            Choice(&["auto", "small", "large"]),
            "`auto` is large from two lines up",
        ),
        Attribute::new(
            "avatar-type",
            Choice(&["photo", "initials"]),
            "Default `photo`",
        ),
        PERSON_CARD,
        IMAGE,
        PRESENCE,
        SHOW_PRESENCE,
        FETCH_IMAGE,
        Attribute::new("disable-image-fetch", Flag, "Never loads a photo"),
        Attribute::new("vertical-layout", Flag, "Puts the text below the picture"),
        Attribute::new("show-name", Flag, "Older spelling: a line with the name"),
        Attribute::new(
            "show-email",
            Flag,
            "Older spelling: a line with the address",
        ),
        Attribute::new("usage", Text, "Accepted and ignored"),
    ],
    parts: &[
        Part::new(
            "default",
            &["person", "personImage", "personPresence"],
            "The whole person. The card still opens",
        ),
        Part::new("line1", &["person"], "The first line, if the view has one"),
        Part::new("line2", &["person"], "The second"),
        Part::new("line3", &["person"], "The third"),
        Part::new("line4", &["person"], "The fourth"),
        Part::new(
            "person-card",
            &["person", "personImage"],
            "The content of the flyout",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-person-card",
        roles: role::NONE,
    }],
    passes_roles: false,
    events: &[
        ("line1clicked", "A click on that line; the person"),
        ("line2clicked", "The same"),
        ("line3clicked", "The same"),
        ("line4clicked", "The same"),
        ("person-image-rendered", "Shown with a photo"),
        ("person-icon-rendered", "Shown with initials or an icon"),
        ("flyout-content-rendered", "The card has opened"),
    ],
    scopes: &[
        "User.Read",
        "User.ReadBasic.All",
        "People.Read",
        "Presence.Read.All",
    ],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let mut properties = [
        "line1-property",
        "line2-property",
        "line3-property",
        "line4-property",
    ]
    .map(|name| attributes.list(name));
    let older = [("show-name", "displayName"), ("show-email", "email")]
        .into_iter()
        .filter(|(flag, _)| attributes.flag(flag));
    let lines = match attributes.choice("view").as_str() {
        "oneline" => 1,
        "twolines" => 2,
        "threelines" => 3,
        "fourlines" => 4,
        _ => older
            .zip(&mut properties)
            .map(|((_, name), line)| line.get_or_insert(vec![name.to_owned()]))
            .count(),
    };
    let vertical = attributes.flag("vertical-layout");
    let size = match attributes.choice("avatar-size").as_str() {
        "small" => AvatarSize::Small,
        _ if vertical => AvatarSize::Portrait,
        "large" => AvatarSize::Large,
        _ if lines >= 2 => AvatarSize::Large,
        _ => AvatarSize::Small,
    };
    let fallback = attributes.resource("fallback-details");
    // As in the toolkit, but an explicit setting wins.
    if fallback.is_some() || (vertical && lines < 4) {
        properties[1].get_or_insert(vec!["email".into()]);
    }
    let props = PersonProps {
        source: Source::from_attributes(&attributes),
        fallback,
        view: PersonView {
            lines,
            size,
            show_presence: attributes.flag("show-presence"),
            opens: Opens::from_attributes(&attributes, Opens::Nothing),
        },
        lines: Lines::from_markup(properties),
        image: attributes.text("person-image"),
        presence: attributes.resource("person-presence"),
        fetch_image: attributes.flag("fetch-image"),
        initials_only: attributes.flag("disable-image-fetch")
            || attributes.choice("avatar-type") == "initials",
        vertical,
    };
    super::render(cx, props).await
}

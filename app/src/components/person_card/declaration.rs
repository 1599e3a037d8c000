use dayboard_template::{Attribute, AttributeKind::Flag, Child, Declaration, Part};

use super::{CardProps, Layout};
use crate::{
    Cx, Html,
    components::{
        person::{
            Source,
            declaration::{DETAILS, IMAGE, PRESENCE, QUERY, USER_ID},
        },
        role,
    },
    markup::{Attributes, ERROR, LOADING, NO_DATA},
    ui::Subject,
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-person-card",
    summary: "Who someone is, how to reach them, when they are next free, where they sit in the organisation, and their mail, files and profile. A section that is empty or not permitted is left out.",
    attributes: &[
        DETAILS,
        USER_ID,
        QUERY,
        Attribute::new(
            "inherit-details",
            Flag,
            "Shows the person of the nearest `mgt-person` above",
        ),
        Attribute::new(
            "is-expanded",
            Flag,
            "The whole manager chain, all reports, and more of the rest",
        ),
        IMAGE,
        PRESENCE,
        Attribute::new(
            "show-presence",
            Flag,
            "Accepted; the card always shows presence",
        ),
        Attribute::new(
            "fetch-image",
            Flag,
            "Accepted; the card always looks for a photo",
        ),
        Attribute::new(
            "lock-tab-navigation",
            Flag,
            "Accepted; a card in the flyout always keeps the focus",
        ),
    ],
    parts: &[
        Part::new("default", &["person", "personImage"], "The whole card"),
        Part::new(
            "person-details",
            &["person", "personImage"],
            "The header and contact buttons",
        ),
        Part::new(
            "additional-details",
            &["person", "personImage", "state"],
            "A section after the contact details. `state` has `person` with its `manager` chain, `directReports`, `people`, `messages`, `files` and `profile`",
        ),
        Part::new(
            "section",
            &["person", "personImage"],
            "A section of your own, headed by the template's `data-title`. Each title adds one, up to 12",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[
        Child {
            tag: "mgt-file",
            roles: role::NONE,
        },
        Child {
            tag: "mgt-person",
            roles: role::MANAGER,
        },
        Child {
            tag: "mgt-person",
            roles: role::REPORT,
        },
        Child {
            tag: "mgt-person",
            roles: role::NONE,
        },
    ],
    passes_roles: false,
    events: &[
        ("expanded", "Shown with `is-expanded`. It bubbles"),
        ("smallView", "Shown without it. It bubbles"),
    ],
    scopes: &[
        "User.Read.All",
        "People.Read.All",
        "Mail.Read",
        "Presence.Read.All",
        "Calendars.Read",
        "Files.Read.All",
        "Chat.Create",
        "ChatMessage.Send",
    ],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let source = match &cx.nearest_person {
        Some(person) if attributes.flag("inherit-details") => Source::AtHand(person.clone()),
        _ => Source::from_attributes(&attributes),
    };
    let person = match source.find(&cx, &["id"]).await {
        Ok(person) => person,
        Err(error) => return cx.element(cx.failure(Subject::DIRECTORY, &error).await),
    };
    let props = CardProps {
        key: person
            .as_ref()
            .and_then(|person| person.key())
            .map(str::to_owned),
        at_hand: person,
        image: attributes.text("person-image"),
        presence: attributes.resource("person-presence"),
        layout: if attributes.flag("is-expanded") {
            Layout::Expanded
        } else {
            Layout::Compact
        },
    };
    super::render(cx, props).await
}

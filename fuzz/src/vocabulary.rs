//! Stand-ins for the components, with every kind of attribute and of child. The real ones would
//! bring the whole app into the build.

use dayboard_template::{
    Attribute, AttributeKind::*, Child, Declaration, Part, Variables, Vocabulary,
};

pub static VOCABULARY: Vocabulary = &[&AGENDA, &PEOPLE, &PERSON, &CARD, &GET];

const ATTRIBUTES: &[Attribute] = &[
    Attribute::new("date", Date, ""),
    Attribute::new("person-details", Json, ""),
    Attribute::new("person-image", Text, ""),
    Attribute::new("person-query", Text, ""),
    Attribute::new("preferred-timezone", TimeZone, ""),
    Attribute::new("resource", GraphPath, ""),
    Attribute::new("show-max", Number, ""),
    Attribute::new("show-presence", Flag, ""),
    Attribute::new("user-ids", List, ""),
    Attribute::new("view", Choice(&["oneline", "twolines"]), ""),
];

const PARTS: &[Part] = &[
    Part {
        name: "default",
        variables: Variables::FieldsOf(""),
        help: "",
    },
    Part::new("event", &["event"], ""),
    Part::new("section", &["person"], ""),
];

const fn component(tag: &'static str, children: &'static [Child]) -> Declaration {
    Declaration {
        tag,
        summary: "",
        attributes: ATTRIBUTES,
        parts: PARTS,
        children,
        passes_roles: false,
        events: &[],
        scopes: &[],
    }
}

const fn child(tag: &'static str, roles: &'static [&'static str]) -> Child {
    Child { tag, roles }
}

static AGENDA: Declaration = component(
    "mgt-agenda",
    &[
        child("mgt-people", &["attendee"]),
        child("mgt-person", &["organizer"]),
    ],
);
static PEOPLE: Declaration = Declaration {
    passes_roles: true,
    ..component("mgt-people", &[child("mgt-person", &[])])
};
static PERSON: Declaration = component("mgt-person", &[child("mgt-person-card", &[])]);
static CARD: Declaration = component("mgt-person-card", &[child("mgt-person", &["manager"])]);
static GET: Declaration = component("mgt-get", &[]);

pub fn by_tag(tag: &str) -> &'static Declaration {
    let found = VOCABULARY.iter().find(|known| known.tag == tag);
    found.expect("a declared component")
}

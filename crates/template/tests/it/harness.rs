use std::sync::Arc;

use dayboard_expression::{Env, EvalError, Scope, Value};
use dayboard_html::{Limits, Node, NodeKind, Tree};
use dayboard_locale::Formats;
use dayboard_template::*;
use serde_json::json;

const fn component(
    tag: &'static str,
    children: &'static [Child],
    passes_roles: bool,
) -> Declaration {
    const PARTS: &[Part] = &[
        Part::new("default", &["person"], ""),
        Part::new("header", &[], ""),
    ];
    const ATTRIBUTES: &[Attribute] = &[
        Attribute::new("show-max", AttributeKind::Number, ""),
        Attribute::new("view", AttributeKind::Choice(&["oneline", "twolines"]), ""),
        Attribute::new("details", AttributeKind::Json, ""),
        Attribute::new("resource", AttributeKind::GraphPath, ""),
    ];
    Declaration {
        tag,
        summary: "",
        attributes: ATTRIBUTES,
        parts: PARTS,
        children,
        passes_roles,
        events: &[],
        scopes: &[],
    }
}

static AGENDA: Declaration = component(
    "mgt-agenda",
    &[Child {
        tag: "mgt-people",
        roles: &["attendee"],
    }],
    false,
);
static PEOPLE: Declaration = component(
    "mgt-people",
    &[Child {
        tag: "mgt-person",
        roles: &[],
    }],
    true,
);
static PERSON: Declaration = component(
    "mgt-person",
    &[Child {
        tag: "mgt-person-card",
        roles: &[],
    }],
    false,
);
static CARD: Declaration = component("mgt-person-card", &[], false);
static GET: Declaration = Declaration {
    parts: &[Part {
        name: "default",
        variables: Variables::FieldsOf(""),
        help: "",
    }],
    ..component("mgt-get", &[], false)
};
pub static VOCABULARY: Vocabulary = &[&AGENDA, &PEOPLE, &PERSON, &CARD, &GET];

pub fn env() -> Env {
    let formats = Formats {
        zone: jiff::tz::TimeZone::UTC,
        locale: Default::default(),
    };
    Env {
        formats,
        now: jiff::Timestamp::UNIX_EPOCH,
        budget: Arc::default(),
        globals: Scope::default(),
    }
}

pub fn compiled(markup: &str, options: &CompileOptions) -> Compiled {
    compile(
        Source {
            name: "page.html".into(),
            text: markup.into(),
        },
        VOCABULARY,
        options,
    )
}

pub fn diagnostics(markup: &str) -> String {
    let all = compiled(markup, &CompileOptions::default()).diagnostics;
    all.iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn layers(page: &str, organisation: &[&str]) -> Layers {
    let layer = CompileOptions {
        is_layer: true,
        ..CompileOptions::default()
    };
    let organisation: Vec<_> = organisation
        .iter()
        .map(|file| compiled(file, &layer).document)
        .collect();
    let options = CompileOptions {
        shared: organisation.clone(),
        ..CompileOptions::default()
    };
    Layers {
        page: Some(compiled(page, &options).document),
        organisation,
        ..Layers::default()
    }
}

/// Renders pages. A built-in view is its first child, and the card's is the word `card`.
pub struct Renderer {
    env: Env,
    data: Value,
    /// The place of each card rendered, and the attributes of each component written.
    pub cards: Vec<Place>,
    pub attributes: Vec<serde_json::Value>,
}

impl Renderer {
    pub fn new(data: serde_json::Value) -> Self {
        Self {
            env: env(),
            data: (&data).into(),
            cards: Vec::new(),
            attributes: Vec::new(),
        }
    }

    pub fn page(&mut self, layers: Layers) -> Result<String, EvalError> {
        let pieces = layers.page.as_ref().unwrap().expand(&self.env)?;
        self.pieces(&Place::new(layers), pieces)
    }

    fn pieces(&mut self, place: &Place, pieces: Vec<Piece>) -> Result<String, EvalError> {
        let mut out = String::new();
        for piece in pieces {
            out += &match piece {
                Piece::Markup(markup) => markup,
                Piece::Component(instance) => {
                    self.attributes.extend(
                        instance
                            .attributes
                            .iter()
                            .map(|(_, value)| value.to_json(&self.env).unwrap()),
                    );
                    self.component(
                        &place.enter(instance.declaration, &[], Some(instance.holder))?,
                        &[],
                    )?
                }
            };
        }
        Ok(out)
    }

    pub fn component(
        &mut self,
        place: &Place,
        roles_to_pass: &'static [&'static str],
    ) -> Result<String, EvalError> {
        let declaration = place.component().unwrap();
        if declaration.tag == CARD.tag {
            self.cards.push(place.clone());
        }
        match (place.choose("default"), declaration.children.first()) {
            (Choice::Template(chosen), _) => {
                let pieces = chosen
                    .expand(
                        &Scope::default().with_fields(&self.data),
                        &Value::Null,
                        &self.env,
                    )?
                    .pieces;
                self.pieces(&place.inside(&chosen.template), pieces)
            }
            (_, Some(child)) => {
                let next = VOCABULARY
                    .iter()
                    .find(|known| known.tag == child.tag)
                    .unwrap();
                self.component(&place.enter(next, roles_to_pass, None)?, child.roles)
            }
            (_, None) => Ok("card".into()),
        }
    }
}

pub fn page(markup: &str, organisation: &[&str]) -> String {
    Renderer::new(json!({ "title": "T", "list": [1, 2] }))
        .page(layers(markup, organisation))
        .unwrap()
}

pub fn try_template(template: &str, data: serde_json::Value) -> Result<String, EvalError> {
    Renderer::new(data).page(layers(
        &format!("<mgt-get><template>{template}</template></mgt-get>"),
        &[],
    ))
}

pub fn template(template: &str, data: serde_json::Value) -> String {
    try_template(template, data).unwrap()
}

/// Each element of some HTML, with its attributes, as a browser would read it.
pub fn elements(html: &str) -> Vec<(String, Vec<(String, String)>)> {
    fn collect(tree: &Tree, node: &Node, out: &mut Vec<(String, Vec<(String, String)>)>) {
        if let NodeKind::Element(element) = &node.kind {
            out.push((element.tag().to_owned(), element.attributes.clone()));
        }
        tree.children(node)
            .for_each(|child| collect(tree, child, out));
    }
    let tree = Tree::document(
        &format!("<body>{html}"),
        Limits {
            depth: 300,
            nodes: 10_000,
        },
    )
    .unwrap();
    let mut out = Vec::new();
    collect(&tree, tree.root(), &mut out);
    out.split_off(3)
}

//! `mgt-taxonomy-picker`: one term of a SharePoint term set.

use dayboard_graph::{GraphError, Json};
use dayboard_template::{Attribute, AttributeKind::*, Declaration, Part};
use serde_json::Value;

use super::{DISABLED, LABEL, NAME, PLACEHOLDER, REQUIRED, combobox::Offer, list};
use crate::{
    Cx, Html,
    markup::{Attributes, ERROR, LOADING, NO_DATA},
    ui::{self, IconName, Subject},
};

const KEPT: &str = "Accepted and ignored; terms are kept for 15 minutes";

pub(super) const SUBJECT: Subject = Subject {
    name: "these terms",
    scope: "TermStore.Read.All",
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-taxonomy-picker",
    summary: "A picker for one term of a SharePoint term set. It needs the `taxonomy` feature. Script can read and assign `selectedTerm`.",
    attributes: &[
        Attribute::new(
            "term-set-id",
            Text,
            "The set, whose first level is offered. Required",
        ),
        Attribute::new(
            "term-id",
            Text,
            "A term of the set, whose children are offered instead",
        ),
        Attribute::new(
            "site-id",
            Text,
            "The site of the term store. Default: the root site",
        ),
        Attribute::new(
            "locale",
            Text,
            "The labels' language, such as `de-DE`. A term without it shows its first label",
        ),
        Attribute::new("default-selected-term-id", Text, "The term chosen at first"),
        Attribute::new("selected-term", Json, "The same, as an object with an `id`"),
        Attribute::new(
            "position",
            Choice(&["below", "above"]),
            "Where the list opens if it has room. Default `below`",
        ),
        Attribute::new(
            "version",
            Choice(&["v1.0", "beta"]),
            "Accepted and ignored; terms are read from `v1.0`",
        ),
        Attribute::new("cache-enabled", Flag, KEPT),
        Attribute::new("cache-invalidation-period", Number, KEPT),
        PLACEHOLDER,
        LABEL,
        NAME,
        REQUIRED,
        DISABLED,
    ],
    parts: &[
        Part::new(
            "term",
            &["term"],
            "Each option. `term.labels[0]` is in the `locale`",
        ),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[],
    passes_roles: false,
    events: &[("selectionChanged", "The term, or `null` once cleared")],
    scopes: &["TermStore.Read.All"],
};

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    if attributes.text("term-set-id").is_none() {
        return cx.element(html! {
            <ui::EmptyState icon=IconName::Warning title="This picker has no term set" hint="Give it a term-set-id." />
        });
    }
    list::render(cx, list::Source::Terms, attributes).await
}

pub(super) async fn load(cx: &Cx, attributes: &Attributes) -> Result<Vec<Offer>, GraphError> {
    let Some(set) = attributes.text("term-set-id") else {
        return Ok(Vec::new());
    };
    let site = attributes.text("site-id").unwrap_or("root".into());
    let parent = attributes.text("term-id");
    let terms = cx.graph.terms(&site, &set, parent.as_deref()).await?;
    let locale = attributes.text("locale");
    Ok(terms
        .iter()
        .filter_map(|term| choice(Value::clone(term), locale.as_deref()))
        .collect())
}

fn choice(mut term: Value, locale: Option<&str>) -> Option<Offer> {
    // The other labels of a language are its synonyms.
    term.get_mut("labels")?
        .as_array_mut()?
        .sort_by_key(|label| {
            let language = label["languageTag"].as_str().zip(locale);
            let is_wanted = language.is_some_and(|(tag, wanted)| tag.eq_ignore_ascii_case(wanted));
            (!is_wanted, label["isDefault"] != true)
        });
    Some(Offer {
        value: term["id"].as_str()?.to_owned(),
        label: term["labels"][0]["name"].as_str()?.to_owned(),
        detail: Json::of(&term),
    })
}

//! The cards that can be put on a home page.

use std::sync::Arc;

use super::layout::{Height, Placement};
use crate::{Document, Feature, Features, Layer, SavedFile, ui::IconName};

#[derive(Clone, Copy)]
pub(super) enum Kind {
    Next,
    Agenda,
    Mail,
    People,
    Groups,
    Tasks,
    Files,
}

pub(super) struct BuiltIn {
    pub kind: Kind,
    pub name: &'static str,
    title: &'static str,
    width: u8,
    height: Height,
}

/// In the order and at the sizes of the built-in layout.
pub(super) const BUILT_IN: [BuiltIn; 5] = [
    BuiltIn::new(Kind::Next, "next", "Up next", 2, Height::Strip),
    BuiltIn::new(Kind::Agenda, "agenda", "Agenda", 1, Height::Tall),
    BuiltIn::new(Kind::Mail, "mail", "Inbox", 1, Height::Tall),
    BuiltIn::new(
        Kind::People,
        "people",
        "People you work with",
        1,
        Height::Medium,
    ),
    BuiltIn::new(Kind::Groups, "groups", "Your groups", 1, Height::Medium),
];

/// Offered while their feature is on, and never in the built-in layout.
pub(super) const OPTIONAL: &[(Feature, BuiltIn)] = &[
    (
        Feature::Files,
        BuiltIn::new(Kind::Files, "files", "Your files", 1, Height::Tall),
    ),
    (
        Feature::Tasks,
        BuiltIn::new(Kind::Tasks, "tasks", "Tasks", 1, Height::Tall),
    ),
];

impl BuiltIn {
    const fn new(
        kind: Kind,
        name: &'static str,
        title: &'static str,
        width: u8,
        height: Height,
    ) -> Self {
        Self {
            kind,
            name,
            title,
            width,
            height,
        }
    }

    pub fn placement(&self) -> Placement {
        Placement {
            card: self.name.to_owned(),
            width: self.width,
            height: self.height,
        }
    }
}

pub(super) enum Content {
    BuiltIn(Kind),
    Saved(Arc<Document>),
}

pub(super) struct Card {
    pub title: String,
    /// Where it comes from, in words.
    pub origin: &'static str,
    pub content: Content,
    /// Its key, and the size it has when first added.
    pub at_first: Placement,
}

impl Card {
    pub fn symbol(&self) -> IconName {
        match self.content {
            Content::BuiltIn(Kind::Next) => IconName::Clock,
            Content::BuiltIn(Kind::Agenda) => IconName::Calendar,
            Content::BuiltIn(Kind::Mail) => IconName::Mail,
            Content::BuiltIn(Kind::People) => IconName::Person,
            Content::BuiltIn(Kind::Groups) => IconName::Group,
            Content::BuiltIn(Kind::Tasks) => IconName::Done,
            Content::BuiltIn(Kind::Files) => IconName::Folder,
            Content::Saved(_) => IconName::Document,
        }
    }
}

pub(super) struct Catalogue(pub Vec<Card>);

impl Catalogue {
    pub fn with(files: &[SavedFile], features: Features) -> Self {
        let optional = OPTIONAL
            .iter()
            .filter(|(needs, _)| features.contains(*needs));
        let built_in = BUILT_IN.iter().chain(optional.map(|(_, card)| card));
        let built_in = built_in.map(|card| Card {
            title: card.title.to_owned(),
            origin: "Built in",
            content: Content::BuiltIn(card.kind),
            at_first: card.placement(),
        });
        let saved = files.iter().filter(|file| file.document.is_card());
        let saved = saved.map(|file| Card {
            title: file.document.title().unwrap_or(&file.name).to_owned(),
            origin: match file.layer {
                Layer::Personal => "Your own",
                Layer::Group(_) => "From a group",
                Layer::Organisation => "From the organisation",
            },
            content: Content::Saved(file.document.clone()),
            at_first: Placement {
                card: format!("{}/{}", file.layer, file.name),
                width: 1,
                height: Height::Medium,
            },
        });
        Self(built_in.chain(saved).collect())
    }

    pub fn find(&self, key: &str) -> Option<&Card> {
        self.0.iter().find(|card| card.at_first.card == key)
    }
}

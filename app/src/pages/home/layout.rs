//! Which cards a home page has, in what order and at what size.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::catalogue::{BUILT_IN, OPTIONAL};
use crate::{BadInput, Layer};

pub const MOST_CARDS: usize = 24;
pub(super) const WIDEST: u8 = 3;
const FORMAT_VERSION: u32 = 1;
const LONGEST_NAME: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum Height {
    Strip,
    Short,
    Medium,
    Tall,
}

impl Height {
    pub const ALL: [Self; 4] = [Self::Strip, Self::Short, Self::Medium, Self::Tall];

    pub fn name(self) -> String {
        self.label().to_lowercase()
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Strip => "Strip",
            Self::Short => "Short",
            Self::Medium => "Medium",
            Self::Tall => "Tall",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Placement {
    /// A built-in card's name, or `{layer}/{name}` of a saved file, which need not exist.
    pub card: String,
    pub width: u8,
    pub height: Height,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Layout {
    version: u32,
    pub(super) cards: Vec<Placement>,
}

impl Default for Layout {
    fn default() -> Self {
        Self::of(BUILT_IN.iter().map(|card| card.placement()).collect())
    }
}

impl Layout {
    fn of(cards: Vec<Placement>) -> Self {
        Self {
            version: FORMAT_VERSION,
            cards,
        }
    }

    pub fn to_stored(&self) -> String {
        serde_json::json!(self).to_string()
    }

    /// `None` for a format that this version of Dayboard does not know.
    pub fn from_stored(text: &str) -> Option<Self> {
        serde_json::from_str(text)
            .ok()
            .filter(|layout: &Self| layout.version == FORMAT_VERSION)
    }

    /// Reads the customise form, which has a `card`, a `width` and a `height` for each card in order.
    pub fn from_form(form: &str, layer: &Layer) -> Result<Self, BadInput> {
        let values = |name: &str| -> Vec<_> {
            url::form_urlencoded::parse(form.as_bytes())
                .filter(|(key, _)| key == name)
                .map(|(_, value)| value)
                .collect()
        };
        let (cards, widths, heights) = (values("card"), values("width"), values("height"));
        if cards.len() != widths.len() || cards.len() != heights.len() {
            return Err(BadInput("Each card needs a width and a height.".into()));
        }
        if cards.len() > MOST_CARDS {
            return Err(BadInput(too_many_cards()));
        }
        if cards.iter().collect::<HashSet<_>>().len() < cards.len() {
            return Err(BadInput("A card can be on the page only once.".into()));
        }
        let placements = cards.iter().zip(&widths).zip(&heights);
        placements
            .map(|((card, width), height)| placement(layer, card, width, height))
            .collect::<Result<_, _>>()
            .map(Self::of)
    }

    pub(super) fn position(&self, card: &str) -> Option<usize> {
        self.cards.iter().position(|placed| placed.card == card)
    }
}

pub(super) fn too_many_cards() -> String {
    format!("A home page holds up to {MOST_CARDS} cards. Remove one to make room.")
}

fn placement(layer: &Layer, card: &str, width: &str, height: &str) -> Result<Placement, BadInput> {
    let refuse = |explanation: &str| BadInput(explanation.to_owned());
    let optional = OPTIONAL.iter().map(|(_, card)| card);
    if BUILT_IN
        .iter()
        .chain(optional)
        .all(|built_in| built_in.name != card)
    {
        let home = layer_of(card).ok_or_else(|| {
            refuse("One of the cards is not known. A card is a built-in one, such as agenda, or a saved file, such as personal/notes.")
        })?;
        if !matches!(layer, Layer::Personal) && home != *layer && home != Layer::Organisation {
            return Err(refuse(
                "A default can hold only cards that all its people have: built-in ones, the organisation's and the group's own.",
            ));
        }
    }
    Ok(Placement {
        card: card.to_owned(),
        width: (width.parse().ok())
            .filter(|width| (1..=WIDEST).contains(width))
            .ok_or_else(|| refuse("A card's width must be 1, 2 or 3 columns."))?,
        height: (Height::ALL.into_iter())
            .find(|known| known.name() == height)
            .ok_or_else(|| refuse("A card's height must be strip, short, medium or tall."))?,
    })
}

/// `None` unless `card` is written exactly as the key of a saved file is.
fn layer_of(card: &str) -> Option<Layer> {
    let (written, name) = card.split_once('/')?;
    let is_name = (1..=LONGEST_NAME).contains(&name.len())
        && (name.bytes()).all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-' | b'_'));
    let layer: Layer = written.parse().ok()?;
    (is_name && layer.to_string() == written).then_some(layer)
}

//! One press of a button in the customise form. With script, [`crate::islands::LayoutEditor`] does the same.

use super::{
    catalogue::Catalogue,
    layout::{Layout, MOST_CARDS, too_many_cards},
};
use crate::BadInput;

pub(super) const MISSING_TITLE: &str = "Unavailable card";

/// Carries out `{verb} {card}`, and says what happened.
pub(super) fn apply(
    layout: &mut Layout,
    catalogue: &Catalogue,
    edit: &str,
) -> Result<String, BadInput> {
    let (verb, key) = edit.split_once(' ').unwrap_or((edit, ""));
    let card = catalogue.find(key);
    let title = card.map_or(MISSING_TITLE, |card| &card.title);
    let position = layout.position(key);
    let cards = &mut layout.cards;
    match (verb, position, card) {
        ("resize", ..) => Ok("The sizes are shown below.".into()),
        ("add", None, Some(_)) if cards.len() >= MOST_CARDS => Ok(too_many_cards()),
        ("add", None, Some(card)) => {
            cards.push(card.at_first.clone());
            Ok(format!("{title} added."))
        }
        ("remove", Some(position), _) => {
            cards.remove(position);
            Ok(format!("{title} removed."))
        }
        ("earlier" | "later", Some(from), _) => {
            let to = match verb {
                "earlier" => from.saturating_sub(1),
                _ => (from + 1).min(cards.len() - 1),
            };
            cards.swap(from, to);
            Ok(format!("{title} is card {} of {}.", to + 1, cards.len()))
        }
        _ => Err(BadInput(
            "That change does not fit the cards on the page. Open Customise again from the home page.".into(),
        )),
    }
}

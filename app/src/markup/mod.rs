//! Joins components to markup: attributes in, templates for parts, events out.

mod attributes;
mod card;
mod events;
mod instance;
mod part;
#[cfg(test)]
mod reference;
mod ticket;
mod trace;

pub(crate) use attributes::Attributes;
pub(crate) use card::Card;
pub(crate) use events::{DataChange, When, listened_for};
pub(crate) use instance::{Component, confined, guard, guarded, render_pieces};
pub(crate) use part::{ERROR, LOADING, NO_DATA, Part, error_fields};
pub use ticket::Seal;
pub(crate) use ticket::{LARGEST_TICKET, Ticket, Tickets};
pub(crate) use trace::{Trace, json_of_all};

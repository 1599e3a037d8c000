//! Small pieces of interface that hold no data of their own.

mod age_note;
mod controls;
mod icon;
mod problem;
mod states;

pub(crate) use age_note::with_age_note;
pub(crate) use controls::{ExternalLink, Pager, SearchForm, Tabs};
pub(crate) use icon::{Icon, IconName};
pub(crate) use problem::{
    Subject, broken_template, busy, fault, feature_off, problem, stopped, too_much_data,
};
pub(crate) use states::{EmptyState, Skeleton};

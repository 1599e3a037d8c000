//! Each feature has its routes and its logic together, and they use each other in no circle.

pub(crate) mod actions;
pub(crate) mod api;
pub(crate) mod connector;
pub(crate) mod embed;
pub mod flows;
pub(crate) mod home;
pub mod pages;
pub(crate) mod saved;
pub mod site;
pub(crate) mod studio;

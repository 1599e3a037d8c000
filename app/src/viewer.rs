//! Who a page is for, as far as is known without asking Graph.

use dayboard_graph::model::{Person, Resource};

use crate::{Preferences, Saved, flows::Flows};

#[derive(Clone, Debug, Default)]
pub struct Viewer {
    pub id: String,
    pub name: String,
    pub username: String,
    pub preferences: Preferences,
    /// The saved templates that apply to them.
    pub saved: Saved,
    pub flows: Flows,
}

impl Viewer {
    pub(crate) fn as_person(&self) -> Resource<Person> {
        Resource::named(&self.id, &self.name)
    }
}

use dayboard_graph::model::{Person, Resource};
use dayboard_locale::Locale;
use jiff::tz::TimeZone;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    System,
    Light,
    Dark,
}

impl Theme {
    pub const ALL: [Self; 3] = [Self::System, Self::Light, Self::Dark];

    pub fn parse(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|theme| theme.name() == name)
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::System => "system",
            Self::Light => "light",
            Self::Dark => "dark",
        }
    }
}

/// Who a page is for, as far as is known without asking Graph.
#[derive(Clone, Debug, Default)]
pub struct Viewer {
    pub id: String,
    pub name: String,
    pub username: String,
    pub theme: Theme,
    pub chosen_zone: Option<TimeZone>,
    pub chosen_locale: Option<Locale>,
    /// As the browser wrote it. It may name no zone that we know.
    pub browser_zone: Option<String>,
    pub browser_locale: Option<Locale>,
    pub saved: crate::Saved,
    /// The page that they are looking at, to return to after a trip to Entra.
    pub address: Option<String>,
    /// The Graph permissions that a card may offer to ask for.
    pub askable_scopes: Vec<String>,
    pub features: crate::Features,
    /// In bytes.
    pub largest_upload: u64,
    pub flows: crate::flows::Flows,
}

impl Viewer {
    pub(crate) fn locale(&self) -> Locale {
        self.chosen_locale
            .as_ref()
            .or(self.browser_locale.as_ref())
            .cloned()
            .unwrap_or_default()
    }

    pub(crate) fn as_person(&self) -> Resource<Person> {
        Resource::named(&self.id, &self.name)
    }
}

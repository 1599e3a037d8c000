//! How a person wants pages shown: their theme, time zone and locale.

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

/// What they chose in Settings, and what their browser says.
#[derive(Clone, Debug, Default)]
pub struct Preferences {
    pub theme: Theme,
    pub chosen_zone: Option<TimeZone>,
    pub chosen_locale: Option<Locale>,
    /// As the browser wrote it. It may name no zone that we know.
    pub browser_zone: Option<String>,
    pub browser_locale: Option<Locale>,
}

impl Preferences {
    pub(crate) fn locale(&self) -> Locale {
        let known = self.chosen_locale.as_ref().or(self.browser_locale.as_ref());
        known.cloned().unwrap_or_default()
    }
}

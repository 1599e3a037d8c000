//! Reads a page's query string.

use dayboard_graph::Window;
use jiff::civil::Date;

const LONGEST_SEARCH: usize = 200;
pub(crate) const LAST_PAGE: usize = 500;

/// An address that cannot be served, with the cause and the fix in words for its user.
#[derive(Debug, PartialEq, Eq)]
pub struct BadInput(pub String);

#[derive(Clone, Debug, Default)]
pub struct Params(Vec<(String, String)>);

impl Params {
    pub fn parse(query: &str) -> Self {
        Self(
            url::form_urlencoded::parse(query.as_bytes())
                .into_owned()
                .collect(),
        )
    }

    /// Those of the page that the viewer is looking at.
    pub(crate) fn of_page(cx: &crate::Cx) -> Self {
        Self::parse(cx.address.split_once('?').map_or("", |(_, query)| query))
    }

    /// Trimmed. An empty value counts as none, because that is how a blank field arrives.
    pub fn text(&self, name: &str) -> Option<&str> {
        let (_, value) = self.0.iter().find(|(key, _)| key == name)?;
        Some(value.trim()).filter(|value| !value.is_empty())
    }

    /// Every value of a name that may repeat, read as `text` reads one.
    pub(crate) fn all(&self, name: &'static str) -> impl Iterator<Item = &str> {
        let named = self.0.iter().filter(move |(key, _)| key == name);
        named
            .map(|(_, value)| value.trim())
            .filter(|value| !value.is_empty())
    }

    pub(crate) fn owned(&self, name: &str) -> Option<String> {
        self.text(name).map(str::to_owned)
    }

    pub(crate) fn flag(&self, name: &str) -> bool {
        self.text(name)
            .is_some_and(|value| !matches!(value, "0" | "false"))
    }

    pub(crate) fn search(&self) -> Result<Option<String>, BadInput> {
        match self.text("q") {
            Some(text) if text.chars().count() > LONGEST_SEARCH => Err(BadInput(format!(
                "A search may be up to {LONGEST_SEARCH} characters long. Search for less text."
            ))),
            text => Ok(text.map(|text| text.replace(char::is_control, " "))),
        }
    }

    pub(crate) fn paging(&self, size: usize) -> Result<Paging, BadInput> {
        match self.text("page").map_or(Ok(1), str::parse) {
            Ok(number @ 1..=LAST_PAGE) => Ok(Paging { number, size }),
            _ => Err(BadInput(format!(
                "The page must be a number from 1 to {LAST_PAGE}. To reach what lies beyond, search for it."
            ))),
        }
    }

    pub(crate) fn date(&self) -> Result<Option<Date>, BadInput> {
        let Some(text) = self.text("date") else {
            return Ok(None);
        };
        match text.parse::<Date>() {
            Ok(date) if (1900..=2999).contains(&date.year()) => Ok(Some(date)),
            _ => Err(BadInput(
                "The date must be a day between the years 1900 and 2999, written like 2031-03-24."
                    .into(),
            )),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Paging {
    /// From 1.
    pub number: usize,
    pub size: usize,
}

impl Paging {
    pub fn window(self) -> Window {
        Window {
            skip: (self.number - 1) * self.size,
            take: self.size,
        }
    }
}

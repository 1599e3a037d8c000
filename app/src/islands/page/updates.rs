//! How a page's cards travel when the browser asks for them alone, at the page's own address. The
//! server writes this in `shell/live.rs`.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use crate::islands::{
    fetch::{Answer, FetchError, is_outdated},
    json::from_json,
};

/// Asks for a refresh, and holds its [`RefreshKind`].
pub const REFRESH_HEADER: &str = "dayboard-refresh";
/// Asks for a page's `<main>` and then its cards, but for those whose fingerprints it lists.
pub const NAVIGATION_HEADER: &str = "dayboard-shown";
/// A card that is asked for again until it is whole lies between two comments, since an element
/// would come between the page's styles and the content. The first has its key and state too.
pub const RECOVERING: (&str, &str) = ("again", "/again");

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RefreshKind {
    /// The page's own doing, which does not keep the session alive.
    Unattended,
    /// The person has used the page since the last one.
    Attended,
    /// The person asked for it, so it goes past the cache.
    Now,
}

impl RefreshKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Unattended => "unattended",
            Self::Attended => "attended",
            Self::Now => "now",
        }
    }
}

/// The browser asks again soon for all but `Current`.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CardState {
    Current,
    Partial,
    Old,
    Failed,
}

impl CardState {
    pub fn name(self) -> &'static str {
        match self {
            Self::Current => "current",
            Self::Partial => "partial",
            Self::Old => "old",
            Self::Failed => "failed",
        }
    }

    pub(super) fn parse(name: &str) -> Option<Self> {
        let all = [Self::Current, Self::Partial, Self::Old, Self::Failed];
        all.into_iter().find(|state| state.name() == name)
    }
}

/// One line of the answer, as JSON.
#[derive(Serialize, Deserialize)]
pub struct CardUpdate {
    pub key: String,
    pub state: CardState,
    pub html: String,
}

impl CardUpdate {
    pub(super) async fn next_of(answer: &mut Answer) -> Result<Option<Self>, FetchError> {
        if is_outdated() {
            return Err(FetchError::Outdated);
        }
        let line = answer.next_line().await?;
        line.map(|line| from_json(&line).ok_or(FetchError::Failed))
            .transpose()
    }
}

/// `None` for less than a minute.
pub fn age_in_words(age: Duration) -> Option<String> {
    match age.as_secs() / 60 {
        0 => None,
        minutes @ ..60 => Some(format!("{minutes} min")),
        minutes @ ..2880 => Some(format!("{} h", minutes / 60)),
        minutes => Some(format!("{} d", minutes / 1440)),
    }
}

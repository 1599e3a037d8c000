//! The calls that Dayboard makes, as methods of [`crate::Loader`].

mod calendar;
mod choices;
mod colleague;
mod files;
mod groups;
mod mail;
mod outlook_writes;
mod people;
mod search;
mod tasks;

use std::time::Duration;

pub(crate) use calendar::with_few_attendees;
pub use calendar::{Calendar, FEW_ATTENDEES};
pub use choices::Among;
pub use files::{Drive, IfTaken, InDrive, Insight};
pub use groups::Membership;
pub use mail::MailQuery;
pub use outlook_writes::MeetingResponse;
pub use search::{Found, SearchQuery};
pub use tasks::{TaskEdit, TaskHome};

/// The directory changes slowly. Mail, calendars and presence keep the default of a minute.
const DIRECTORY_LIFE: Duration = Duration::from_secs(15 * 60);

/// What is loaded of a user, separated by commas.
pub const USER_FIELDS: &str = "id,displayName,givenName,surname,mail,userPrincipalName,userType,\
    jobTitle,department,companyName,officeLocation,businessPhones,mobilePhone,preferredLanguage";

pub fn is_object_id(text: &str) -> bool {
    text.len() == 36 && uuid::Uuid::try_parse(text).is_ok()
}

/// A directory `$search` for `text` in any of `properties`.
fn search_in(properties: &[&str], text: &str) -> String {
    let clauses: Vec<_> = properties
        .iter()
        .map(|property| crate::path::search_clause(&format!("{property}:{text}")))
        .collect();
    clauses.join(" OR ")
}

//! What Outlook's endpoints share: who may open a mailbox, its contents, and `Prefer`.

use std::collections::HashMap;
use std::sync::Arc;

use parking_lot::Mutex;
use serde_json::json;

use super::call::Call;
use super::error;
use super::odata::select::Select;
use crate::company::{Account, Person, WEEKDAYS};
use crate::http::{Outcome, Reply};

/// Mailboxes or calendars by owner, each generated when first asked for.
pub struct Shelf<T>(Mutex<HashMap<String, Arc<T>>>);

impl<T> Default for Shelf<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<T> Shelf<T> {
    pub fn get(&self, owner_id: &str, generate: impl FnOnce() -> T) -> Arc<T> {
        self.0
            .lock()
            .entry(owner_id.to_owned())
            .or_insert_with(|| Arc::new(generate()))
            .clone()
    }

    pub fn put(&self, owner_id: &str, contents: T) {
        let contents = Arc::new(contents);
        self.0.lock().insert(owner_id.to_owned(), contents);
    }
}

impl<T: Clone> Shelf<T> {
    /// Reads that are under way keep what they have.
    pub fn change<R>(
        &self,
        owner_id: &str,
        generate: impl FnOnce() -> T,
        change: impl FnOnce(&mut T) -> R,
    ) -> R {
        let mut all = self.0.lock();
        let entry = all.entry(owner_id.to_owned());
        change(Arc::make_mut(entry.or_insert_with(|| Arc::new(generate()))))
    }

    pub fn clear(&self) {
        self.0.lock().clear();
    }
}

pub fn no_mailbox() -> Reply {
    error::reply(
        404,
        "MailboxNotEnabledForRESTAPI",
        "The mailbox is either inactive, soft-deleted, or is hosted on-premise.",
    )
}

/// Outlook tells an id that it cannot read from one that names nothing.
pub fn item_not_found(id: &str) -> Reply {
    if id.starts_with("AAMk") && id.ends_with('=') {
        error::reply(
            404,
            "ErrorItemNotFound",
            "The specified object was not found in the store.",
        )
    } else {
        error::reply(400, "ErrorInvalidIdMalformed", "Id is malformed.")
    }
}

pub fn check_has_mailbox(call: &Call, owner: &Person) -> Outcome<()> {
    match owner.account {
        _ if call.grant.user.is_guest() => Err(Reply::empty(401)),
        Account::WithMailbox => Ok(()),
        Account::WithoutMailbox | Account::Guest => Err(no_mailbox()),
    }
}

/// No mailbox is shared, so only its owner gets in.
pub fn check_access(call: &Call, owner: &Person, any_of: &[&str]) -> Outcome<()> {
    call.require_scope(any_of, error::outlook_denied)?;
    check_has_mailbox(call, owner)?;
    if call.is_caller(owner) {
        Ok(())
    } else {
        Err(error::outlook_denied())
    }
}

pub fn preference<'a>(call: &'a Call, name: &str) -> Option<&'a str> {
    (call.request.headers.get_all("prefer").iter())
        .filter_map(|header| header.to_str().ok())
        .flat_map(|header| header.split(','))
        .filter_map(|preference| preference.split_once('='))
        .find(|(given, _)| given.trim().eq_ignore_ascii_case(name))
        .map(|(_, value)| value.trim().trim_matches('"'))
}

pub fn prefers_text(call: &Call) -> bool {
    preference(call, "outlook.body-content-type")
        .is_some_and(|kind| kind.eq_ignore_ascii_case("text"))
}

/// Adds `Preference-Applied` for those of `names` that the call sent.
pub fn confirm_preferences(call: &Call, names: &[&str], reply: Reply) -> Reply {
    let applied: Vec<String> = names
        .iter()
        .filter_map(|name| Some(format!("{name}=\"{}\"", preference(call, name)?)))
        .collect();
    if applied.is_empty() {
        reply
    } else {
        reply.with_header("Preference-Applied", applied.join(", "))
    }
}

pub fn mailbox_settings(call: &Call, owner: &Person, path: &[&str]) -> Outcome {
    const PROPERTIES: &str =
        "timeZone language dateFormat timeFormat workingHours automaticRepliesSetting userPurpose";
    check_access(call, owner, &["MailboxSettings.Read"])?;
    let office = owner.office.ok_or_else(no_mailbox)?;
    let is_american = office.language == "en-US";
    let mut settings = json!({
        "language": { "locale": office.language, "displayName": office.language_name() },
        "dateFormat": if is_american { "M/d/yyyy" } else { "yyyy-MM-dd" },
        "timeFormat": if is_american { "h:mm tt" } else { "HH:mm" },
        "workingHours": {
            "daysOfWeek": WEEKDAYS[..5],
            "startTime": "08:30:00.0000000",
            "endTime": "17:00:00.0000000",
            // With no zone of its own, a mailbox reports a custom one that names no place.
            "timeZone": { "name": owner.zone.map_or("Customized Time Zone", |_| office.zone) },
        },
        "automaticRepliesSetting": { "status": "disabled", "externalAudience": "all" },
        "userPurpose": "user",
    });
    if let Some(zone) = owner.zone {
        settings["timeZone"] = zone.into();
    }
    let context = format!("users('{}')/mailboxSettings", owner.id);
    match path {
        [] => {
            call.allow_options(&["$select"])?;
            Ok(call.entity(
                &context,
                Select::of(call, &[PROPERTIES])?.outlook_item(&settings),
            ))
        }
        ["timezone"] => {
            call.allow_options(&[])?;
            Ok(owner.zone.map_or_else(
                || Reply::empty(204),
                |zone| call.entity(&context, json!({ "value": zone })),
            ))
        }
        _ => Err(error::unknown_path(path)),
    }
}

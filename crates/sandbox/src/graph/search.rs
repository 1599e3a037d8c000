//! Microsoft Search, over the caller's mail, calendar, colleagues and files.

use jiff::tz::TimeZone;
use serde::Deserialize;
use serde_json::{Value, json};

use super::call::Call;
use super::event_record::Presenter;
use super::{error, outlook};
use crate::company::{Calendar, Mailbox, Repeat, company, files};
use crate::http::{Outcome, Reply};

const FILE_SCOPES: &[&str] = &[
    "Files.Read.All",
    "Files.ReadWrite.All",
    "Sites.Read.All",
    "Sites.ReadWrite.All",
];
const SITE_SCOPES: &[&str] = &["Sites.Read.All", "Sites.ReadWrite.All"];
/// Each type, the source whose types it combines with, and the scopes that allow it.
const TYPES: [(&str, &str, &[&str]); 8] = [
    ("message", "mail", &["Mail.Read", "Mail.ReadWrite"]),
    (
        "event",
        "calendar",
        &["Calendars.Read", "Calendars.ReadWrite"],
    ),
    ("person", "people", &["People.Read"]),
    ("driveItem", "sharepoint", FILE_SCOPES),
    ("drive", "sharepoint", FILE_SCOPES),
    ("listItem", "sharepoint", SITE_SCOPES),
    ("list", "sharepoint", SITE_SCOPES),
    ("site", "sharepoint", SITE_SCOPES),
];
const SUMMARY_WORDS: usize = 24;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Body {
    /// Graph takes one at a time.
    requests: [Search; 1],
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Search {
    entity_types: Vec<String>,
    query: Query,
    #[serde(default)]
    from: usize,
    size: Option<usize>,
    fields: Option<Vec<String>>,
    sort_properties: Option<[Sort; 1]>,
    #[serde(default)]
    enable_top_results: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Query {
    query_string: String,
    query_template: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
struct Sort {
    name: String,
    #[serde(default)]
    is_descending: bool,
}

struct Document {
    kind: &'static str,
    title: String,
    text: String,
    author: String,
    resource: Value,
}

/// A word or phrase in lower case, with the property that it is about, if any.
type Term = (Option<String>, String);

/// Of KQL, only terms that must all match.
fn terms(query: &str) -> Outcome<Vec<Term>> {
    if query.trim().is_empty() || query.matches('"').count() % 2 == 1 {
        return Err(error::bad_request(
            "The query is empty, or leaves a quote open.",
        ));
    }
    let (query, mut in_phrase) = (query.to_lowercase(), false);
    let words = query.split(|letter: char| {
        in_phrase ^= letter == '"';
        !in_phrase && (letter.is_whitespace() || "()".contains(letter))
    });
    let plain = |text: &str| text.trim_matches(['"', '*']).to_owned();
    Ok(words
        .filter(|word| !matches!(*word, "" | "and"))
        .map(|word| match word.split_once(':') {
            Some((
                name @ ("author" | "from" | "subject" | "title" | "filetype" | "isdocument"),
                value,
            )) => (Some(name.to_owned()), plain(value)),
            _ => (None, plain(word)),
        })
        .collect())
}

impl Document {
    fn matches(&self, (property, wanted): &Term) -> bool {
        let holds = |text: &str| text.to_lowercase().contains(wanted);
        match property.as_deref() {
            Some("author" | "from") => holds(&self.author),
            Some("filetype") => self.title.to_lowercase().ends_with(&format!(".{wanted}")),
            Some("isdocument") => (self.kind == "driveItem") == matches!(&**wanted, "true" | "1"),
            Some(_) => holds(&self.title),
            None => holds(&self.title) || holds(&self.text) || holds(&self.author),
        }
    }

    fn summary(&self, terms: &[Term]) -> String {
        let is_match = |word: &str| {
            let mut free = terms
                .iter()
                .filter(|(property, text)| property.is_none() && !text.is_empty());
            free.any(|(_, text)| word.to_lowercase().contains(text))
        };
        let words: Vec<_> = self.text.split_whitespace().collect();
        let first = words.iter().position(|word| is_match(word));
        let start = first.unwrap_or(0).saturating_sub(6);
        let shown = words[start..]
            .iter()
            .take(SUMMARY_WORDS)
            .map(|word| match is_match(word) {
                true => format!("<c0>{word}</c0>"),
                false => (*word).to_owned(),
            });
        let cut = |is_cut| if is_cut { "<ddd/>" } else { "" };
        let shown = shown.collect::<Vec<_>>().join(" ");
        format!(
            "{}{shown}{}",
            cut(start > 0),
            cut(start + SUMMARY_WORDS < words.len())
        )
    }
}

fn documents(call: &Call, kind: &'static str) -> Outcome<Vec<Document>> {
    let (user, tenant) = (call.grant.user, &call.tenant);
    let document = |resource: Value, title: &str, text: &str, author: &str| {
        let at = |pointer| {
            resource
                .pointer(pointer)
                .and_then(Value::as_str)
                .unwrap_or_default()
                .to_owned()
        };
        let (title, author) = (at(title), at(author));
        Document {
            kind,
            title,
            text: text.to_owned(),
            author,
            resource,
        }
    };
    let only = |record: &Value, names: &str| -> Value {
        names
            .split(' ')
            .map(|name| (name, record[name].clone()))
            .collect()
    };
    Ok(match kind {
        "message" => {
            outlook::check_has_mailbox(call, user)?;
            let mailbox = tenant.mailboxes.get(&user.id, || Mailbox::new(user, tenant.anchor));
            let messages = mailbox.messages.iter().map(|message| {
                let record = only(&message.record, "id subject bodyPreview from receivedDateTime isRead webLink");
                document(record, "/subject", &message.text, "/from/emailAddress/name")
            });
            messages.collect()
        }
        "event" => {
            outlook::check_has_mailbox(call, user)?;
            let calendar = tenant.calendars.get(&user.id, || Calendar::of_person(user, tenant.anchor));
            let presenter = Presenter { calendar: &calendar, zone: TimeZone::UTC, zone_name: "UTC", as_text: true };
            let events = calendar.events.iter();
            let events = events.filter(|event| matches!(event.repeat, Repeat::Single | Repeat::Master { .. }));
            let events = events.map(|event| {
                let mut record = only(&presenter.record(event), "id subject start end isAllDay type");
                // Unlike the calendar, search ends its times with a Z.
                for edge in ["start", "end"] {
                    let time = record[edge]["dateTime"].as_str().and_then(|time| time.get(..19));
                    record[edge]["dateTime"] = time.map(|time| format!("{time}Z")).into();
                }
                document(record, "/subject", &event.location, "/none")
            });
            events.collect()
        }
        "person" => (company().people.iter().filter(|person| !person.is_guest()))
            .map(|person| {
                let mut record = only(person.record(), "id displayName jobTitle department userPrincipalName");
                record["emailAddresses"] = person.mail.iter().map(|mail| json!({ "address": mail })).collect();
                document(record, "/displayName", "", "/userPrincipalName")
            })
            .collect(),
        "driveItem" => (files::all_visible_to(user).iter())
            .map(|file| {
                let names = "id name size webUrl createdDateTime lastModifiedDateTime createdBy lastModifiedBy parentReference";
                let text = file.path.replace('/', " › ");
                document(only(&file.json(tenant.anchor), names), "/name", &text, "/createdBy/user/displayName")
            })
            .collect(),
        // The company has no SharePoint lists or sites to find.
        _ => Vec::new(),
    })
}

pub fn query(call: &Call) -> Outcome {
    call.allow_options(&[])?;
    let Body { requests: [search] } = serde_json::from_slice(&call.request.body)
        .map_err(|fault| error::bad_request(fault.to_string()))?;
    let types = (search.entity_types.iter())
        .map(|given| {
            TYPES
                .iter()
                .find(|(name, ..)| name.eq_ignore_ascii_case(given))
        })
        .collect::<Option<Vec<_>>>()
        .filter(|types| !types.is_empty())
        .ok_or_else(|| error::bad_request("entityTypes is empty, or has an unknown type."))?;
    let source = types[0].1;
    if types.iter().any(|(_, other, _)| *other != source) {
        return Err(error::bad_request("Invalid entity type combination."));
    }
    for (_, _, scopes) in &types {
        call.require_scope(scopes, || {
            error::reply(403, "Forbidden", "A scope for this entity type is missing.")
        })?;
    }
    let is_outlook = matches!(source, "mail" | "calendar");
    let size = search.size.unwrap_or(25);
    if size > if is_outlook { 25 } else { 500 }
        || (search.enable_top_results && source != "mail")
        || (search.sort_properties.is_some() && source != "sharepoint")
    {
        return Err(error::bad_request(
            "This size, ranking or order does not suit the entity type.",
        ));
    }
    let template = search
        .query
        .query_template
        .as_deref()
        .unwrap_or("{searchTerms}");
    let terms = terms(&template.replace("{searchTerms}", &search.query.query_string))?;
    let mut found = Vec::new();
    for (kind, ..) in types {
        found.extend(documents(call, kind)?);
    }
    found.retain(|document| terms.iter().all(|term| document.matches(term)));
    if let Some([sort]) = &search.sort_properties {
        found.sort_by_cached_key(|document| document.resource[&sort.name].to_string());
        if sort.is_descending {
            found.reverse();
        }
    }
    let page = found.iter().enumerate().skip(search.from).take(size);
    let hits: Vec<_> = page
        .map(|(index, document)| {
            let mut resource = document.resource.clone();
            if let (Some(fields), Some(all)) = (&search.fields, resource.as_object_mut()) {
                all.retain(|name, _| fields.iter().any(|field| field.eq_ignore_ascii_case(name)));
            }
            resource["@odata.type"] = format!("#microsoft.graph.{}", document.kind).into();
            json!({ "hitId": document.resource["id"], "rank": index + 1, "summary": document.summary(&terms), "resource": resource })
        })
        .collect();
    let mut container = json!({
        // Outlook counts the page, not the matches.
        "total": if is_outlook { hits.len() } else { found.len() },
        "moreResultsAvailable": search.from.saturating_add(size) < found.len(),
    });
    if !hits.is_empty() {
        container["hits"] = hits.into();
    }
    let words: Vec<_> = terms.into_iter().map(|(_, text)| text).collect();
    let mut body = call.envelope("Collection(microsoft.graph.searchResponse)");
    body.insert(
        "value".into(),
        json!([{ "searchTerms": words, "hitsContainers": [container] }]),
    );
    Ok(Reply::json(200, body.into()))
}

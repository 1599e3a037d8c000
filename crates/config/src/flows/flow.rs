//! One `[flows.NAME]` table.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use jiff::SignedDuration;
use jsonschema::Validator;
use serde_json::{Value, json};
use url::Url;

use super::table::Table;
use super::{FlowHosts, KEY};
use crate::file::ConfigFile;
use crate::{ConfigError, parse};

const TRIGGER_KEYS: [&str; 3] = ["url", "url_file", "workflow_id"];
const OTHER_KEYS: [&str; 8] = [
    "title",
    "description",
    "audience",
    "input",
    "input_file",
    "backend_scope",
    "row",
    "timeout",
];
const DEFAULT_TIMEOUT: SignedDuration = SignedDuration::from_hours(1);
/// Runs are kept no longer.
const LONGEST_TIMEOUT: SignedDuration = SignedDuration::from_hours(30 * 24);

#[derive(Clone, Debug)]
pub struct FlowConfig {
    pub name: String,
    pub title: String,
    pub description: Option<String>,
    pub audience: Audience,
    pub trigger: Trigger,
    pub input: Value,
    pub validator: Arc<Validator>,
    pub backend_scope: Option<String>,
    pub row: Option<RowConfig>,
    /// How long a run is followed.
    pub timeout: SignedDuration,
}

/// Any one match lets a person in.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Audience {
    pub everyone: bool,
    pub roles: Vec<String>,
    pub groups: Vec<String>,
    pub users: Vec<String>,
}

#[derive(Clone)]
pub enum Trigger {
    Url(Url),
    Workflow(String),
}

/// The Dataverse row in which a flow records how it went.
#[derive(Clone, Debug)]
pub struct RowConfig {
    pub table: String,
    /// In the trigger's reply.
    pub id_field: String,
    pub status_column: String,
    pub completed: Vec<Value>,
    pub failed: Vec<Value>,
    pub result_column: Option<String>,
    pub error_column: Option<String>,
}

impl FlowConfig {
    pub fn uses_dataverse(&self) -> bool {
        self.row.is_some() || matches!(self.trigger, Trigger::Workflow(_))
    }
}

/// Such a URL is a credential by itself.
pub fn is_signed(url: &Url) -> bool {
    let mut names = url.query_pairs().map(|(name, _)| name);
    names.any(|name| name.eq_ignore_ascii_case("sig"))
}

/// Never more of a URL than its host.
impl fmt::Display for Trigger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Url(url) if is_signed(url) => write!(f, "a signed URL on {}", url.authority()),
            Self::Url(url) => write!(f, "a URL on {}", url.authority()),
            Self::Workflow(id) => write!(f, "workflow {id}"),
        }
    }
}

impl fmt::Debug for Trigger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl fmt::Display for Audience {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut parts = Vec::from_iter(self.everyone.then(|| "everyone".to_owned()));
        parts.extend(self.roles.iter().map(|role| format!("role {role}")));
        parts.extend(self.groups.iter().map(|id| format!("group {id}")));
        parts.extend(self.users.iter().map(|id| format!("user {id}")));
        f.write_str(&parts.join(", "))
    }
}

pub(super) fn read_all(
    file: &ConfigFile,
    hosts: &FlowHosts,
    problems: &mut ConfigError,
) -> BTreeMap<String, Arc<FlowConfig>> {
    let mut all = BTreeMap::new();
    let Some(value) = file.in_order(KEY) else {
        return all;
    };
    let Some(values) = value.as_object() else {
        let place = file.position_of(KEY);
        problems.add(format!(
            "{place}: {KEY} is not a table. Start each flow with a line such as [flows.book-room]."
        ));
        return all;
    };
    let mut flows = Table {
        file,
        problems,
        path: KEY.into(),
        values,
    };
    for name in values.keys() {
        let is_plain = |b: u8| b.is_ascii_lowercase() || b.is_ascii_digit() || b == b'-';
        if !(1..=64).contains(&name.len()) || !name.bytes().all(is_plain) {
            let fault = "is not a flow's name. Use up to 64 lower-case letters, digits and hyphens";
            flows.report::<()>(name, fault);
        } else if name == "runs" {
            flows.report::<()>(
                name,
                "is taken by the address /flows/runs. Use another name",
            );
        } else if let Some(flow) = flows.table(name).and_then(|one| read(one, name, hosts)) {
            all.insert(name.clone(), Arc::new(flow));
        }
    }
    all
}

fn read(mut table: Table, name: &str, hosts: &FlowHosts) -> Option<FlowConfig> {
    table.allow_only(&[&TRIGGER_KEYS[..], &OTHER_KEYS].concat());
    table.require("audience", "{ everyone = true }, or roles, groups or users");
    let title = table.get("title", "text in quotes");
    let description = table.get("description", "text in quotes");
    let audience = table.table("audience").and_then(audience);
    let trigger = trigger(&mut table, hosts);
    let input = input(&mut table);
    let backend_scope = table.text("backend_scope", backend_scope);
    let row = table.table("row").and_then(row);
    let timeout = table.text("timeout", |text| {
        let timeout = parse::session_duration(text).ok();
        let timeout = timeout.filter(|timeout| *timeout <= LONGEST_TIMEOUT);
        timeout.ok_or_else(|| "is not a time from 1s to 30d, such as 10m or 1h".into())
    });
    let (input, validator) = input?;
    Some(FlowConfig {
        name: name.to_owned(),
        title: title.unwrap_or_else(|| name.to_owned()),
        description,
        audience: audience?,
        trigger: trigger?,
        input,
        validator: Arc::new(validator),
        backend_scope,
        row,
        timeout: timeout.unwrap_or(DEFAULT_TIMEOUT),
    })
}

fn audience(mut table: Table) -> Option<Audience> {
    table.allow_only(&["everyone", "roles", "groups", "users"]);
    let mut list = |key, parse: fn(&str) -> Result<Vec<String>, String>| {
        let entries: Vec<String> = table.get(key, "a list of texts in quotes")?;
        table.check(key, parse(&entries.join(" ")))
    };
    let audience = Audience {
        roles: list("roles", parse::roles).unwrap_or_default(),
        groups: list("groups", parse::some_guids).unwrap_or_default(),
        users: list("users", parse::some_guids).unwrap_or_default(),
        everyone: table.get("everyone", "true or false").unwrap_or_default(),
    };
    let lists = [&audience.roles, &audience.groups, &audience.users];
    match (audience.everyone, lists.iter().all(|list| list.is_empty())) {
        (false, true) => table.report(
            "",
            "lets nobody in. Set everyone = true, or list roles, groups or users",
        ),
        (true, false) => table.report("", "has everyone = true beside a list. Remove one of them"),
        _ => Some(audience),
    }
}

fn trigger(table: &mut Table, hosts: &FlowHosts) -> Option<Trigger> {
    let url = |text: &str| {
        let url = Url::parse(text).map_err(|_| "is not a URL. Copy it from the flow's trigger")?;
        if !hosts.allow(&url) {
            let origin = url.origin().ascii_serialization();
            return Err(format!(
                "points to {origin}, which flow_hosts does not allow. Copy the current URL from \
                 the flow's trigger, or add the host to flow_hosts"
            ));
        }
        Ok(Trigger::Url(url))
    };
    match TRIGGER_KEYS.map(|key| table.has(key)) {
        [true, false, false] => table.text("url", url),
        [false, true, false] => table.text_in_file("url_file", url),
        [false, false, true] => table
            .text("workflow_id", parse::guid)
            .map(Trigger::Workflow),
        [false, false, false] => {
            table.report("", "has no trigger. Add url, url_file or workflow_id")
        }
        _ => table.report(
            "",
            "has more than one of url, url_file and workflow_id. Keep one",
        ),
    }
}

fn input(table: &mut Table) -> Option<(Value, Validator)> {
    match (table.values.get("input"), table.has("input_file")) {
        (Some(_), true) => table.report("", "has both input and input_file. Keep one"),
        (None, true) => table.text_in_file("input_file", |text| {
            schema(serde_json::from_str(text).map_err(|error| format!("is not JSON: {error}"))?)
        }),
        (given, false) => {
            let nothing = || json!({ "type": "object", "additionalProperties": false });
            table.check("input", schema(given.cloned().unwrap_or_else(nothing)))
        }
    }
}

fn schema(schema: Value) -> Result<(Value, Validator), String> {
    if schema["type"] != "object" {
        return Err("does not describe an object. Give the schema type = \"object\"".into());
    }
    let options = jsonschema::options().should_validate_formats(true);
    let validator = options.build(&schema).map_err(|error| {
        let place = error.instance_path();
        format!("is not a valid JSON Schema at \"{place}\": {error}")
    })?;
    Ok((schema, validator))
}

fn backend_scope(text: &str) -> Result<String, String> {
    let name = text.rsplit_once('/').map(|(_, name)| name);
    if text.contains(char::is_whitespace) || matches!(name, None | Some("" | ".default")) {
        return Err("is not one named scope, such as api://orders/Orders.Write".into());
    }
    Ok(text.to_owned())
}

fn row(mut table: Table) -> Option<RowConfig> {
    let required = [
        ("table", "\"the table's set name\""),
        (
            "id_field",
            "\"the property of the reply with the row's id\"",
        ),
        ("status_column", "\"the column's logical name\""),
        ("completed", "[the values that mean success]"),
        ("failed", "[the values that mean failure]"),
    ];
    let keys = required.map(|(key, _)| key);
    table.allow_only(&[&keys[..], &["result_column", "error_column"]].concat());
    for (key, example) in required {
        table.require(key, example);
    }
    let [set, status_column, result_column, error_column] =
        ["table", "status_column", "result_column", "error_column"]
            .map(|key| table.text(key, logical_name));
    let id_field = table.get("id_field", "text in quotes");
    let [completed, failed] =
        ["completed", "failed"].map(|key| table.get::<Vec<Value>>(key, "a list, such as [2]"));
    let (completed, failed) = (completed?, failed?);
    if completed.is_empty() || completed.iter().any(|value| failed.contains(value)) {
        return table.report("completed", "needs values, and none that failed has too");
    }
    Some(RowConfig {
        table: set?,
        id_field: id_field?,
        status_column: status_column?,
        completed,
        failed,
        result_column,
        error_column,
    })
}

/// These go into OData URLs as they are.
fn logical_name(text: &str) -> Result<String, String> {
    if text.is_empty() || !text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_') {
        return Err("is not a Dataverse name. Use letters, digits and underscores".into());
    }
    Ok(text.to_owned())
}

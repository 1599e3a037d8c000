//! One Graph call, parsed.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::error;
use crate::company::Person;
use crate::entra::GraphGrant;
use crate::http::{Form, Outcome, Reply, Request, percent_decode};
use crate::tenant::Tenant;

pub struct Call {
    pub tenant: Arc<Tenant>,
    pub grant: GraphGrant,
    pub request: Request,
    /// Decoded path segments after the version. `users('x')` counts as two.
    pub segments: Vec<String>,
    /// Query options, with their names in lower case.
    pub options: Form,
}

impl Call {
    pub fn parse(tenant: Arc<Tenant>, grant: GraphGrant, request: Request) -> Outcome<Self> {
        let mut options = Form::parse(request.query());
        for (name, _) in &mut options.0 {
            name.make_ascii_lowercase();
        }
        if let Some(name) = options.repeated_name() {
            return Err(error::bad_request(format!(
                "Query option '{name}' was specified more than once."
            )));
        }
        Ok(Self {
            segments: segments(request.path())?,
            options,
            tenant,
            grant,
            request,
        })
    }

    /// The segment ahead of the path's `tail`, in the case it was sent in.
    pub fn segment_before(&self, tail: &[&str]) -> &str {
        self.segments
            .iter()
            .nth_back(tail.len())
            .map_or("", String::as_str)
    }

    pub fn is_caller(&self, person: &Person) -> bool {
        self.grant.user.index == person.index
    }

    pub fn has_any_scope(&self, scopes: &[&str]) -> bool {
        self.grant
            .scopes
            .iter()
            .any(|scope| scopes.contains(&scope.as_str()))
    }

    pub fn require_scope(&self, any_of: &[&str], refusal: fn() -> Reply) -> Outcome<()> {
        if self.has_any_scope(any_of) {
            Ok(())
        } else {
            Err(refusal())
        }
    }

    /// Refuses every other option, so that none is silently ignored.
    pub fn allow_options(&self, allowed: &[&str]) -> Outcome<()> {
        match self
            .options
            .0
            .iter()
            .find(|(name, _)| !allowed.contains(&name.as_str()))
        {
            Some((name, _)) => Err(error::bad_request(format!(
                "Query option '{name}' is not supported here."
            ))),
            None => Ok(()),
        }
    }

    pub fn wants_count(&self) -> Outcome<bool> {
        match self.options.get("$count") {
            None | Some("false") => Ok(false),
            Some("true") => Ok(true),
            Some(other) => Err(error::bad_request(format!(
                "'{other}' is not a valid count option."
            ))),
        }
    }

    pub fn is_eventual(&self) -> bool {
        self.request
            .header("consistencylevel")
            .is_some_and(|level| level.eq_ignore_ascii_case("eventual"))
    }

    /// The start of a reply's body.
    pub fn envelope(&self, context: &str) -> Map<String, Value> {
        let context = format!("{}/v1.0/$metadata#{context}", self.tenant.graph_origin);
        Map::from_iter([("@odata.context".to_owned(), context.into())])
    }

    pub fn entity(&self, context: &str, properties: Value) -> Reply {
        let mut body = self.envelope(&format!("{context}/$entity"));
        if let Value::Object(properties) = properties {
            body.extend(properties);
        }
        Reply::json(200, body.into())
    }
}

fn segments(path: &str) -> Outcome<Vec<String>> {
    let path = path.strip_suffix('/').unwrap_or(path);
    let mut raw = path.split('/').skip(1);
    let version = raw.next().unwrap_or_default().to_lowercase();
    let is_in_beta = |segment: &str| {
        ["planner", "profile", "search", "termstore"].contains(&segment.to_lowercase().as_str())
    };
    if version != "v1.0" && !(version == "beta" && raw.clone().any(is_in_beta)) {
        return Err(error::bad_request(
            "The sandbox serves v1.0, and of beta only Planner, profiles, search and the term store.",
        ));
    }
    let mut segments = Vec::new();
    for segment in raw.map(percent_decode) {
        if let Some((collection, key)) = segment
            .strip_suffix("')")
            .and_then(|open| open.split_once("('"))
        {
            if key.replace("''", "").contains('\'') {
                return Err(error::bad_request(format!(
                    "Syntax error in the key of '{segment}'."
                )));
            }
            segments.extend([collection.to_owned(), key.replace("''", "'")]);
        } else if segment.is_empty()
            || (segment.starts_with('$')
                && !["$value", "$count"].contains(&segment.to_lowercase().as_str()))
        {
            return Err(error::unknown_path(&[&segment]));
        } else {
            segments.push(segment);
        }
    }
    Ok(segments)
}

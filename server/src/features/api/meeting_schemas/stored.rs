//! The schema that an admin stored for a category of meetings.

use axum::http::StatusCode;
use jsonschema::{Draft, PatternOptions, Validator};
use serde_json::{Value, json};

use super::inline::inline;
use crate::features::api::bad_parameter;
use crate::features::api::json_schema::trimmed;
use crate::http::Problem;

const MOST_MISMATCHES: usize = 10;

pub(crate) struct StoredSchema {
    category: String,
    /// What the designer is given, and so what meetings are held to.
    pub inlined: Value,
    validator: Validator,
}

impl StoredSchema {
    pub fn read(category: &str, text: &str) -> Result<Self, Problem> {
        let unusable = |reason: String| {
            let detail = format!("The schema for {category} cannot be used. {reason}");
            Problem::new(StatusCode::UNPROCESSABLE_ENTITY, detail)
        };
        let schema: Value = serde_json::from_str(text)
            .map_err(|error| unusable(format!("It is not JSON: {error}.")))?;
        let inlined = inline(&schema, category).map_err(unusable)?;
        // This engine takes linear time, whatever the pattern.
        let validator = jsonschema::options()
            .with_draft(Draft::Draft7)
            .with_pattern_options(PatternOptions::regex())
            .should_validate_formats(true)
            .build(&inlined)
            .map_err(|error| unusable(format!("At #{}: {error}.", error.instance_path())))?;
        Ok(Self {
            category: category.to_owned(),
            inlined,
            validator,
        })
    }

    /// The properties of `meeting` that the schema names, if they meet it.
    pub(crate) fn apply(&self, meeting: Value) -> Result<Value, Problem> {
        let meeting = trimmed(&self.inlined, meeting);
        let errors = self.validator.iter_errors(&meeting).take(MOST_MISMATCHES);
        let mismatches =
            Vec::from_iter(errors.map(|error| format!("At #{}: {error}.", error.instance_path())));
        if mismatches.is_empty() {
            return Ok(meeting);
        }
        let detail = format!(
            "The meeting does not match the schema for {}. {} Change the meeting, or pick another shape.",
            self.category,
            mismatches.join(" "),
        );
        let errors = mismatches.iter().map(|reason| json!({ "reason": reason }));
        Err(bad_parameter(detail).with("errors", errors.collect::<Value>()))
    }
}

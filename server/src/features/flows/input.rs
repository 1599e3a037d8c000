//! Holds a run's input to the flow's schema.

use dayboard_config::flows::FlowConfig;
use jsonschema::error::{TypeKind, ValidationErrorKind};
use jsonschema::{JsonType, ValidationError};
use serde_json::Value;

const MOST_INPUT_BYTES: usize = 64 * 1024;
const MOST_PROBLEMS: usize = 50;

#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub struct FieldProblem {
    /// A property of the input, or empty for the whole.
    pub field: String,
    pub message: String,
}

impl FieldProblem {
    pub(super) fn of_the_whole(message: &str) -> Self {
        Self {
            field: String::new(),
            message: message.into(),
        }
    }
}

pub fn problems(flow: &FlowConfig, input: &Value) -> Vec<FieldProblem> {
    if input.to_string().len() > MOST_INPUT_BYTES {
        let message = "The input is larger than 64 KB. Shorten it.";
        return vec![FieldProblem::of_the_whole(message)];
    }
    let errors = flow.validator.iter_errors(input).take(MOST_PROBLEMS);
    errors.map(|error| describe(&error)).collect()
}

fn describe(error: &ValidationError) -> FieldProblem {
    let pointer = error.instance_path().to_string();
    let field = pointer.split('/').nth(1).unwrap_or_default();
    let mut field = field.replace("~1", "/").replace("~0", "~");
    let message = match error.kind() {
        ValidationErrorKind::Required { property } if pointer.is_empty() => {
            field = property.as_str().unwrap_or_default().into();
            "This is required.".into()
        }
        ValidationErrorKind::Minimum { limit } => format!("Enter {limit} or more."),
        ValidationErrorKind::Maximum { limit } => format!("Enter {limit} or less."),
        ValidationErrorKind::Type {
            kind: TypeKind::Single(JsonType::Integer),
        } => "Enter a whole number.".into(),
        ValidationErrorKind::Type {
            kind: TypeKind::Single(JsonType::Number),
        } => "Enter a number, such as 12.5.".into(),
        ValidationErrorKind::Enum { .. } => "Choose one of the listed values.".into(),
        ValidationErrorKind::Format { format } => format!("This is not a valid {format}."),
        _ => format!("{}.", error.masked_with("This")),
    };
    FieldProblem { field, message }
}

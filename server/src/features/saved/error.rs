use axum::http::StatusCode;
use dayboard_app::{Diagnostic, LARGEST_DOCUMENT};
use dayboard_storage::{MOST_FILES_IN_A_LAYER, Version, WriteError, is_full};

use super::saving::LONGEST_NAME;

/// Why a saved template was not read or changed.
#[derive(Debug)]
pub enum TemplateError {
    NotAdmin,
    PersonalOff,
    BadName,
    NotFound,
    /// `current` is `None` if the file does not exist.
    Stale {
        current: Option<Version>,
    },
    Invalid(Vec<Diagnostic>),
    TooMany,
    LayerFull,
    NameTaken,
    TooLarge,
    /// The cause is in the log.
    Storage,
    StorageFull,
}

impl TemplateError {
    pub fn status(&self) -> StatusCode {
        match self {
            Self::NotAdmin | Self::PersonalOff => StatusCode::FORBIDDEN,
            Self::BadName => StatusCode::BAD_REQUEST,
            Self::NotFound => StatusCode::NOT_FOUND,
            Self::Stale { .. } => StatusCode::PRECONDITION_FAILED,
            Self::Invalid(_) => StatusCode::UNPROCESSABLE_ENTITY,
            Self::TooMany | Self::LayerFull | Self::NameTaken => StatusCode::CONFLICT,
            Self::TooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Self::Storage | Self::StorageFull => StatusCode::SERVICE_UNAVAILABLE,
        }
    }

    pub fn explanation(&self) -> String {
        match self {
            Self::NotAdmin => {
                "Only admins can open or change what the organisation and groups share.".into()
            }
            Self::PersonalOff => "Whoever runs Dayboard has turned personal templates off.".into(),
            Self::BadName => format!(
                "A name has 1 to {LONGEST_NAME} characters: the letters a to z, digits, - and _."
            ),
            Self::NotFound => "There is no such template.".into(),
            Self::Stale { current: None } => {
                "This template has been deleted, or was never saved.".into()
            }
            Self::Stale {
                current: Some(current),
            } => format!(
                "This template is now at version {}, saved by {}.",
                current.number, current.saved_by
            ),
            Self::Invalid(diagnostics) => match diagnostics.iter().find(|one| is_fatal(one)) {
                Some(first) => format!("Not saved. Line {}: {}", first.line, first.message),
                None => "The markup cannot be saved.".into(),
            },
            Self::TooMany => format!(
                "A layer holds at most {MOST_FILES_IN_A_LAYER} templates. Delete one first."
            ),
            Self::LayerFull => {
                "The files of a layer hold at most 2 MB together. Shorten or delete one first."
                    .into()
            }
            Self::NameTaken => "There is already a file with this name. Choose another.".into(),
            Self::TooLarge => format!("A template holds at most {} KB.", LARGEST_DOCUMENT / 1024),
            Self::Storage => "Dayboard cannot reach its database. Try again in a moment.".into(),
            Self::StorageFull => {
                "Dayboard's database is full, so nothing was saved. Tell whoever runs Dayboard."
                    .into()
            }
        }
    }
}

impl From<sqlx::Error> for TemplateError {
    fn from(error: sqlx::Error) -> Self {
        tracing::error!(%error, "cannot read or write saved templates");
        if is_full(&error) {
            Self::StorageFull
        } else {
            Self::Storage
        }
    }
}

impl From<WriteError> for TemplateError {
    fn from(error: WriteError) -> Self {
        match error {
            WriteError::Stale { current } => Self::Stale { current },
            WriteError::NotFound => Self::NotFound,
            WriteError::TooMany => Self::TooMany,
            WriteError::LayerFull => Self::LayerFull,
            WriteError::Database(error) => error.into(),
        }
    }
}

pub(super) fn is_fatal(diagnostic: &Diagnostic) -> bool {
    diagnostic.severity == dayboard_app::Severity::Broken
}

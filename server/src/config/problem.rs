use std::fmt;
use std::path::PathBuf;

use super::setting::Setting;

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct Place {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
}

/// Where a value was given. Later variants beat earlier ones.
#[derive(Clone, Debug)]
pub enum Origin {
    File(Place),
    EnvFile(Place),
    Environment,
    Flag,
}

impl Origin {
    pub fn rank(&self) -> u8 {
        match self {
            Self::File(_) => 0,
            Self::EnvFile(_) => 1,
            Self::Environment => 2,
            Self::Flag => 3,
        }
    }

    /// The setting as it was written there.
    pub fn name(&self, setting: &Setting) -> String {
        match self {
            Self::File(place) => format!("{place}: {}", setting.key),
            Self::EnvFile(place) => format!("{place}: {}", setting.variable),
            Self::Environment => setting.variable.to_owned(),
            Self::Flag => format!("--{}", setting.key.replace('_', "-")),
        }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// Everything wrong with the settings, one line each, so that one round of edits fixes them.
#[derive(Debug, Default)]
pub struct Problems(Vec<String>);

impl Problems {
    pub(super) fn add(&mut self, problem: String) {
        self.0.push(problem);
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `value`, if there are none.
    pub fn or<T>(self, value: T) -> Result<T, Self> {
        if self.is_empty() {
            Ok(value)
        } else {
            Err(self)
        }
    }
}

impl fmt::Display for Problems {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for Problems {}

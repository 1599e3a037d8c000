use std::fmt;
use std::path::PathBuf;

use crate::setting::Setting;

/// A position in a file. Lines and columns count from 1.
#[derive(Clone, Debug)]
pub struct Position {
    pub path: PathBuf,
    pub line: usize,
    pub column: usize,
}

/// Where a value was given. Later variants beat earlier ones.
#[derive(Clone, Debug)]
pub enum Origin {
    File(Position),
    EnvFile(Position),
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
            Self::File(position) => format!("{position}: {}", setting.key),
            Self::EnvFile(position) => format!("{position}: {}", setting.variable),
            Self::Environment => setting.variable.to_owned(),
            Self::Flag => format!("--{}", setting.key.replace('_', "-")),
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.path.display(), self.line, self.column)
    }
}

/// Everything wrong with the settings, one line each, so that one round of edits fixes them.
#[derive(Debug, Default)]
pub struct ConfigError(Vec<String>);

impl ConfigError {
    pub(crate) fn add(&mut self, problem: String) {
        self.0.push(problem);
    }

    pub(crate) fn is_empty(&self) -> bool {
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

impl fmt::Display for ConfigError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.join("\n"))
    }
}

impl std::error::Error for ConfigError {}

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::setting::{self, Setting};
use crate::spelling;

/// Where settings come from, weakest first.
#[derive(Default)]
pub struct Sources {
    pub file: Option<PathBuf>,
    pub env_file: Option<PathBuf>,
    pub environment: BTreeMap<String, String>,
    pub flags: Vec<(&'static Setting, String)>,
}

impl Sources {
    /// Our variables in this process's environment.
    pub fn process_environment() -> BTreeMap<String, String> {
        let read = |setting: &&Setting| {
            let value = std::env::var_os(setting.variable)?;
            Some((setting.variable.into(), value.to_string_lossy().into()))
        };
        setting::ALL.iter().filter_map(read).collect()
    }

    /// Only a warning, and only for near misses: platforms add variables such as `DAYBOARD_PORT`.
    pub fn warn_of_misspelt_variables() {
        for (name, _) in std::env::vars_os() {
            let name = name.to_string_lossy();
            if spelling::is_ours(&name)
                && let Some(Setting { variable, .. }) = spelling::nearest_setting(&name)
                && *variable != name
            {
                tracing::warn!("{name:?} is not a setting. Did you mean {variable}?");
            }
        }
    }
}

//! Lays each source over the weaker ones, and remembers where each value came from.

use std::collections::BTreeMap;

use figment::Figment;
use figment::providers::Serialized;
use figment::value::Value;

use super::Reader;
use crate::env_file::{self, Assignment};
use crate::error::{ConfigError, Origin};
use crate::file::ConfigFile;
use crate::setting::{self, Setting};
use crate::{Sources, flows, spelling};

/// These take effect before any file is read, or where no file is.
const READ_BY_LIBRARIES: [&str; 4] = ["RUST_LOG", "HTTPS_PROXY", "NO_PROXY", "SSL_CERT_FILE"];

impl Reader {
    pub fn new(sources: &Sources) -> Self {
        let mut reader = Self {
            merged: Figment::new(),
            origins: BTreeMap::new(),
            file: None,
            requires_nothing: false,
            problems: ConfigError::default(),
        };
        if let Some(path) = &sources.file {
            reader.add_file(ConfigFile::read(path));
        }
        if let Some(path) = &sources.env_file {
            for line in env_file::read(path).unwrap_or_else(|problem| vec![Err(problem)]) {
                match line {
                    Ok(assignment) => reader.merge_assignment(assignment),
                    Err(problem) => reader.report_unread(problem),
                }
            }
        }
        for setting in setting::ALL {
            if let Some(value) = sources.environment.get(setting.variable) {
                reader.merge(setting, unquote(value).into(), Origin::Environment);
            }
        }
        for (setting, value) in &sources.flags {
            reader.merge(setting, value.as_str().into(), Origin::Flag);
        }
        reader
    }

    pub(crate) fn add_file(&mut self, file: Result<ConfigFile, String>) {
        match file {
            Ok(file) => {
                self.merge_file(&file);
                self.file = Some(file);
            }
            Err(problem) => self.report_unread(problem),
        }
    }

    fn merge_file(&mut self, file: &ConfigFile) {
        for (key, value) in file.values.iter().filter(|(key, _)| *key != flows::KEY) {
            let position = file.position_of(key);
            if let Some(setting) = setting::ALL.iter().find(|setting| setting.key == key) {
                self.merge(setting, value.clone(), Origin::File(position));
                continue;
            }
            let fix = match spelling::nearest_setting(key) {
                _ if key == "flow" => format!("Did you mean {}?", flows::KEY),
                Some(setting) => format!("Did you mean {}?", setting.key),
                None => {
                    let keys: Vec<_> = setting::ALL.iter().map(|setting| setting.key).collect();
                    format!("Remove it, or use one of: {}.", keys.join(", "))
                }
            };
            self.problems
                .add(format!("{position}: {key} is not a setting. {fix}"));
        }
    }

    /// Other tools may share a `.env`, so a name that is nothing like ours is left to them.
    fn merge_assignment(
        &mut self,
        Assignment {
            name,
            value,
            position,
        }: Assignment,
    ) {
        let is_named = |setting: &&&Setting| setting.variable.eq_ignore_ascii_case(&name);
        if let Some(setting) = setting::ALL.iter().find(is_named) {
            return self.merge(setting, value.into(), Origin::EnvFile(position));
        }
        let is_meant_for_us = spelling::is_ours(&name);
        match spelling::nearest_setting(&name) {
            Some(Setting { variable, .. }) => {
                let remark = format!("{position}: {name} is not a setting. Did you mean {variable}?");
                if is_meant_for_us {
                    self.problems.add(remark);
                } else {
                    tracing::warn!("{remark}");
                }
            }
            None if is_meant_for_us => self.problems.add(format!(
                "{position}: {name} is not a setting. Remove it; docs/reference/settings.md lists them all."
            )),
            None if READ_BY_LIBRARIES.contains(&name.to_ascii_uppercase().as_str()) => {
                tracing::warn!("{position}: {name} has no effect here. Set it in the environment.");
            }
            None => {}
        }
    }

    /// What could not be read may well hold the settings that seem to be missing.
    fn report_unread(&mut self, problem: String) {
        self.problems.add(problem);
        self.requires_nothing = true;
    }

    /// A blank value counts as none: deployment templates often pass every variable, set or not.
    fn merge(&mut self, setting: &Setting, value: Value, origin: Origin) {
        if value.as_str().is_none_or(|text| !text.trim().is_empty()) {
            let layer = Serialized::default(setting.key, value);
            self.merged = std::mem::take(&mut self.merged).merge(layer);
            self.origins.insert(setting.key, origin);
        }
    }
}

/// `docker --env-file` and Windows' `set` keep the quotes that a shell would remove.
fn unquote(value: &str) -> &str {
    let value = value.trim();
    let inside = |quote: char| value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(value)
}

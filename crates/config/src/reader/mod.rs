//! Hands out the settings' values, while collecting what is wrong with them.

mod layering;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use figment::Figment;
use figment::value::Value;
use secrecy::SecretString;

use crate::error::{ConfigError, Origin};
use crate::file::ConfigFile;
use crate::setting::{DefaultValue, Setting};
use crate::sources::Sources;
use crate::{setting, text_file};

/// These may be arrays in the config file.
const LISTS: [&Setting; 14] = [
    setting::FLOW_HOSTS,
    setting::EMBED_HOSTS,
    setting::TEAMS_ORIGINS,
    setting::OFFICE_ORIGINS,
    setting::POWER_APPS_ORIGINS,
    setting::TRUSTED_PROXIES,
    setting::CORS_ORIGINS,
    setting::ALLOWED_TENANTS,
    setting::ALLOWED_ROLES,
    setting::ALLOWED_GROUPS,
    setting::GRAPH_SCOPES,
    setting::FEATURES,
    setting::ADMIN_GROUPS,
    setting::ALLOWED_PATHS,
];

pub struct Reader {
    merged: Figment,
    origins: BTreeMap<&'static str, Origin>,
    pub(super) file: Option<ConfigFile>,
    /// Keeps missing settings from being reported.
    pub requires_nothing: bool,
    pub problems: ConfigError,
}

/// A parser's error completes the sentence "SETTING …".
type Parse<T> = fn(&str) -> Result<T, String>;

impl Reader {
    /// What `read` makes of the sources, unless it meets any problem.
    pub fn load<T>(
        sources: &Sources,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Result<T, ConfigError> {
        let mut reader = Self::new(sources);
        match read(&mut reader) {
            Some(settings) if reader.problems.is_empty() => Ok(settings),
            _ => Err(reader.problems),
        }
    }

    /// `None` if the setting is absent, or wrong and now reported.
    pub fn optional<T>(&mut self, setting: &Setting, parse: Parse<T>) -> Option<T> {
        let value = self.merged.find_value(setting.key).ok()?;
        let parsed = text_of(&value, setting).and_then(|text| parse(text.trim()));
        self.or_report(setting, parsed)
    }

    /// As [`Self::optional`], for a setting whose faults are reported elsewhere.
    pub fn peek<T>(&self, setting: &Setting, parse: Parse<T>) -> Option<T> {
        let value = self.merged.find_value(setting.key).ok()?;
        parse(text_of(&value, setting).ok()?.trim()).ok()
    }

    pub fn required<T>(&mut self, setting: &Setting, parse: Parse<T>) -> Option<T> {
        self.require_one_of(setting, setting);
        self.optional(setting, parse)
    }

    /// Falls back on the text that the setting declares as its default.
    pub fn or_default<T>(&mut self, setting: &Setting, parse: Parse<T>) -> Option<T> {
        let DefaultValue::Text(default) = setting.default else {
            panic!("{} declares no text as its default", setting.key);
        };
        self.or_text(setting, default, parse)
    }

    /// For a default that depends on other settings.
    pub fn or_text<T>(&mut self, setting: &Setting, default: &str, parse: Parse<T>) -> Option<T> {
        self.optional(setting, parse)
            .or_else(|| parse(default).ok())
    }

    pub fn is_given(&self, setting: &Setting) -> bool {
        self.origins.contains_key(setting.key)
    }

    /// Those of `settings` that the strongest source to give any of them gives.
    pub fn strongest(&self, settings: &[&'static Setting]) -> Vec<&'static Setting> {
        let rank = |setting: &Setting| self.origins.get(setting.key).map(Origin::rank);
        let best = settings.iter().filter_map(|setting| rank(setting)).max();
        let is_best = |setting: &&Setting| best.is_some() && rank(setting) == best;
        settings.iter().copied().filter(is_best).collect()
    }

    /// The setting as it was written, with its place if that is in the file.
    pub fn name_of(&self, setting: &Setting) -> String {
        let origin = self.origins.get(setting.key);
        origin.unwrap_or(&Origin::Environment).name(setting)
    }

    pub fn require_one_of(&mut self, setting: &Setting, alternative: &Setting) {
        if !self.is_given(setting) && !self.is_given(alternative) && !self.requires_nothing {
            let Setting {
                key, variable, fix, ..
            } = setting;
            self.problems.add(format!(
                "{variable} is not set (nor is {key} in dayboard.toml). {fix}"
            ));
        }
    }

    /// A relative path in a file starts from that file's folder.
    pub fn path(&mut self, setting: &Setting) -> Option<PathBuf> {
        let path = self.optional(setting, |text| Ok(PathBuf::from(text)))?;
        Some(match self.origins.get(setting.key) {
            Some(Origin::File(place) | Origin::EnvFile(place)) => {
                place.path.parent().unwrap_or(Path::new("")).join(path)
            }
            _ => path,
        })
    }

    /// A path to a folder that exists and can be listed.
    pub fn folder(&mut self, setting: &Setting) -> Option<PathBuf> {
        let path = self.path(setting)?;
        let listed = path.read_dir().map_err(|error| {
            let path = path.display();
            format!("names {path}, which cannot be read as a folder: {error}")
        });
        self.or_report(setting, listed).map(|_| path)
    }

    /// A secret given directly or in a file, whichever comes from the stronger source.
    pub fn secret(
        &mut self,
        direct: &Setting,
        in_file: &Setting,
        parse: Parse<SecretString>,
    ) -> Option<SecretString> {
        let rank = |setting: &Setting| self.origins.get(setting.key).map(Origin::rank);
        if rank(direct) > rank(in_file) {
            return self.optional(direct, parse);
        }
        let is_tied = rank(direct) == rank(in_file);
        let path = self.path(in_file)?;
        if is_tied {
            let name = self.origins.get(in_file.key)?.name(in_file);
            let both = format!("{name} is set, and so is the secret itself. Remove one of them.");
            self.problems.add(both);
            return None;
        }
        let secret = text_file::read(&path)
            .map_err(|error| format!("cannot be read: {error}"))
            .and_then(|text| parse(text.trim()))
            .map_err(|fault| format!("names {}, which {fault}", path.display()));
        self.or_report(in_file, secret)
    }

    pub fn or_report<T>(&mut self, setting: &Setting, outcome: Result<T, String>) -> Option<T> {
        let name = self.name_of(setting);
        outcome
            .map_err(|fault| {
                self.problems
                    .add(format!("{name} {fault}. {}", setting.fix))
            })
            .ok()
    }
}

fn text_of(value: &Value, setting: &Setting) -> Result<String, String> {
    let text = match value.as_array() {
        Some(items) if LISTS.contains(&setting) => {
            let words: Option<Vec<_>> = items.iter().map(Value::as_str).collect();
            words.map(|words| words.join(" "))
        }
        None if setting == setting::PERSONAL_TEMPLATES && value.to_bool().is_some() => {
            value.to_bool().map(|is_on| is_on.to_string())
        }
        None if super::LIMITS.contains(&setting) && value.to_i128().is_some() => {
            value.to_i128().map(|number| number.to_string())
        }
        _ => value.as_str().map(str::to_owned),
    };
    text.ok_or_else(|| "is not text in quotes".to_owned())
}

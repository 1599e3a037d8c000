//! Layers the sources, and hands out values while collecting what is wrong with them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use figment::Figment;
use figment::providers::Serialized;
use figment::value::Value;
use secrecy::SecretString;

use super::env_file::{self, Assignment};
use super::file::ConfigFile;
use super::problem::{Origin, Problems};
use super::setting::{self, Setting};
use super::{flows, spelling};
use crate::text_file;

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

/// These take effect before any file is read, or where no file is.
const READ_BY_LIBRARIES: [&str; 4] = ["RUST_LOG", "HTTPS_PROXY", "NO_PROXY", "SSL_CERT_FILE"];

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

pub struct Reader {
    merged: Figment,
    origins: BTreeMap<&'static str, Origin>,
    pub(super) file: Option<ConfigFile>,
    /// Keeps missing settings from being reported.
    pub requires_nothing: bool,
    pub problems: Problems,
}

/// A parser's error completes the sentence "SETTING …".
type Parse<T> = fn(&str) -> Result<T, String>;

impl Reader {
    pub fn new(sources: &Sources) -> Self {
        let mut reader = Self {
            merged: Figment::new(),
            origins: BTreeMap::new(),
            file: None,
            requires_nothing: false,
            problems: Problems::default(),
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

    /// What `read` makes of the sources, unless it meets any problem.
    pub fn load<T>(
        sources: &Sources,
        read: impl FnOnce(&mut Self) -> Option<T>,
    ) -> Result<T, Problems> {
        let mut reader = Self::new(sources);
        match read(&mut reader) {
            Some(settings) if reader.problems.is_empty() => Ok(settings),
            _ => Err(reader.problems),
        }
    }

    pub(super) fn add_file(&mut self, file: Result<ConfigFile, String>) {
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
            let place = file.place_of(key);
            if let Some(setting) = setting::ALL.iter().find(|setting| setting.key == key) {
                self.merge(setting, value.clone(), Origin::File(place));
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
                .add(format!("{place}: {key} is not a setting. {fix}"));
        }
    }

    /// Other tools may share a `.env`, so a name that is nothing like ours is left to them.
    fn merge_assignment(&mut self, Assignment { name, value, place }: Assignment) {
        let is_named = |setting: &&&Setting| setting.variable.eq_ignore_ascii_case(&name);
        if let Some(setting) = setting::ALL.iter().find(is_named) {
            return self.merge(setting, value.into(), Origin::EnvFile(place));
        }
        let is_meant_for_us = spelling::is_ours(&name);
        match spelling::nearest_setting(&name) {
            Some(Setting { variable, .. }) => {
                let remark = format!("{place}: {name} is not a setting. Did you mean {variable}?");
                if is_meant_for_us {
                    self.problems.add(remark);
                } else {
                    tracing::warn!("{remark}");
                }
            }
            None if is_meant_for_us => self.problems.add(format!(
                "{place}: {name} is not a setting. Remove it; docs/settings.md lists them all."
            )),
            None if READ_BY_LIBRARIES.contains(&name.to_ascii_uppercase().as_str()) => {
                tracing::warn!("{place}: {name} has no effect here. Set it in the environment.");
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

    pub fn or_default<T>(
        &mut self,
        setting: &Setting,
        default: &str,
        parse: Parse<T>,
    ) -> Option<T> {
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
            let Setting { key, variable, fix } = setting;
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

/// `docker --env-file` and Windows' `set` keep the quotes that a shell would remove.
fn unquote(value: &str) -> &str {
    let value = value.trim();
    let inside = |quote: char| value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(value)
}

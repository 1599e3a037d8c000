//! Takes values out of one table under `flows`, reporting each fault with its place.

use std::path::PathBuf;

use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::file::ConfigFile;
use crate::{ConfigError, text_file};

pub struct Table<'a> {
    pub file: &'a ConfigFile,
    pub problems: &'a mut ConfigError,
    /// Such as `flows.book-room`.
    pub path: String,
    pub values: &'a Map<String, Value>,
}

impl Table<'_> {
    /// `fault` completes the sentence "KEY …". An empty key means the table itself.
    pub fn report<T>(&mut self, key: &str, fault: &str) -> Option<T> {
        let path = format!("{}.{}", self.path, key.escape_debug());
        let path = path.trim_end_matches('.');
        let place = self.file.position_of_path(path);
        self.problems.add(format!("{place}: {path} {fault}."));
        None
    }

    pub fn has(&self, key: &str) -> bool {
        self.values.contains_key(key)
    }

    pub fn allow_only(&mut self, known: &[&str]) {
        let values = self.values;
        for key in values.keys().filter(|key| !known.contains(&key.as_str())) {
            let distance = |one: &&&str| strsim::osa_distance(&key.to_lowercase(), one);
            let nearest = known.iter().min_by_key(distance);
            let fix = match nearest.filter(|one| distance(one) <= 2) {
                Some(one) => format!("Did you mean {one}? Rename or remove it"),
                None => format!("Remove it, or use one of: {}", known.join(", ")),
            };
            self.report::<()>(key, &format!("is not a setting. {fix}"));
        }
    }

    /// `None` if the key is absent, or wrong and now reported. Values are never quoted.
    pub fn get<T: DeserializeOwned>(&mut self, key: &str, kind: &str) -> Option<T> {
        let value = T::deserialize(self.values.get(key)?).ok();
        value.or_else(|| self.report(key, &format!("is not {kind}")))
    }

    pub fn text<T>(&mut self, key: &str, parse: impl Fn(&str) -> Result<T, String>) -> Option<T> {
        let text: String = self.get(key, "text in quotes")?;
        self.check(key, parse(text.trim()))
    }

    /// The content of the file that `key` names, from the config file's folder.
    pub fn text_in_file<T>(
        &mut self,
        key: &str,
        parse: impl Fn(&str) -> Result<T, String>,
    ) -> Option<T> {
        let name: PathBuf = self.get(key, "a path in quotes")?;
        let text = text_file::read(&self.file.folder().join(name));
        let parsed = text
            .map_err(|error| format!("cannot be read: {}", error.kind()))
            .and_then(|text| parse(text.trim()));
        self.check(
            key,
            parsed.map_err(|fault| format!("names a file that {fault}")),
        )
    }

    pub fn check<T>(&mut self, key: &str, outcome: Result<T, String>) -> Option<T> {
        outcome.map_or_else(|fault| self.report(key, &fault), Some)
    }

    pub fn require(&mut self, key: &str, example: &str) {
        if !self.has(key) {
            self.report::<()>("", &format!("has no {key}. Add {key} = {example}"));
        }
    }

    pub fn table(&mut self, key: &str) -> Option<Table<'_>> {
        let values = self.values;
        let Some(values) = values.get(key)?.as_object() else {
            return self.report(key, "is not a table");
        };
        Some(Table {
            file: self.file,
            problems: self.problems,
            path: format!("{}.{key}", self.path),
            values,
        })
    }
}

//! Reads `dayboard.toml`, keeping the position of each key.

use std::path::{Path, PathBuf};

use figment::providers::{Format, Toml};
use figment::value::Dict;

use crate::error::Position;
use crate::text_file;

pub struct ConfigFile {
    pub values: Dict,
    path: PathBuf,
    text: String,
}

impl ConfigFile {
    pub fn read(path: &Path) -> Result<Self, String> {
        let text = text_file::read(path)
            .map_err(|error| format!("{}: cannot be read: {error}", path.display()))?;
        Self::parse(path, text)
    }

    pub fn parse(path: &Path, text: String) -> Result<Self, String> {
        let mut file = Self {
            values: Dict::new(),
            path: path.to_owned(),
            text,
        };
        // The error's own Display quotes the line, which may hold a secret.
        file.values = Toml::from_str(&file.text).map_err(|error| {
            let offset = error.span().map_or(0, |span| span.start);
            let (position, cause) = (
                file.position_at(offset),
                error.message().replace('\n', "; "),
            );
            let fix = fix_for_toml_at(&file.text, offset);
            format!("{position}: not valid TOML ({cause}). {fix}")
        })?;
        Ok(file)
    }

    pub fn position_of(&self, key: &str) -> Position {
        self.position_at(offset_of_key(&self.text, key))
    }

    /// As near to a dotted path as table headers and keys that start a line can tell.
    pub fn position_of_path(&self, path: &str) -> Position {
        let mut ends = path.rmatch_indices('.').map(|(dot, _)| dot);
        let mut end = path.len();
        loop {
            let start = offset_of_key(&self.text, &path[..end]);
            match ends.next() {
                Some(shorter) if start == 0 => end = shorter,
                _ => {
                    let key = path[end..].split('.').nth(1);
                    let table = self.text[start..].split("\n[").next().unwrap_or_default();
                    return self
                        .position_at(start + key.map_or(0, |key| offset_of_key(table, key)));
                }
            }
        }
    }

    /// A value with its tables' keys in the order written, which `values` does not keep.
    pub fn in_order(&self, key: &str) -> Option<serde_json::Value> {
        let mut all: serde_json::Value = Toml::from_str(&self.text).ok()?;
        all.get_mut(key).map(serde_json::Value::take)
    }

    pub fn folder(&self) -> &Path {
        self.path.parent().unwrap_or(Path::new(""))
    }

    fn position_at(&self, offset: usize) -> Position {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let line_start = before.rfind('\n').map_or(0, |newline| newline + 1);
        Position {
            path: self.path.clone(),
            line: before.matches('\n').count() + 1,
            column: before[line_start..].chars().count() + 1,
        }
    }
}

/// figment keeps no positions, but every key is at the top level and so starts a line.
pub fn offset_of_key(text: &str, key: &str) -> usize {
    let mut offset = 0;
    for line in text.split_inclusive('\n') {
        let rest = line.trim_start_matches([' ', '\t', '[', '"', '\'']);
        let after_key = rest.strip_prefix(key).map(str::trim_start);
        if after_key.is_some_and(|after| after.starts_with(['=', '.', ']', '"', '\''])) {
            return offset + line.len() - rest.len();
        }
        offset += line.len();
    }
    0
}

/// Text pasted from a web page or a document brings characters that look right and are not.
pub fn fix_for_toml_at(text: &str, offset: usize) -> &'static str {
    match text.get(offset..).and_then(|rest| rest.chars().next()) {
        Some('\u{a0}') => "Replace the no-break space with an ordinary one.",
        Some('“' | '”' | '‘' | '’') => "Replace the curly quotes with straight ones.",
        _ => {
            "Write each setting once, as key = \"value\", and put a path with backslashes in \
             'single quotes'."
        }
    }
}

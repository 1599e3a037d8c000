//! Joins the stylesheets into one, with their icons inlined. This much must work without esbuild.

use std::{fmt::Write, fs, path::Path};

use anyhow::{Context, Result};

use crate::npm::{ICONS, Packages};

const ICON_SCHEME: &str = "\"fluent:";

/// Follows the `@import` lines of `main.css`.
pub fn bundle(folder: &Path, packages: Option<&Packages>) -> Result<String> {
    let mut css = String::new();
    for line in fs::read_to_string(folder.join("main.css"))?.lines() {
        if let Some(name) = line
            .strip_prefix("@import \"")
            .and_then(|rest| rest.strip_suffix("\";"))
        {
            css +=
                &fs::read_to_string(folder.join(name)).with_context(|| format!("style/{name}"))?;
        }
    }
    let mut pieces = css.split(ICON_SCHEME);
    let mut bundled = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (name, rest) = piece
            .split_once('"')
            .context("an icon's address has no closing quote")?;
        let svg = packages.map_or_else(|| Ok(stand_in(name)), |packages| icon(name, packages))?;
        let svg = svg.trim().replace('"', "'").replace('#', "%23");
        write!(bundled, "\"data:image/svg+xml,{svg}\"{rest}")?;
    }
    Ok(bundled)
}

fn icon(name: &str, packages: &Packages) -> Result<String> {
    let (shape, style) = name.split_once('/').unwrap_or((name, "regular"));
    let file = format!("{}_20_{style}.svg", shape.replace('-', "_"));
    fs::read_to_string(packages.0.join(ICONS).join(file))
        .with_context(|| format!("Fluent has no 20 px icon named {name}"))
}

/// A character, so that a button with no text can still be seen and told from its neighbour.
fn stand_in(name: &str) -> String {
    let character = match name.split('/').next().unwrap_or(name) {
        "add" => '+',
        "arrow-clockwise" => '↻',
        "arrow-left" | "chevron-left" => '‹',
        "chevron-right" => '›',
        "dismiss" => '×',
        "important" | "warning" => '!',
        "more-horizontal" => '…',
        _ => '•',
    };
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 20 20' font-family='sans-serif'>\
         <text x='10' y='16' font-size='20' text-anchor='middle'>&#{};</text></svg>",
        u32::from(character)
    )
}

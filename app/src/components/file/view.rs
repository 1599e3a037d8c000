//! The built-in view of a file: a symbol and up to three lines.

use dayboard_graph::model::{DriveItem, Resource};
use dayboard_locale::{DateStyle, Formats};
use serde_json::Value;

use crate::{Html, links};

const USUAL_LINES: [&str; 3] = ["name", "lastModifiedDateTime", "size"];

#[derive(Clone, Copy)]
pub(crate) struct FileView<'a> {
    pub lines: usize,
    pub properties: [Option<&'a str>; 3],
    /// A picture in place of the symbol.
    pub icon: Option<&'a str>,
}

impl FileView<'_> {
    pub const ONE_LINE: Self = Self::with_lines(1);
    pub const TWO_LINES: Self = Self::with_lines(2);
    pub const THREE_LINES: Self = Self::with_lines(3);

    const fn with_lines(lines: usize) -> Self {
        Self {
            lines,
            properties: [None; 3],
            icon: None,
        }
    }

    pub fn named(name: &str) -> Self {
        match name {
            "image" => Self::with_lines(0),
            "oneline" => Self::ONE_LINE,
            "twolines" => Self::TWO_LINES,
            _ => Self::THREE_LINES,
        }
    }
}

pub(super) fn built_in(formats: &Formats, item: &Resource<DriveItem>, view: FileView) -> Html {
    let properties = view.properties.iter().zip(USUAL_LINES).take(view.lines);
    let lines: Html = properties
        .filter_map(|(chosen, usual)| line(formats, item, chosen.unwrap_or(usual)))
        .map(|text| html! { <span><bdi>{text}</bdi></span> })
        .collect();
    // With no lines, the symbol is all that can name the file.
    let name = item.title().filter(|_| view.lines == 0).map(str::to_owned);
    let is_own_picture = |url: &&str| url.starts_with('/') || url.starts_with("data:image/");
    let picture = view.icon.filter(is_own_picture).map(str::to_owned);
    let symbol = match picture.or_else(|| links::from_data(view.icon)) {
        Some(source) => {
            html! { <img class="db-file-symbol" src=source alt=name.unwrap_or_default() /> }
        }
        None => html! {
            <span class="db-file-symbol" data-kind=kind(item) role=name.is_some().then_some("img") aria-label=name.clone() title=name.clone()>
                <span class="db-icon" aria-hidden="true"></span>
            </span>
        },
    };
    html! { <span class="db-file">{symbol} <span class="db-file-lines">{lines}</span></span> }
}

fn line(formats: &Formats, item: &Resource<DriveItem>, property: &str) -> Option<String> {
    match property {
        "name" => item.title().map(str::to_owned),
        "lastModifiedDateTime" => {
            let day = formats.instant(item.last_modified_date_time?, DateStyle::Date);
            Some(format!("Modified {day}"))
        }
        "size" => match item.child_count() {
            Some(1) => Some("1 item".to_owned()),
            Some(count) => Some(format!("{} items", formats.count(count))),
            None => item.size.map(|bytes| size(formats, bytes)),
        },
        path => match path
            .split('.')
            .fold(&item.json().to_tree(), |value, name| &value[name])
        {
            Value::String(text) => Some(text.clone()),
            Value::Number(number) => Some(number.to_string()),
            _ => None,
        },
    }
}

/// In the largest unit that leaves two digits, so that no fraction is needed.
pub(crate) fn size(formats: &Formats, bytes: u64) -> String {
    let units = [("GB", 1 << 30), ("MB", 1 << 20), ("KB", 1 << 10)];
    let fitting = units.into_iter().find(|(_, unit): &(&str, u64)| {
        bytes >= 10 * unit || (bytes > 0 && bytes.is_multiple_of(*unit))
    });
    let (name, unit) = fitting.unwrap_or(if bytes < 1024 { ("bytes", 1) } else { units[2] });
    format!(
        "{} {name}",
        formats.count(bytes.saturating_add(unit / 2) / unit)
    )
}

/// Drawn by `style/files.css`.
fn kind(item: &DriveItem) -> &'static str {
    match item.extension().as_deref().unwrap_or_default() {
        _ if item.is_folder() => "folder",
        "doc" | "docx" | "odt" | "rtf" | "txt" | "md" => "text",
        "xls" | "xlsx" | "xlsm" | "ods" | "csv" => "table",
        "ppt" | "pptx" | "odp" => "slides",
        "pdf" => "pdf",
        "png" | "jpg" | "jpeg" | "gif" | "svg" | "webp" | "heic" => "picture",
        "mp4" | "mov" | "webm" => "video",
        "zip" | "7z" | "gz" => "archive",
        _ => "other",
    }
}

//! One result of Microsoft Search.

use jiff::{Timestamp, civil, tz::TimeZone};
use serde::Deserialize;
use serde_json::Value;

use super::filled;

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Hit {
    #[serde(deserialize_with = "filled")]
    summary: Option<String>,
    /// Its shape depends on [`Self::kind`].
    pub resource: Value,
}

impl Hit {
    /// The last part of the resource's type, such as `driveItem`.
    pub fn kind(&self) -> &str {
        let name = self.resource["@odata.type"].as_str().unwrap_or_default();
        name.rsplit('.').next().unwrap_or_default()
    }

    /// The first of these JSON pointers into the resource that holds text.
    pub fn text(&self, pointers: &[&str]) -> Option<&str> {
        pointers
            .iter()
            .filter_map(|pointer| self.resource.pointer(pointer)?.as_str())
            .find(|text| !text.trim().is_empty())
    }

    /// Search writes UTC, with or without a `Z`.
    pub fn time(&self, pointers: &[&str]) -> Option<Timestamp> {
        let text = self.text(pointers)?;
        let without_offset = || TimeZone::UTC.to_timestamp(text.parse::<civil::DateTime>()?);
        text.parse().or_else(|_| without_offset()).ok()
    }

    /// The summary as runs of plain text, each with whether it matched the query.
    pub fn summary(&self) -> Vec<(String, bool)> {
        highlights(self.summary.as_deref().unwrap_or_default())
    }
}

/// Matches lie between `<c0>` and `</c0>`, with any digit, and `<ddd/>` stands for a cut.
fn highlights(summary: &str) -> Vec<(String, bool)> {
    let summary = summary.replace("<ddd/>", "…");
    let mut runs = vec![(String::new(), false)];
    let mut rest = summary.as_str();
    while let Some(letter) = rest.chars().next() {
        let length = match rest.as_bytes() {
            [b'<', b'c', b'0'..=b'9', b'>', ..] => {
                runs.push((String::new(), true));
                4
            }
            [b'<', b'/', b'c', b'0'..=b'9', b'>', ..] => {
                runs.push((String::new(), false));
                5
            }
            _ => {
                if let Some((text, _)) = runs.last_mut() {
                    text.push(letter);
                }
                letter.len_utf8()
            }
        };
        rest = &rest[length..];
    }
    runs.retain(|(text, _)| !text.is_empty());
    runs
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_highlight_tags_have_a_meaning() {
        let runs = highlights("<b>a</b> <c0>lens</c0><ddd/><c0 x>");
        let runs: Vec<_> = runs.iter().map(|(text, is)| (&**text, *is)).collect();
        assert_eq!(
            runs,
            [("<b>a</b> ", false), ("lens", true), ("…<c0 x>", false)]
        );
    }

    #[test]
    fn every_order_of_tags_and_text_keeps_the_text() {
        const PIECES: [(&str, &str); 6] = [
            ("<c0>", ""),
            ("</c1>", ""),
            ("<ddd/>", "…"),
            ("<", "<"),
            ("</c", "</c"),
            ("田", "田"),
        ];
        for number in 0..6_usize.pow(5) {
            let picks = (0..5).map(|place| PIECES[number / 6_usize.pow(place) % 6]);
            let (summary, expected): (String, String) = picks.unzip();
            let shown: String = highlights(&summary).into_iter().map(|run| run.0).collect();
            assert_eq!(shown, expected, "{summary}");
        }
    }
}

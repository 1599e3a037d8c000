//! Property names for roles. Power Automate ignores case in them, so they differ by more.

use std::collections::HashMap;

use aws_lc_rs::digest::{SHA256, digest};

const LONGEST_STEM: usize = 48;
/// These only part words. Any other sign may carry meaning, as in "C# developer".
const SEPARATORS: &str = " -_,./&()'";

/// The key of a title's first holder. It depends on nothing else in the meeting.
pub(super) fn stem(title: &str, reserved: &[&str]) -> String {
    let words = title.split(|letter: char| !letter.is_ascii_alphanumeric());
    let mut stem = String::new();
    for word in words.filter(|word| !word.is_empty()) {
        if stem.is_empty() && word.starts_with(|letter: char| letter.is_ascii_digit()) {
            stem.push_str("role");
        }
        let mut word = word.to_ascii_lowercase();
        if !stem.is_empty() {
            word[..1].make_ascii_uppercase();
        }
        stem.push_str(&word);
    }
    let is_plain = |letter: char| letter.is_ascii_alphanumeric() || SEPARATORS.contains(letter);
    if stem.is_empty() || stem.len() > LONGEST_STEM || !title.chars().all(is_plain) {
        stem.truncate(LONGEST_STEM);
        let hash = digest(&SHA256, title.to_lowercase().as_bytes());
        let hash = u32::from_be_bytes(std::array::from_fn(|index| hash.as_ref()[index]));
        let stem = if stem.is_empty() { "role" } else { &stem };
        return format!("{stem}_x{hash:08x}");
    }
    if reserved.iter().any(|key| key.eq_ignore_ascii_case(&stem)) {
        stem.push_str("_role");
    }
    stem
}

/// Numbers the holders of each stem. No stem ends in `_` and digits, so no key comes twice.
#[derive(Default)]
pub(super) struct Numbering(HashMap<String, usize>);

impl Numbering {
    /// The next holder's key and title.
    pub fn assign(&mut self, stem: &str, title: &str) -> (String, String) {
        let count = self.0.entry(stem.to_ascii_lowercase()).or_default();
        *count += 1;
        match *count {
            1 => (stem.to_owned(), title.to_owned()),
            number => (format!("{stem}_{number}"), format!("{title} {number}")),
        }
    }
}

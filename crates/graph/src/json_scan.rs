//! Finds the parts of text that is known to be JSON. A page takes its replies apart many times, and
//! a parser would check every byte again each time.

use memchr::memchr2;

/// The items of an array, or an object's names and values by turns.
pub(crate) fn parts(container: &[u8]) -> impl Iterator<Item = &[u8]> {
    let mut rest = container.get(1..).unwrap_or_default();
    std::iter::from_fn(move || {
        let is_start = |byte: &u8| !matches!(byte, b',' | b':' | b' ' | b'\n' | b'\r' | b'\t');
        let from = &rest[rest.iter().position(is_start)?..];
        let part;
        (part, rest) = from.split_at_checked(value_length(from)?)?;
        Some(part)
    })
}

/// `None` at the end of the container.
fn value_length(text: &[u8]) -> Option<usize> {
    let is_after_scalar =
        |byte: &u8| matches!(byte, b',' | b']' | b'}') || byte.is_ascii_whitespace();
    match text.first()? {
        b']' | b'}' => None,
        b'"' => string_end(text, 1),
        b'[' | b'{' => container_length(text),
        _ => text
            .iter()
            .position(is_after_scalar)
            .filter(|length| *length > 0),
    }
}

fn container_length(text: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1_usize, 1);
    while depth > 0 {
        at += 1;
        match text.get(at - 1)? {
            b'"' => at = string_end(text, at)?,
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            _ => {}
        }
    }
    Some(at)
}

/// Just past the closing quote of the string whose content begins at `at`.
#[inline]
fn string_end(text: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr2(b'"', b'\\', text.get(at..)?)?;
        match text[at] {
            b'"' => return Some(at + 1),
            _ => at += 2,
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn brackets_and_quotes_inside_strings_are_text() {
        let found: Vec<_> = parts(br#"{ "a\"]" : [ "}\\" , {} ] ,"b":-1e3}"#).collect();
        assert_eq!(
            found,
            [&br#""a\"]""#[..], br#"[ "}\\" , {} ]"#, br#""b""#, b"-1e3"]
        );
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(2000))]

        #[test]
        fn text_that_is_no_json_still_comes_to_an_end(text in r#"[\[\]{}",:\\a1 \x0c]{0,16}"#) {
            prop_assert!(parts(text.as_bytes()).count() <= text.len());
        }
    }
}

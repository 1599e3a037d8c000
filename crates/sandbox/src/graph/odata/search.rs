//! The two dialects of `$search`: the directory's clauses, and Outlook's keyword query.

use serde_json::Value;

use super::lookup;

const DEEPEST: usize = 16;

type Parsed<T> = Result<T, &'static str>;

#[derive(Debug, PartialEq)]
pub enum Search {
    Or(Vec<Search>),
    And(Vec<Search>),
    Term(Term),
}

#[derive(Debug, PartialEq)]
pub struct Term {
    /// In lower case, like `text`. Empty when a keyword names no property.
    pub property: String,
    pub text: String,
}

impl Search {
    pub fn matches(&self, term_matches: &impl Fn(&Term) -> bool) -> bool {
        match self {
            Self::Or(parts) => parts.iter().any(|part| part.matches(term_matches)),
            Self::And(parts) => parts.iter().all(|part| part.matches(term_matches)),
            Self::Term(term) => term_matches(term),
        }
    }

    pub fn terms(&self) -> Vec<&Term> {
        match self {
            Self::Or(parts) | Self::And(parts) => parts.iter().flat_map(Self::terms).collect(),
            Self::Term(term) => vec![term],
        }
    }
}

impl Term {
    fn new(property: &str, text: &str) -> Self {
        Self {
            property: property.to_lowercase(),
            text: text.to_lowercase(),
        }
    }

    /// Names and descriptions match by words, other properties by prefix; none by substring.
    pub fn matches_directory_object(&self, record: &Value) -> bool {
        lookup(record, &self.property)
            .as_str()
            .is_some_and(|value| match self.property.as_str() {
                "displayname" | "description" => has_words(value, &self.text),
                _ => value.to_lowercase().starts_with(&self.text),
            })
    }
}

/// Whether each word of `wanted`, which is in lower case, starts some word of `text`.
pub fn has_words(text: &str, wanted: &str) -> bool {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
    }
    let text = text.to_lowercase();
    words(wanted).next().is_some()
        && words(wanted).all(|start| words(&text).any(|word| word.starts_with(start)))
}

/// Reads a double-quoted string off the front of `rest`, undoing backslash escapes.
fn take_quoted(rest: &mut &str) -> Parsed<String> {
    let mut chars = rest
        .trim_start()
        .strip_prefix('"')
        .ok_or("the text must be in double quotes")?
        .chars();
    let mut text = String::new();
    loop {
        match chars.next().ok_or("a quote is not closed")? {
            '"' => break,
            '\\' => text.push(
                chars
                    .next()
                    .filter(|c| matches!(c, '"' | '\\'))
                    .ok_or("a backslash must be escaped")?,
            ),
            other => text.push(other),
        }
    }
    *rest = chars.as_str();
    if text.trim().is_empty() {
        Err("the text is empty")
    } else {
        Ok(text)
    }
}

fn eat(rest: &mut &str, token: &str) -> bool {
    let after = rest.trim_start().strip_prefix(token);
    *rest = after.unwrap_or(rest);
    after.is_some()
}

/// The text of a search that is one quoted string.
pub fn parse_quoted(mut rest: &str) -> Parsed<String> {
    let text = take_quoted(&mut rest)?;
    if rest.trim().is_empty() {
        Ok(text)
    } else {
        Err("a quote inside the text must be escaped")
    }
}

/// `"displayName:ann" OR ("mail:ann" AND "city:lund")`
pub fn parse_directory(mut rest: &str) -> Parsed<Search> {
    let search = clauses(&mut rest, 0)?;
    if rest.trim().is_empty() {
        Ok(search)
    } else {
        Err("clauses must be joined by AND or OR")
    }
}

fn clauses(rest: &mut &str, depth: usize) -> Parsed<Search> {
    let mut alternatives = Vec::new();
    while alternatives.is_empty() || eat(rest, "OR") {
        let mut required = vec![clause(rest, depth)?];
        while eat(rest, "AND") {
            required.push(clause(rest, depth)?);
        }
        alternatives.push(Search::And(required));
    }
    Ok(Search::Or(alternatives))
}

fn clause(rest: &mut &str, depth: usize) -> Parsed<Search> {
    if depth == DEEPEST {
        return Err("it is nested too deeply");
    }
    if eat(rest, "(") {
        let inner = clauses(rest, depth + 1)?;
        return if eat(rest, ")") {
            Ok(inner)
        } else {
            Err("a parenthesis is not closed")
        };
    }
    match take_quoted(rest)?.split_once(':') {
        Some((property, text)) if !text.trim().is_empty() => {
            Ok(Search::Term(Term::new(property, text.trim())))
        }
        _ => Err("each clause must have the form \"property:text\""),
    }
}

/// `"budget from:\"ann@example.com\" OR subject:plan"`. Only `properties` are special before a colon.
pub fn parse_keywords(search: &str, properties: &[&str]) -> Parsed<Search> {
    let query = parse_quoted(search)?;
    if !query.matches('"').count().is_multiple_of(2) {
        return Err("a phrase is not closed");
    }
    let mut in_phrase = false;
    let keywords = query.split(|c: char| {
        in_phrase ^= c == '"';
        c.is_whitespace() && !in_phrase
    });
    let keywords: Vec<&str> = keywords.filter(|keyword| !keyword.is_empty()).collect();
    let term = |keyword: &&str| {
        let named = keyword
            .split_once(':')
            .filter(|(name, _)| properties.contains(&name.to_lowercase().as_str()));
        let (property, text) = named.unwrap_or(("", keyword));
        Search::Term(Term::new(property, &text.replace('"', "")))
    };
    let alternatives = keywords.split(|keyword| *keyword == "OR").map(|required| {
        let runs: Vec<&[&str]> = required.split(|keyword| *keyword == "AND").collect();
        if runs.iter().any(|run| run.is_empty()) {
            return Err("AND and OR need a keyword on each side");
        }
        Ok(Search::And(runs.concat().iter().map(term).collect()))
    });
    alternatives.collect::<Parsed<_>>().map(Search::Or)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn quote(text: &str) -> String {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn escaped_text_stays_one_directory_clause(text in r#"a(é|"|\\| OR |[():]){0,8}z"#) {
            let search = parse_directory(&quote(&format!("mail:{text}"))).unwrap();
            let expected = Term::new("mail", &text);
            prop_assert_eq!(search.terms(), [&expected]);
        }

        #[test]
        fn a_phrase_stays_one_keyword(text in r"a(é|\\| OR |[ :']){0,8}z") {
            let search = parse_keywords(&quote(&format!("from:\"{text}\"")), &["from"]).unwrap();
            let expected = Term::new("from", &text);
            prop_assert_eq!(search.terms(), [&expected]);
        }

        #[test]
        fn whatever_parses_has_a_term(text in r#"("|"a:b"|\\|é| OR | AND |[(): ]){0,8}"#) {
            for search in [parse_directory(&text), parse_keywords(&text, &["a"])].into_iter().flatten() {
                prop_assert!(!search.terms().is_empty());
            }
        }
    }

    #[test]
    fn nesting_is_bounded() {
        assert_eq!(
            parse_directory(&"(".repeat(100_000)),
            Err("it is nested too deeply")
        );
    }
}

//! Reads a `.env` file. Values are literal: a `$` or a backslash in a secret or a path stays.

use std::path::Path;

use crate::error::Position;
use crate::text_file;

#[derive(Debug)]
pub struct Assignment {
    pub name: String,
    pub value: String,
    pub position: Position,
}

/// Each line that is not blank or a comment, or what is wrong with it.
pub fn read(path: &Path) -> Result<Vec<Result<Assignment, String>>, String> {
    let text = text_file::read(path)
        .map_err(|error| format!("{}: cannot be read: {error}", path.display()))?;
    Ok(parse(&text, path))
}

fn parse(text: &str, path: &Path) -> Vec<Result<Assignment, String>> {
    let mut assignments = Vec::new();
    for (line, number) in text.lines().zip(1..) {
        let statement = line.trim_start();
        if statement.is_empty() || statement.starts_with('#') {
            continue;
        }
        let statement = without_keyword(statement);
        let position = Position {
            path: path.to_owned(),
            line: number,
            column: line[..line.len() - statement.len()].chars().count() + 1,
        };
        assignments.push(match split(statement) {
            Ok((name, value)) => Ok(Assignment {
                name: name.to_owned(),
                value: value.to_owned(),
                position,
            }),
            Err(fault) => Err(format!("{position}: {fault}")),
        });
    }
    assignments
}

/// Lines copied from a shell start with `export`, and those from a batch file with `set`.
fn without_keyword(statement: &str) -> &str {
    match statement.split_once(char::is_whitespace) {
        Some((word, rest))
            if ["export", "set"]
                .iter()
                .any(|k| word.eq_ignore_ascii_case(k))
                && !rest.trim_start().starts_with('=') =>
        {
            rest.trim_start()
        }
        _ => statement,
    }
}

/// An error never quotes the line, which may hold a secret.
fn split(statement: &str) -> Result<(&str, &str), &'static str> {
    let is_name = |name: &str| {
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || "_-.".contains(c);
        !name.is_empty() && name.chars().all(is_allowed)
    };
    let (name, rest) = statement
        .split_once('=')
        .filter(|(name, _)| is_name(name.trim_end()))
        .ok_or("not NAME=value. Write each setting on one line, and start a comment with #.")?;
    Ok((name.trim_end(), value_in(rest)?))
}

fn value_in(rest: &str) -> Result<&str, &'static str> {
    let written = rest.trim_start();
    match written.chars().next() {
        Some(quote @ ('"' | '\'')) => {
            let (value, after) = written[1..]
                .split_once(quote)
                .ok_or("the quote is not closed. Keep the value on one line.")?;
            let after = after.trim_start();
            if after.is_empty() || after.starts_with('#') {
                Ok(value)
            } else {
                Err("text follows the closing quote. Put the value in the other kind of quotes.")
            }
        }
        Some('“' | '”' | '‘' | '’') => {
            Err("the quotes are curly. Replace them with straight ones.")
        }
        _ => {
            // Only after a space, since a password or an address may hold a `#`.
            let starts_comment = |&at: &usize| rest[..at].ends_with(char::is_whitespace);
            let mut hashes = rest.match_indices('#').map(|(at, _)| at);
            Ok(rest[..hashes.find(starts_comment).unwrap_or(rest.len())].trim())
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn one(line: &str) -> Result<(String, String), String> {
        let assignment = parse(line, Path::new(".env")).remove(0)?;
        Ok((assignment.name, assignment.value))
    }

    #[test]
    fn values_are_literal() {
        for (line, value) in [
            ("A=b", "b"),
            ("  export  A = b c  # why", "b c"),
            ("SET A=C:\\new\\$HOME", "C:\\new\\$HOME"),
            ("A=\"C:\\new\\\"", "C:\\new\\"),
            ("A='say \"#1\"' # why", "say \"#1\""),
            ("A=p#w==", "p#w=="),
            ("A= # none", ""),
        ] {
            assert_eq!(one(line), Ok(("A".into(), value.into())), "{line}");
        }
        assert_eq!(one("set = 1"), Ok(("set".into(), "1".into())));
    }

    #[test]
    fn a_faulty_line_is_placed_and_not_quoted() {
        for (line, fault) in [
            ("A: hunter2", "not NAME=value"),
            ("A=\"hunter2", "not closed"),
            ("A='hun'ter2'", "other kind of quotes"),
            ("A=“hunter2”", "curly"),
        ] {
            let report = one(&format!("# note\n\n  {line}")).unwrap_err();
            assert!(report.starts_with(".env:3:3: "), "{report}");
            assert!(
                report.contains(fault) && !report.contains("ter2"),
                "{report}"
            );
        }
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_quoted_value_comes_back_whole(value in r"[^'\r\n]{0,20}", space in r"[ \t\u{a0}]{0,2}") {
            let line = format!("{space}A{space}={space}'{value}'{space}");
            prop_assert_eq!(one(&line), Ok(("A".into(), value)));
        }

        #[test]
        fn every_line_with_content_gets_an_answer(text in r#"(export |[A=#'"“ é\n\\]|\PC){0,30}"#) {
            let has_content = |line: &&str| !line.trim().is_empty() && !line.trim().starts_with('#');
            let expected = text.lines().filter(has_content).count();
            prop_assert_eq!(parse(&text, Path::new(".env")).len(), expected);
        }
    }
}

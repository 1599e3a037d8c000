//! No input panics. Each test also checks what little must hold of any outcome.

use std::sync::Arc;

use dayboard_expression::{Budget, Env, EvalError, Expr, global_names, method_names};
use proptest::{collection::vec, prelude::*, sample::select};

use crate::support::{env_in, scope};

const FRAGMENTS: &[&str] = &[
    "(", ")", "[", "]", "{", "}", "`", "${", "'", "\\", "\\u", "/", ".", "?.", "...", ",", ":",
    "?", "??", "=>", "+", "-", "**", "!", " ", "new ", " in ", "this", "a", "tags", "title", "map",
    "Date", "0", "1e", "é", "😀", "\n", "(a)", "[a]", "{a}",
];
const PATTERN_FRAGMENTS: &[&str] = &[
    "a", "é", "😀", "(", ")", "(?:", "(?<n>", "(a|)", "[", "]", "[^", "-", "|", "*", "+", "?",
    "{2}", "{0,3}", "{", "^", "$", ".", "\\\\", "\\\\b", "\\\\w", "\\\\u", "\\\\p{L}",
];
const DATE_FRAGMENTS: &[&str] = &[
    "2021",
    "9999",
    "0000",
    "12",
    "31",
    "0",
    "2147483647",
    "-",
    "+",
    ":",
    ".",
    "/",
    " ",
    "T",
    "Z",
    "May",
    "pm",
    "GMT",
    "(",
    "é",
    "İ",
];
const AWKWARD_VALUES: &[&str] = &[
    "undefined",
    "null",
    "NaN",
    "Infinity",
    "-Infinity",
    "-0",
    "-1",
    "1",
    "2",
    "36",
    "100",
    "0.5",
    "1e308",
    "-1e308",
    "5e-324",
    "2 ** 53",
    "2 ** 64",
    "''",
    "'é😀a'",
    "'😀'",
    "'%é'",
    "'$<é$1é'",
    "title",
    "when",
    "'9999-12-31'",
    "'0000-01-01'",
    "none",
    "mixed",
    "owner",
    "/(?:)/g",
    "/(?<a>.)|/",
    "x => x",
    "() => NaN",
    "Date",
    "new Date(NaN)",
    "new Date(253402207200000)",
    "new Date(-377705023201000)",
    "{ length: 3 }",
    "{ dateTime: 'é', timeZone: title }",
    "{ isAllDay: 1, start: 'éééééé', end: when }",
    "{ year: 'numeric', second: '2-digit' }",
    "{ weekday: 'long', month: 'narrow', timeZoneName: 'long' }",
    "'th-u-nu-thai-ca-buddhist'",
    "'ar'",
];

fn joined(fragments: &'static [&'static str]) -> impl Strategy<Value = String> {
    vec(select(fragments), 0..10).prop_map(|parts| parts.concat())
}

fn survives(source: &str) -> Result<(), TestCaseError> {
    let env = Env {
        budget: Arc::new(Budget::new(20_000, 200_000)),
        ..env_in("Pacific/Kiritimati", "en-US")
    };
    match Expr::parse(source).map(|expr| expr.eval(&scope(), &env)?.to_text(&env)) {
        Err(error) => prop_assert!(source.is_char_boundary(error.at)),
        Ok(Err(EvalError::Failed(message))) => prop_assert!(!message.contains("Quarterly")),
        Ok(Err(EvalError::Limit(message))) => prop_assert!(message.contains("limit")),
        Ok(Ok(text)) => prop_assert!(text.len() <= 200_000),
    }
    Ok(())
}

proptest! {
    #![proptest_config(dayboard_testing::seeded(3000))]

    #[test]
    fn any_text(source in prop_oneof![any::<String>(), joined(FRAGMENTS), joined(FRAGMENTS)]) {
        survives(&source)?;
    }

    #[test]
    fn any_pattern(pattern in joined(PATTERN_FRAGMENTS)) {
        survives(&format!("(r => ['aé😀'.split(r), 'aé😀'.replace(r, '$1$<n>')])(RegExp('{pattern}', 'giu'))"))?;
    }

    #[test]
    fn any_date(text in joined(DATE_FRAGMENTS)) {
        survives(&format!("[String(new Date('{text}')), relativeTime('{text}'), timeRange(when, '{text}')]"))?;
    }

    #[test]
    fn any_global_with_any_arguments(name in select(global_names()), arguments in vec(select(AWKWARD_VALUES), 0..4)) {
        survives(&format!("{name}({})", arguments.join(",")))?;
        survives(&format!("new {name}({})", arguments.join(",")))?;
    }

    #[test]
    fn any_method_with_any_arguments(
        name in select(method_names()),
        receiver in select(AWKWARD_VALUES),
        arguments in vec(select(AWKWARD_VALUES), 0..4),
    ) {
        for receiver in [receiver, "'é😀a'", "mixed", "-1.5", "new Date(when)", "Math", "Object", "JSON", "Array", "String", "Intl"] {
            survives(&format!("({receiver}).{name}({})", arguments.join(",")))?;
        }
    }
}

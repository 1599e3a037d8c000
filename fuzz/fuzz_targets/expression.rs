//! The input is an expression.
#![no_main]

use dayboard_expression::{EvalError, Expr};
use dayboard_fuzz::{input, limits, sample};

/// A little past the limit on an expression.
const LONGEST: usize = 4200;

libfuzzer_sys::fuzz_target!(init: limits::catch_stack_overflow(), |bytes: &[u8]| {
    check(&input::text(bytes, LONGEST));
});

fn check(source: &str) {
    let expression = match Expr::parse(source) {
        Ok(expression) => expression,
        Err(error) => return assert!(source.is_char_boundary(error.at), "misplaced: {error:?}"),
    };
    for reference in expression.references() {
        assert!(source[reference.at..].starts_with(&reference.name));
    }
    for method in expression.methods() {
        assert!(source[method.at..].starts_with(&method.name));
    }

    let outcome = shown(&expression);
    match &outcome {
        Ok(text) => assert!(text.len() <= sample::BYTES, "text past the budget"),
        Err(error) => assert!(
            source.contains(sample::SECRET) || !error.to_string().contains(sample::SECRET),
            "data in an error: {error}"
        ),
    }

    // The line break ends any comment.
    match Expr::parse(&format!("({source}\n)")) {
        Ok(enclosed) => assert_eq!(shown(&enclosed), outcome, "parentheses changed it"),
        Err(error) => assert!(error.message.contains("limit"), "in parentheses: {error}"),
    }
}

fn shown(expression: &Expr) -> Result<String, EvalError> {
    let env = sample::env();
    let value = expression.eval(&sample::scope(), &env)?;
    let text = value.to_text(&env)?;
    value.to_json(&env)?;
    Ok(text)
}

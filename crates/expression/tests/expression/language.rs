//! Where the language differs from JavaScript on purpose, and how it meets its host.

use dayboard_expression::{
    Env, EvalError, Expr, Scope, Value, call_method, global_names, method_names,
};
use serde_json::json;

use crate::support::{assert_shown, env, eval_in};

#[test]
fn bindings_show_what_the_toolkit_showed_and_zero() {
    assert_shown(
        &env(),
        &[
            ("undefined", ""),
            ("null", ""),
            ("false", ""),
            ("NaN", ""),
            ("x => x", ""),
            ("0", "0"),
            ("true", "true"),
            ("1 / 0", "Infinity"),
            ("'<b>'", "<b>"),
            ("none", "[]"),
            ("teams[2]", r#"{"name":"East","people":["Cy"]}"#),
            ("new Date(when)", "\"2021-08-12T09:30:00.000Z\""),
        ],
    );
}

#[test]
fn what_is_missing_is_undefined() {
    for source in [
        "absent",
        "absent.deeper[0].still",
        "nothing.trim().length",
        "title.constructor",
        "owner.__proto__",
        "Date.prototype",
        "(x => x).constructor",
        "globalThis",
        "eval",
        "(({ a }) => a)(null)",
    ] {
        assert!(
            matches!(eval_in(source, &env()), Ok(Value::Undefined)),
            "{source}"
        );
    }
    assert_shown(
        &env(),
        &[
            ("[...absent]", "[]"),
            ("Object.keys(nothing)", "[]"),
            ("'a' in absent || 'no'", "no"),
        ],
    );
}

#[test]
fn values_never_change() {
    assert_shown(
        &env(),
        &[
            (
                "[tags.sort()[0], tags.reverse()[1], tags.pop(), tags.shift(), tags.length, tags[0]].join()",
                "Blue,Blue,red,red,4,red",
            ),
            ("(d => [d.setUTCHours(1), +d])(new Date(0))", "[3600000,0]"),
            ("({ __proto__: { a: 1 } })", r#"{"__proto__":{"a":1}}"#),
            (
                "Object.groupBy(scores, n => n > 9)",
                r#"{"true":[10,100],"false":[9,-1.5,0]}"#,
            ),
        ],
    );
}

#[test]
fn names_come_from_the_scope_then_the_globals_then_the_built_ins() {
    let shout =
        Value::host_function(|arguments, env| call_method(&arguments[0], "toUpperCase", &[], env));
    let globals = Scope::default()
        .with("a", "global".into())
        .with("b", "global".into())
        .with("fileSize", shout);
    let env = Env { globals, ..env() };
    let scope = Scope::default()
        .with("a", "hidden".into())
        .with_fields(&Value::from(
            &json!({ "a": "own", "initials": "x.y.", "fileSize": 1 }),
        ))
        .with_fields(&"no fields".into())
        .with("$parent", Value::Null);
    for (source, expected) in [
        ("a + b", "ownglobal"),
        ("initials + initials('Ana Lima')", "x.y.AL"),
        ("fileSize(a)", "OWN"),
        ("[1].map(a => this.a + a)[0]", "own1"),
        (
            "this",
            r#"{"a":"own","initials":"x.y.","fileSize":1,"$parent":null}"#,
        ),
    ] {
        let value = Expr::parse(source).unwrap().eval(&scope, &env).unwrap();
        assert_eq!(value.to_text(&env).unwrap(), expected, "{source}");
    }
}

#[test]
fn json_is_what_stringify_would_give() {
    let env = env();
    let json = |source| eval_in(source, &env).unwrap().to_json(&env).unwrap();
    assert_eq!(json("absent"), json!(null));
    assert_eq!(
        json("({ a: 2, b: 0.5, c: undefined, d: [undefined, NaN, x => x], e: new Date(0) })"),
        json!({ "a": 2, "b": 0.5, "d": [null, null, null], "e": "1970-01-01T00:00:00.000Z" })
    );
}

#[test]
fn failures_name_source_but_never_data() {
    for (source, expected) in [
        ("absent(title)", "`absent` is undefined, not a function"),
        ("title.shout()", "a string has no method `shout`"),
        ("owner[title]()", "an object has no such method"),
        (
            "tags.map(title)",
            "expected a function, but was given a string",
        ),
        ("JSON.parse(title)", "the text is not valid JSON"),
        (
            "new RegExp('(' + title)",
            "this regular expression has a `(` that is never closed",
        ),
        (
            "count.toLocaleString(title)",
            "the locale is not a language tag",
        ),
        (
            "formatDate(when, title)",
            "the option `dateStyle` must be one of: full, long, medium, short",
        ),
        (
            "formatTime(when, { timeZone: title })",
            "the option `timeZone` names no zone",
        ),
    ] {
        assert_eq!(
            eval_in(source, &env()).unwrap_err(),
            EvalError::Failed(expected.into())
        );
    }
}

#[test]
fn the_reference_lists_every_name() {
    let reference = include_str!("../../../../docs/customise/expressions.md");
    let words: Vec<_> = reference
        .split(|character: char| !character.is_alphanumeric())
        .collect();
    assert!(global_names().contains(&"timeRange") && method_names().contains(&"stringify"));
    // The page gives the UTC getters and setters as a rule.
    let names = global_names()
        .iter()
        .chain(method_names())
        .filter(|name| !name.contains("etUTC"));
    let missing: Vec<_> = names.filter(|name| !words.contains(name)).collect();
    assert!(missing.is_empty(), "{missing:?}");
}

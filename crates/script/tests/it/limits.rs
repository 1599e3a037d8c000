use std::sync::Arc;

use dayboard_expression::{Budget, Env, EvalError, Value};
use dayboard_script::Script;

use crate::request::{Request, env, shown};

fn limit_of(source: &str) -> String {
    match Request::of(source).call("f", &[]) {
        Err(EvalError::Limit(limit)) => limit,
        other => panic!("{source} gave {other:?}"),
    }
}

#[test]
fn nothing_survives_from_one_instance_to_the_next() {
    let script = Script::compile(
        "let last;
         function swap(secret) {
           const before = [last, globalThis.kept, Object.prototype.kept, Date.kept, swap.kept];
           last = globalThis.kept = Object.prototype.kept = Date.kept = swap.kept = secret;
           return before.join('');
         }",
    )
    .unwrap();
    let first = Request::new(&script, env("UTC", "en-US"));
    assert_eq!(first.text("swap", &["a".into()]), "");
    assert_eq!(first.text("swap", &["b".into()]), "aaaaa");
    let second = Request::new(&script, env("UTC", "en-US"));
    assert_eq!(second.text("swap", &["c".into()]), "");
}

#[test]
fn nothing_that_does_io_is_there() {
    let names = "['fetch', 'XMLHttpRequest', 'WebSocket', 'require', 'process', 'std', 'os', 'print', \
                 'scriptArgs', 'setTimeout', 'localStorage', 'Worker']";
    assert_eq!(
        shown(
            &format!("{names}.filter(name => name in globalThis)"),
            "UTC",
            "en"
        ),
        "[]"
    );
    for source in [
        "import * as os from 'os'",
        "import 'qjs:std'",
        "await import('./other.js')",
    ] {
        let error = Script::compile(source).err().unwrap();
        assert!(error.message.contains("cannot be imported"), "{error}");
    }
}

#[test]
fn a_converter_that_never_returns_is_stopped() {
    for source in [
        "function f() { for (;;); }",
        "function f() { for (;;) try { for (;;); } catch {} }",
        "function f() { return /^(a+)+$/.test('a'.repeat(99) + 'b') }",
        "function f() { return { get field() { for (;;); } } }",
        "function f() { throw { get name() { for (;;); } } }",
    ] {
        assert_eq!(
            limit_of(source),
            "`f` in context.js passed the limit of 250 ms of script time"
        );
    }
}

/// The time cap counts work, so a wait would never reach it.
#[test]
fn a_converter_cannot_block_its_thread() {
    let request = Request::of(
        "function f() {
           try { return Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1) }
           catch (error) { return error.message }
         }",
    );
    assert_eq!(request.text("f", &[]), "cannot block in this thread");
}

#[test]
fn the_time_is_for_all_calls_of_an_instance_together() {
    let script = Script::compile("function spin() { for (;;); } const quick = () => 1").unwrap();
    let request = Request::new(&script, env("UTC", "en-US"));
    assert_eq!(request.text("quick", &[]), "1");
    assert!(request.call("spin", &[]).is_err());
    assert!(matches!(
        request.call("quick", &[]),
        Err(EvalError::Limit(_))
    ));
    assert_eq!(
        Request::new(&script, env("UTC", "en-US")).text("quick", &[]),
        "1"
    );
}

#[test]
fn a_converter_that_allocates_for_ever_is_stopped() {
    let limit =
        limit_of("function f() { for (const all = []; ; ) all.push(new ArrayBuffer(4e6)) }");
    assert_eq!(
        limit,
        "`f` in context.js passed the limit of 32 MB of script memory"
    );
    let within = Request::of("const f = () => new ArrayBuffer(16e6).byteLength");
    assert_eq!(within.text("f", &[]), "16000000");
    // In small pieces, either cap may be the first.
    assert!(limit_of("function f() { for (let all; ; ) all = { all } }").contains("of script"));
}

#[test]
fn endless_recursion_is_stopped() {
    assert!(limit_of("function f() { return f() + 1 }").ends_with("512 KB of stack"));
    let within = Request::of("const f = n => n && f(n - 1) + 1");
    assert_eq!(within.text("f", &[40.0.into()]), "40");
}

#[test]
fn values_cross_within_bounds() {
    let nested =
        |depth| format!("const f = () => Array({depth}).fill().reduce(inner => [inner], 1)");
    assert!(Request::of(&nested(64)).call("f", &[]).is_ok());
    assert!(limit_of(&nested(65)).contains("64 nested"));
    assert!(limit_of("const f = () => new Array(4e9)").contains("5 million steps"));
    assert!(limit_of("const f = () => Array(20).fill('x'.repeat(1e6))").contains("16 MB"));
}

#[test]
fn the_callers_budget_pays_and_its_refusal_cannot_be_caught() {
    let request = Request::of(
        "const same = value => value;
         function quietly() { try { for (let n = 0; n < 99; n++) n.toLocaleString() } catch {} }",
    );
    let list = Value::from(vec![Value::Null; 99]);
    for (name, arguments) in [("same", vec![list]), ("quietly", vec![])] {
        let poor = Env {
            budget: Arc::new(Budget::new(50, 1 << 20)),
            ..request.env.clone()
        };
        let Some(Value::Function(function)) = request.context.globals.field(name) else {
            panic!("no {name}");
        };
        let refusal = function.call(&arguments, &poor).unwrap_err();
        assert!(refusal.to_string().contains("50 steps"), "{refusal}");
    }
}

use dayboard_template::{CompileOptions, DEEPEST_COMPONENT, LARGEST_DOCUMENT};
use serde_json::json;

use crate::harness::*;

fn problem(markup: &str) -> Option<String> {
    compiled(markup, &CompileOptions::default())
        .document
        .problem()
        .map(str::to_owned)
}

#[test]
fn file_size() {
    assert_eq!(problem(&"x".repeat(LARGEST_DOCUMENT)), None);
    assert!(
        problem(&"x".repeat(LARGEST_DOCUMENT + 1))
            .unwrap()
            .contains("256 KB")
    );
}

#[test]
fn element_depth() {
    let deepest = template(&"<div data-if=\"true\">".repeat(254), json!({}));
    assert_eq!(deepest.matches("<div>").count(), 254);
    assert_eq!(problem(&"<mgt-get><template>".repeat(128)), None);
    assert!(
        problem(&"<div>".repeat(257))
            .unwrap()
            .contains("more than 256 deep")
    );
}

#[test]
fn misnested_tags_do_not_hide_depth() {
    let misnested = |times| "<b><i><div></b>".repeat(times);
    assert_eq!(problem(&misnested(127)), None);
    // The second would overflow the compiler's stack.
    for times in [128, 17_000] {
        let problem = problem(&misnested(times)).unwrap();
        assert!(problem.contains("more than 256 deep"), "{problem}");
    }
}

#[test]
fn delimiter_length() {
    let opening = |bytes| {
        let open = "[".repeat(bytes);
        diagnostics(&format!("<meta name=binding-syntax content='{open} ]]'>"))
    };
    assert_eq!(opening(16), "");
    assert!(opening(17).contains("up to 16 bytes"));
}

#[test]
fn a_tripled_delimiter_is_closed_nearby_or_not_at_all() {
    let with_pairs = |pairs| format!("{{{{{{ '{}' }}}}}}", "}} ".repeat(pairs));
    assert_eq!(template(&with_pairs(31), json!({})), "}} ".repeat(31));
    let too_far = format!("<mgt-get><template>{}", with_pairs(32));
    assert!(diagnostics(&too_far).contains("never closed"));
    assert_eq!(
        template(&"{{{a}}}".repeat(100), json!({ "a": 1 })),
        "1".repeat(100)
    );
}

#[test]
fn past_the_allowance_for_searching_a_mistake_is_placed_at_its_tag() {
    // A template's `data-type` is looked for even where it has none.
    let column_after = |misses| {
        let markup = "<template data-part='*'></template>".repeat(misses);
        let markup = format!("<mgt-get></mgt-get>{markup}\n<p onclick=a>");
        let found = compiled(&markup, &CompileOptions::default()).diagnostics;
        assert_eq!((found.len(), found[0].line), (1, 2));
        found[0].column
    };
    assert_eq!(column_after(400), 4);
    assert_eq!(column_after(600), 1);
}

#[test]
fn expression_size() {
    let sized = |length: usize| {
        format!(
            "<mgt-get><template>{{{{'{}'}}}}</template></mgt-get>",
            "x".repeat(length - 2)
        )
    };
    assert_eq!(diagnostics(&sized(4096)), "");
    assert!(diagnostics(&sized(4097)).contains("4 KB"));
}

#[test]
fn component_depth() {
    let nested = |depth| {
        Renderer::new(json!({})).page(layers(&("<mgt-get><template>".repeat(depth) + "end"), &[]))
    };
    assert_eq!(nested(DEEPEST_COMPONENT).unwrap(), "end");
    assert!(
        nested(DEEPEST_COMPONENT + 1)
            .unwrap_err()
            .to_string()
            .contains("more than 16 deep")
    );
}

#[test]
fn steps_and_output() {
    let run = |markup: &str, items| {
        try_template(markup, json!({ "list": vec![0; items] })).map_err(|error| error.to_string())
    };
    let cubic = "<i data-for=\"a in list\"><i data-for=\"b in list\"><i data-for=\"c in list\" data-if=\"c\"></i></i></i>";
    assert!(run(cubic, 40).is_ok());
    assert!(run(cubic, 400).unwrap_err().contains("steps"));
    let wide = format!("<i data-for=\"a in list\">{}</i>", "x".repeat(100_000));
    assert!(run(&wide, 150).is_ok());
    assert!(run(&wide, 170).unwrap_err().contains("16 MB"));
}

#[test]
fn selector_length() {
    let listing = |names| {
        diagnostics(&format!(
            "<mgt-person><template data-part='{}'></template></mgt-person>",
            vec!["*"; names].join(",")
        ))
    };
    assert_eq!(listing(32), "");
    assert!(listing(33).contains("at most 32 names"));
}

#[test]
fn nesting_does_not_multiply_what_a_file_weighs() {
    let words: String = (0..20_000)
        .map(|number| format!("{{{{w{number}}}}}"))
        .collect();
    let path = format!(
        "{{{{ {}{} }}}}",
        "$parent.".repeat(100),
        ["a"; 5000].join(".")
    );
    let weight = |depth: usize| {
        let (open, close) = ("<mgt-get><template>", "</template></mgt-get>");
        let markup = format!("{}{words}{path}{}", open.repeat(depth), close.repeat(depth));
        let document = compiled(&markup, &CompileOptions::default()).document;
        assert_eq!(document.problem(), None);
        document.weight()
    };
    assert!(weight(1) > 20_000 * 600);
    assert!(weight(100) < weight(1) / 10 * 11);
}

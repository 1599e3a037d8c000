//! The trust rules for saved markup.

use std::sync::Arc;

use dayboard_html::{Limits, Node, NodeKind, Tree};
use dayboard_template::{
    AllowedPaths, CompileOptions, Compiled, DEFAULT_ALLOWED_PATHS, Layers, SavedRules, Severity,
};
use proptest::prelude::*;
use serde_json::json;

use crate::harness::*;

fn saved(markup: &str) -> Compiled {
    let allowed_paths = Arc::new(AllowedPaths::parse(DEFAULT_ALLOWED_PATHS).unwrap());
    let saved = Some(SavedRules {
        allowed_paths,
        may_lock: false,
    });
    compiled(
        markup,
        &CompileOptions {
            is_layer: true,
            saved,
            ..CompileOptions::default()
        },
    )
}

fn in_template(content: &str) -> String {
    format!("<template data-part='get'>\n{content}</template>")
}

/// The template's output, or `None` if it is refused.
fn run(content: &str, value: &str) -> Option<String> {
    let Compiled {
        document,
        diagnostics,
    } = saved(&in_template(content));
    let layers = Layers {
        personal: vec![document],
        ..layers("<mgt-get></mgt-get>", &[])
    };
    let accepted = diagnostics
        .iter()
        .all(|diagnostic| diagnostic.severity < Severity::Broken);
    accepted.then(|| {
        Renderer::new(json!({ "v": value }))
            .page(layers)
            .unwrap()
            .trim()
            .to_owned()
    })
}

#[track_caller]
fn assert_refused(cases: &[(&str, &str)]) {
    for (content, reason) in cases {
        let Compiled {
            document,
            diagnostics,
        } = saved(&in_template(content));
        let found = diagnostics.iter().any(|one| {
            (one.severity, one.line) == (Severity::Broken, 2) && one.message.contains(reason)
        });
        assert!(
            found && document.problem().is_some(),
            "{content}: {diagnostics:#?}"
        );
    }
}

#[test]
fn it_cannot_run_script() {
    assert_refused(&[
        ("<script>a()</script>", "run script"),
        ("<svg><script>a()</script></svg>", "run script"),
        (
            "<mgt-person><script>a()</script></mgt-person>",
            "run script",
        ),
        ("<b onmouseover='a()'></b>", "onmouseover"),
        ("<mgt-person onclick='a()'></mgt-person>", "onclick"),
        ("<b data-props='onclick: v'></b>", "onclick"),
        ("<b data-props='@click: alert'></b>", "event handlers"),
        ("<b data-on='click:alert' data-context='{}'></b>", "data-on"),
        (
            "<mgt-person data-card='/anything'></mgt-person>",
            "data-card",
        ),
        ("<a href='java&#9;script:a()'></a>", "scheme"),
        ("<img name='querySelector'>", "`name`"),
        (
            "<svg><a><set attributeName='href' to='x'/></a></svg>",
            "<set>",
        ),
    ]);
    assert_eq!(
        run("<a href='{{v}}'></a>", "javascript:a()").unwrap(),
        "<a></a>"
    );
}

#[test]
fn it_cannot_hold_frames_or_forms() {
    assert_refused(&[
        ("<iframe></iframe>", "frame"),
        ("<object></object>", "frame"),
        (
            "<svg><foreignObject></foreignObject></svg>",
            "allowed elements",
        ),
        ("<form></form>", "form"),
        ("<button form='x'></button>", "form"),
        ("<textarea></textarea>", "form"),
        ("<mgt-login></mgt-login>", "form"),
        (
            "<meta http-equiv='refresh' content='0;url=x'>",
            "leave the page",
        ),
    ]);
}

#[test]
fn it_cannot_load_from_another_origin() {
    assert_refused(&[
        ("<img src='https://a.example/{{v}}'>", "picture"),
        ("<img src='//a.example'>", "picture"),
        ("<img src=' '>", "picture"),
        ("<img src='/photos/../auth/login'>", "picture"),
        ("<image src='https://a.example'>", "picture"),
        ("<img srcset='https://a.example 1x'>", "srcset"),
        ("<img data-props='srcset: v'>", "srcset"),
        (
            "<table background='https://a.example'></table>",
            "background",
        ),
        ("<a ping='https://a.example'></a>", "ping"),
        (
            "<link rel='stylesheet' href='https://a.example'>",
            "load files",
        ),
        ("<video poster='https://a.example'></video>", "load files"),
        ("<svg><use href='https://a.example'/></svg>", "load files"),
        ("<svg><path fill='url(https://a.example)'/></svg>", "url()"),
        (
            "<b style='background: u\\72l(https://a.example)'></b>",
            "url()",
        ),
        (
            "<b style='background: -webkit-IMAGE-set(\"https://a.example\" 1x)'></b>",
            "image-set()",
        ),
        ("<style>@\\69mport 'https://a.example';</style>", "@import"),
        ("<style>@font-face { src: local(a) }</style>", "@font-face"),
        (
            "<style>b { b { mask: URL('https://a.example') } }</style>",
            "url()",
        ),
    ]);
    for (content, value, expected) in [
        ("<img src='{{v}}'>", "https://a.example", "<img>"),
        ("<img src=>", "", "<img src=\"\">"),
        ("<img data-props='src: v'>", "/\\a.example", "<img>"),
        ("<img src='{{v}}'>", "/photos/a", "<img src=\"/photos/a\">"),
        ("<b style='background: {{v}}(x)'></b>", "url", "<b></b>"),
        (
            "<style>b { background: {{v}}(x) }</style>",
            "url",
            "<style></style>",
        ),
        (
            "<b data-props='innerHTML: v'></b>",
            "<img src='https://a.example'>",
            "<b><img></b>",
        ),
    ] {
        assert_eq!(run(content, value).unwrap(), expected, "{content}");
    }
}

#[test]
fn its_styles_are_scoped_and_nothing_reaches_the_top_layer() {
    assert_refused(&[
        ("<style>} body { display: none }</style>", "partner"),
        ("<style>@keyframes breathe {}</style>", "@keyframes"),
        ("<svg><style>body {}</style></svg>", "<style>"),
        ("<dialog open></dialog>", "allowed elements"),
        ("<div popover></div>", "popover"),
        ("<td></td>", "inside a <table>"),
    ]);
    let output = run(
        "<style>@media (width < 9px) { b { color: red } }</style>",
        "",
    )
    .unwrap();
    assert!(
        output.starts_with("<style>@scope (.db-saved-") && output.contains("(width < 9px)"),
        "{output}"
    );
}

#[test]
fn it_reads_only_the_allowed_graph_paths() {
    assert_refused(&[(
        "<mgt-get resource='/me/drive/root'></mgt-get>",
        "Graph path",
    )]);
    assert!(
        run(
            "<mgt-get resource='/users/{{v}}/manager?$select=id'></mgt-get>",
            "a"
        )
        .is_some()
    );

    assert!(run("<mgt-get resource='/me/{{v}}'></mgt-get>", "people").is_some());

    let allowed = AllowedPaths::parse("/me, /users/* /sites/a/**").unwrap();
    for path in [
        "me",
        "/ME/?$select=id",
        "https://graph.microsoft.com/v1.0/users/a@b.example",
        "/sites/a/lists/b",
        "/users('a')",
    ] {
        assert!(allowed.allows(path), "{path}");
    }
    for path in [
        "/me/drive",
        "/users",
        "/users/a/messages",
        "/users/a%2Fmessages",
        "/users/a\\messages",
        "/users/..",
        "/sites/a/../b",
        "/users/a:",
        "/users('a')/messages",
        "/users(a)",
        "/me?$expand=drive",
        "/me?a=b&%24EXPAND=drive",
        "/me?$ex\tpand=drive",
        "https://a.example/me",
    ] {
        assert!(!allowed.allows(path), "{path}");
    }
    for pattern in [
        "/a/**/b",
        "/me?x",
        "/v1.0/me",
        "https://graph.microsoft.com/me",
        "/me*",
    ] {
        assert!(AllowedPaths::parse(pattern).unwrap_err().contains(pattern));
    }
}

#[test]
fn only_content_outside_templates_makes_a_card() {
    assert!(
        !saved("<title>T</title><style>b {}</style><template data-part='person'>x</template>")
            .document
            .is_card()
    );
    let card = saved("<title>T</title><mgt-person></mgt-person>");
    assert!(card.document.is_card() && card.diagnostics.is_empty());
}

const PIECES: &[&str] = &[
    "<div>",
    "</div>",
    "<li>",
    "<ul>",
    "</ul>",
    "<dd>",
    "<a>",
    "</a>",
    "<p>",
    "</p>",
    "<b>",
    "</b>",
    "<h1>",
    "<h2>",
    "<table>",
    "</table>",
    "<tr>",
    "<td>",
    "<caption>",
    "<svg>",
    "</svg>",
    "<title>",
    "</title>",
    "<rt>",
    "<ruby>",
    "<style>",
    "</style>",
    "</object>",
    "</li>",
    "</td>",
    "x",
    "<p data-props='innerHTML: v'>",
    "<div data-props='innerHTML: v'>",
];

/// The text outside the first `<object>`.
fn text_outside(tree: &Tree, node: &Node, skipped: &mut bool) -> String {
    match &node.kind {
        NodeKind::Text(text) => text.clone(),
        NodeKind::Element(element)
            if element.tag() == "object" && !std::mem::replace(skipped, true) =>
        {
            String::new()
        }
        _ => tree
            .children(node)
            .map(|child| text_outside(tree, child, skipped))
            .collect(),
    }
}

proptest! {
    #![proptest_config(dayboard_testing::seeded(1500))]

    #[test]
    fn nothing_it_writes_gets_out_of_its_box(
        markup in proptest::collection::vec(proptest::sample::select(PIECES), 0..10),
        value in proptest::collection::vec(proptest::sample::select(PIECES), 0..6),
    ) {
        if let Some(output) = run(&(markup.concat() + "last"), &value.concat()) {
            let page = format!("<table><tr><td><ul><li><h3><a><object><div>{output}end</div></object>outside");
            let tree = Tree::document(&page, Limits { depth: 256, nodes: 10_000 }).unwrap();
            prop_assert_eq!(text_outside(&tree, tree.root(), &mut false), "outside", "{}", output);
        }
    }
}

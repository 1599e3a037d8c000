use dayboard_html::is_harmless_reference;
use dayboard_template::CompileOptions;
use proptest::prelude::*;
use serde_json::json;

use crate::harness::*;

fn soup(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    let piece = prop_oneof![9 => proptest::sample::select(pieces).prop_map(str::to_owned), 1 => "\\PC{0,3}"];
    proptest::collection::vec(piece, 0..most).prop_map(|pieces| pieces.concat())
}

const MARKUP: &[&str] = &[
    "<mgt-get>",
    "</mgt-get>",
    "<mgt-agenda ",
    "<template>",
    "<template ",
    "</template>",
    "<table>",
    "<b>",
    "<p ",
    "<svg>",
    "<style>",
    ">",
    "<",
    "\"",
    "'",
    " ",
    "{{",
    "}}",
    "{{{",
    "é",
    "&amp;",
    "\r\n",
    "a",
    ",",
    ":",
    "@",
    "*",
    "person",
    "$parent.",
    " in ",
    "(",
    ")",
    "data-if=\"",
    "data-for=\"",
    "data-props=\"",
    "data-part=\"",
    "data-else",
    "name=\"",
    "template-default=\"",
    "<!--",
    "\0",
];

const HOSTILE: &[&str] = &[
    "<",
    ">",
    "\"",
    "'",
    "`",
    " ",
    "\n",
    "\t",
    "\0",
    "&",
    "\\",
    ";",
    ",",
    ":",
    "(",
    ")",
    "{",
    "}",
    "=",
    "/",
    "<img src=x onerror=a()>",
    "</style>",
    "</textarea>",
    "</noscript>",
    "</title>",
    "-->",
    " onload=",
    "javascript:",
    "java\nscript:",
    "JAVASCRIPT",
    "&#106;avascript:",
    "data:text/html,",
    "url(",
];

const PLACES: &str = r#"<p title="{{v}}" class='a {{v}}' style="color: {{v}}; {{v}}">{{v}}</p>
    <a href="{{v}}"></a><a href="{{v}}{{w}}"></a><a href="{{v}}:{{w}}"></a><a data-props="href: v, title: w, textContent: v"></a>
    <img src="{{v}}" srcset="a.png 1x, {{v}}"><form action="{{v}}"><button formaction="{{v}}"></button></form>
    <iframe src="{{v}}" srcdoc="{{v}}">{{v}}</iframe><object data="{{v}}"></object><i onclick="{{v}}" data-props="onclick: v"></i>
    <textarea>{{v}}</textarea><style>a { b: {{v}} }</style><noscript><i title="{{v}}"></i></noscript><xmp>{{v}}</xmp>
    <svg><style>{{v}}</style><a xlink:href="{{v}}"><set attributeName="href" to="{{v}}"/></a><title>{{v}}</title></svg>"#;

const URL_ATTRIBUTES: [&str; 8] = [
    "href",
    "xlink:href",
    "src",
    "srcset",
    "action",
    "formaction",
    "data",
    "to",
];

proptest! {
    #![proptest_config(dayboard_testing::seeded(400))]

    #[test]
    fn no_markup_panics_the_compiler_or_the_renderer(markup in soup(MARKUP, 40)) {
        for markup in [format!("<mgt-get><template>{markup}"), markup] {
            for diagnostic in compiled(&markup, &CompileOptions::default()).diagnostics {
                prop_assert!(diagnostic.line <= markup.matches('\n').count() + 1);
            }
            let _ = Renderer::new(json!({ "a": [1] })).page(layers(&markup, &[&markup]));
        }
    }

    #[test]
    fn no_value_adds_an_element_an_attribute_or_a_script_url(v in soup(HOSTILE, 6), w in soup(HOSTILE, 3)) {
        let harmless = elements(&template(PLACES, json!({ "v": "tel", "w": "x" })));
        let hostile = elements(&template(PLACES, json!({ "v": v, "w": w })));
        prop_assert_eq!(hostile.len(), harmless.len());
        for ((tag, attributes), (expected_tag, expected)) in hostile.iter().zip(&harmless) {
            prop_assert_eq!(tag, expected_tag);
            for (name, value) in attributes {
                prop_assert!(expected.iter().any(|(known, _)| known == name) && !name.starts_with("on") && name != "srcdoc");
                prop_assert!(!URL_ATTRIBUTES.contains(&name.as_str()) || is_harmless_reference(value), "{name}={value}");
                prop_assert!(name != "style" || !value.contains("url("), "{value}");
            }
        }
    }

    #[test]
    fn inner_html_brings_nothing_that_runs(v in soup(HOSTILE, 12)) {
        for (tag, attributes) in elements(&template("<div data-props=\"innerHTML: v\"></div>", json!({ "v": v }))) {
            prop_assert!(!["script", "style", "iframe", "form"].contains(&tag.as_str()));
            prop_assert!(attributes.iter().all(|(name, _)| !name.starts_with("on") && name != "src"));
        }
    }
}

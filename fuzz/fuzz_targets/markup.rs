//! The input is a file of markup. What follows a form feed is the variable `v` instead.
#![no_main]

use std::sync::Arc;

use dayboard_expression::{Env, EvalError, Scope};
use dayboard_fuzz::{
    compile, input, limits, sample,
    vocabulary::{VOCABULARY, by_tag},
};
use dayboard_html::{Element, Limits, NodeKind, Tree, is_harmless_reference};
use dayboard_template::{
    AllowedPaths, Choice, CompileOptions, DEFAULT_ALLOWED_PATHS, Document, Layers, Piece, Place,
    SavedRules, is_local_picture,
};

/// Enough for quadratic work to pass the time limit. Longer files would slow the search.
const LONGEST: usize = 64 * 1024;
const DEEPEST_ELEMENT: usize = 256;
const NODES: usize = 200_000;

/// Script, frames, forms, and what loads files.
const FORBIDDEN_ELEMENTS: [&str; 14] = [
    "script", "iframe", "frame", "frameset", "object", "embed", "form", "input", "button",
    "select", "textarea", "base", "link", "meta",
];

libfuzzer_sys::fuzz_target!(init: limits::catch_stack_overflow(), |bytes: &[u8]| {
    let text = input::text(bytes, LONGEST);
    let (markup, value) = text.split_once('\x0c').unwrap_or((&text, ""));
    check(markup, &sample::scope().with("v", value.into()));
});

fn check(markup: &str, scope: &Scope) {
    check_tree(markup);

    let trusted = compile(markup, &CompileOptions::default()).document;
    drop(render(trusted, scope));

    let allowed_paths = AllowedPaths::parse(DEFAULT_ALLOWED_PATHS).expect("the default paths");
    let options = CompileOptions {
        is_layer: true,
        saved: Some(SavedRules {
            allowed_paths: Arc::new(allowed_paths),
            may_lock: false,
        }),
        ..CompileOptions::default()
    };
    if let Ok(html) = render(compile(markup, &options).document, scope) {
        check_harmless(&html);
    }
}

/// The compiler recurses over the tree and slices the source at its nodes.
fn check_tree(markup: &str) {
    let limits = Limits {
        depth: DEEPEST_ELEMENT,
        nodes: NODES,
    };
    let tree = match Tree::document(markup, limits) {
        Ok(tree) => tree,
        Err(error) => return assert!(markup.is_char_boundary(error.at), "misplaced: {error:?}"),
    };
    for (element, at, depth) in elements(&tree) {
        assert!(markup.is_char_boundary(at), "misplaced: {element:?}");
        // `<html>` and `<body>` do not count.
        assert!(
            depth <= DEEPEST_ELEMENT + 2,
            "a tree past the limit on depth"
        );
    }
}

/// Reads saved markup's output as a browser would.
fn check_harmless(html: &str) {
    let limits = Limits {
        depth: usize::MAX / 2,
        nodes: usize::MAX,
    };
    // Only a text that looks like a tag with too many attributes is refused.
    let Ok(tree) = Tree::document(&format!("<body>{html}"), limits) else {
        return;
    };
    for (element, ..) in elements(&tree) {
        let tag = element.tag();
        // The compiler's own guard around innerHTML, which loads nothing.
        let is_guard = tag == "object" && element.attributes.is_empty();
        assert!(
            is_guard || !FORBIDDEN_ELEMENTS.contains(&tag),
            "{element:?}"
        );
        for (name, value) in &element.attributes {
            let is_harmless = match name.as_str() {
                // An empty address loads nothing.
                "src" if tag == "img" => value.is_empty() || is_local_picture(value),
                "href" | "src" | "xlink:href" => is_harmless_reference(value),
                "data-on" => value.split(' ').all(|one| one == "click:handleSignOut"),
                "action" | "formaction" | "srcdoc" | "srcset" | "id" | "popover" => false,
                name => !name.starts_with("on"),
            };
            assert!(is_harmless, "{name} in {element:?}");
        }
    }
}

/// Each with its offset and depth.
fn elements(tree: &Tree) -> Vec<(&Element, usize, usize)> {
    let (mut found, mut waiting) = (Vec::new(), vec![(tree.root(), 0)]);
    while let Some((node, depth)) = waiting.pop() {
        if let NodeKind::Element(element) = &node.kind {
            found.push((element, node.at, depth));
        }
        waiting.extend(tree.children(node).map(|child| (child, depth + 1)));
    }
    found
}

/// The file's own content, then one of each component for its templates to apply to.
fn render(document: Arc<Document>, scope: &Scope) -> Result<String, EvalError> {
    let mut renderer = Renderer {
        env: sample::env(),
        scope,
        html: String::new(),
    };
    let pieces = document.expand(&renderer.env)?;
    let top = Place::new(Layers {
        personal: vec![document],
        ..Layers::default()
    });
    renderer.pieces(&top, pieces)?;
    for declaration in VOCABULARY {
        renderer.component(&top.enter(declaration, &[], None)?, "")?;
    }
    Ok(renderer.html)
}

struct Renderer<'a> {
    env: Env,
    scope: &'a Scope,
    html: String,
}

impl Renderer<'_> {
    fn pieces(&mut self, place: &Place, pieces: Vec<Piece>) -> Result<(), EvalError> {
        for piece in pieces {
            match piece {
                Piece::Markup(markup) => self.html += &markup,
                Piece::Component(instance) => {
                    let inner = place.enter(instance.declaration, &[], Some(instance.holder))?;
                    self.component(&inner, &instance.host)?;
                }
            }
        }
        Ok(())
    }

    /// Shows every part that has a template, and an agenda's attendee.
    fn component(&mut self, place: &Place, host: &str) -> Result<(), EvalError> {
        let declaration = place.component().expect("a component");
        self.html += &format!("<{}{host}>", declaration.tag);
        for part in declaration.parts {
            self.env.budget.steps(place.cost_of_choosing())?;
            if let Choice::Template(chosen) = place.choose(part.name) {
                let expansion = chosen.expand(self.scope, &Default::default(), &self.env)?;
                self.pieces(&place.inside(&chosen.template), expansion.pieces)?;
            }
        }
        if declaration.tag == "mgt-agenda" {
            self.component(&place.enter(by_tag("mgt-person"), &["attendee"], None)?, "")?;
        }
        self.html += &format!("</{}>", declaration.tag);
        Ok(())
    }
}

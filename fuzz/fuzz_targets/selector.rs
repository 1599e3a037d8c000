//! The input is a `data-part`, then a tab, then one byte for each component on the way to a part.
//! The cascade must agree with the plain reading of selectors below.
#![no_main]

use dayboard_fuzz::{
    compile, input, limits, sample,
    vocabulary::{VOCABULARY, by_tag},
};
use dayboard_template::{
    Choice, CompileOptions, DEEPEST_COMPONENT, Declaration, Layers, Piece, Place, Severity,
    escape_html,
};

const LONGEST: usize = 16 * 1024;
const MOST_NAMES: usize = 32;
const ROLES: [&[&str]; 4] = [&[], &["attendee"], &["organizer"], &["manager"]];

type Link = (&'static Declaration, &'static [&'static str]);

struct Step {
    name: String,
    direct: bool,
}

libfuzzer_sys::fuzz_target!(init: limits::catch_stack_overflow(), |bytes: &[u8]| {
    let mut halves = bytes.splitn(2, |byte| *byte == b'\t');
    let written = halves.next().unwrap_or_default();
    let route = halves.next().filter(|route| !route.is_empty()).unwrap_or(&[0; 4]);
    for text in [input::text(written, LONGEST), spelt_from(written)] {
        // A blank data-part counts as none.
        if !text.trim().is_empty() {
            check(&text, &route[..route.len().min(DEEPEST_COMPONENT)]);
        }
    }
});

/// A valid selector with a name for each of the first bytes, since few mutated texts are valid.
fn spelt_from(bytes: &[u8]) -> String {
    let components = VOCABULARY.iter().map(|known| known.short_name());
    let names: Vec<_> = components.chain(ROLES.concat()).chain(["*"]).collect();
    let mut text = String::new();
    for byte in bytes.iter().take(6).copied().map(usize::from) {
        if !text.is_empty() {
            text += [" ", ">", ","][byte / names.len() % 3];
        }
        text += names[byte % names.len()];
    }
    text
}

fn check(text: &str, route: &[u8]) {
    let mut template = "<template data-part=\"".to_owned();
    escape_html(text, &mut template);
    template += "\"></template>";
    let selectors = read(text);
    in_a_layer(&template, selectors.as_deref(), route);
    if let Some(selectors) = selectors {
        in_a_holder(&template, &selectors, route);
    }
}

/// A layer's template can meet any components, in any order.
fn in_a_layer(template: &str, selectors: Option<&[Vec<Step>]>, route: &[u8]) {
    let options = CompileOptions {
        is_layer: true,
        ..CompileOptions::default()
    };
    let compiled = compile(template, &options);
    let mut severities = compiled.diagnostics.iter().map(|one| one.severity);
    let is_refused = severities.any(|severity| severity == Severity::Broken);
    assert_eq!(is_refused, selectors.is_none(), "refused, and invalid");

    let mut place = Place::new(Layers {
        organisation: vec![compiled.document],
        ..Layers::default()
    });
    let mut path = Vec::new();
    for byte in route.iter().copied().map(usize::from) {
        let declaration = VOCABULARY[byte % VOCABULARY.len()];
        let roles = ROLES[byte / VOCABULARY.len() % ROLES.len()];
        path.push((declaration, roles));
        place = place.enter(declaration, roles, None).expect("a place");
        let mut selectors = selectors.into_iter().flatten();
        let expected = selectors.any(|steps| matches(steps, &path));
        assert_eq!(applies(&place), expected, "at depth {}", path.len());
    }
}

/// Beneath a holder are its built-in views, so the compiler can tell what will never match.
fn in_a_holder(template: &str, selectors: &[Vec<Step>], route: &[u8]) {
    let mut declaration = VOCABULARY[usize::from(route[0]) % VOCABULARY.len()];
    let markup = format!("<{}>{template}", declaration.tag);
    let compiled = compile(&markup, &CompileOptions::default());
    let messages = compiled.diagnostics.iter().map(|one| &one.message);
    let hopeless = messages.filter(|message| message.ends_with("can match nothing here"));
    let is_hopeless = hopeless.count() == selectors.len();
    let pieces = compiled.document.expand(&sample::env()).expect("a page");
    let holder = pieces.into_iter().find_map(|piece| match piece {
        Piece::Component(instance) => Some(instance.holder),
        Piece::Markup(_) => None,
    });

    let top = Place::default().enter(declaration, &[], holder);
    let mut place = top.expect("a place");
    let has_star = selectors
        .iter()
        .any(|steps| matches!(&steps[..], [only] if only.name == "*"));
    assert_eq!(applies(&place), has_star, "on the holder");

    let mut path: Vec<Link> = vec![(declaration, &[])];
    let mut passed: &[&str] = &[];
    for byte in route[1..].iter().copied().map(usize::from) {
        let Some(index) = byte.checked_rem(declaration.children.len()) else {
            break;
        };
        let child = &declaration.children[index];
        let given = if declaration.passes_roles {
            passed
        } else {
            child.roles
        };
        declaration = by_tag(child.tag);
        let roles = if declaration.passes_roles { &[] } else { given };
        passed = given;
        path.push((declaration, roles));
        place = place.enter(declaration, roles, None).expect("a place");
        let expected = selectors.iter().any(|steps| matches(steps, &path));
        assert_eq!(applies(&place), expected, "at depth {}", path.len());
        assert!(!(expected && is_hopeless), "said to match nothing");
    }
}

fn applies(place: &Place) -> bool {
    matches!(place.choose("default"), Choice::Template(_))
}

/// `None` if the text is no list of selectors.
fn read(text: &str) -> Option<Vec<Vec<Step>>> {
    let spaced = text.to_ascii_lowercase().replace('>', " > ");
    let selectors = spaced.split(',').map(read_one);
    let selectors: Vec<_> = selectors.collect::<Option<_>>()?;
    (selectors.iter().flatten().count() <= MOST_NAMES).then_some(selectors)
}

fn read_one(text: &str) -> Option<Vec<Step>> {
    let (mut steps, mut direct) = (Vec::new(), false);
    for word in text.split_whitespace() {
        if word == ">" && !direct && !steps.is_empty() {
            direct = true;
        } else if is_role(word) || VOCABULARY.iter().any(|known| names(word, (known, &[]))) {
            steps.push(Step {
                name: word.to_owned(),
                direct: std::mem::take(&mut direct),
            });
        } else {
            return None;
        }
    }
    (!direct && !steps.is_empty()).then_some(steps)
}

fn is_role(name: &str) -> bool {
    ROLES.iter().any(|roles| roles.contains(&name))
}

fn names(name: &str, (declaration, roles): Link) -> bool {
    ["*", declaration.tag, declaration.short_name()].contains(&name) || roles.contains(&name)
}

/// By backtracking, from the last step.
fn matches(steps: &[Step], path: &[Link]) -> bool {
    let ([earlier @ .., step], [above @ .., link]) = (steps, path) else {
        return false;
    };
    if steps.len() > path.len() || !names(&step.name, *link) {
        return false;
    }
    match (earlier, above) {
        ([], _) => true,
        (_, [beyond @ .., (parent, _)]) if step.direct => {
            let through_list = parent.passes_roles && is_role(&step.name);
            matches(earlier, above) || (through_list && matches(earlier, beyond))
        }
        _ => (1..=above.len()).any(|end| matches(earlier, &above[..end])),
    }
}

use dayboard_template::Bookmark;
use serde_json::json;

use crate::harness::*;

fn sent(part: &str, text: &str) -> String {
    format!("<template data-part=\"{part}\">{text}</template>")
}

#[test]
fn each_rung_beats_the_ones_below_it() {
    let rungs = [
        "locked",
        "own",
        "nearest",
        "outer",
        "page",
        "organisation",
        "card",
    ];
    for (first, winner) in rungs.iter().enumerate() {
        // The weaker a rung, the more specific its selector, which must not help it.
        let rung = |index: usize, markup: String| {
            if index >= first {
                markup
            } else {
                String::new()
            }
        };
        let locked = rung(
            0,
            "<template data-part=\"person-card\" data-locked>locked</template>".into(),
        );
        let own = rung(1, "<template>own</template>".into());
        let nearest = rung(2, sent("person-card", "nearest"));
        let outer = rung(3, sent("person person-card", "outer"));
        let top = rung(4, sent("get person person-card", "page"));
        let organisation = rung(5, sent("get > person > person-card", "organisation"));
        let markup = format!(
            "{top}<mgt-get>{outer}<template><mgt-person>{nearest}<template>\
             <mgt-person-card>{own}</mgt-person-card></template></mgt-person></template></mgt-get>"
        );
        assert_eq!(page(&markup, &[&locked, &organisation]), *winner);
    }
}

#[test]
fn within_a_rung_steps_count_then_roles_then_tags_then_order() {
    for (strong, weak) in [
        ("people person", "attendee"),
        ("attendee", "person"),
        ("people > *", "* > * > person-card"),
    ] {
        for order in [[strong, weak], [weak, strong]] {
            let templates = order.map(|part| sent(part, part)).concat();
            assert_eq!(
                page(&format!("<mgt-agenda>{templates}</mgt-agenda>"), &[]),
                strong.replace('>', "&gt;")
            );
        }
    }
    assert_eq!(
        page(
            &format!(
                "{}{}<mgt-person></mgt-person>",
                sent("person", "tag"),
                sent("*", "star")
            ),
            &[]
        ),
        "tag"
    );
    assert_eq!(
        page(
            &format!(
                "{}{}<mgt-person></mgt-person>",
                sent("person", "1"),
                sent("person", "2")
            ),
            &[]
        ),
        "2"
    );
    assert_eq!(
        page(
            "<mgt-person></mgt-person>",
            &[&sent("person", "1"), &sent("person", "2")]
        ),
        "2"
    );
}

#[test]
fn selectors_reach_what_they_say_and_no_more() {
    for (part, holder, reaches) in [
        ("mgt-person-card", "agenda", true),
        ("attendee > person-card", "agenda", true),
        ("attendee > person-card", "people", false),
        ("agenda person-card", "agenda", true),
        ("agenda > person-card", "agenda", false),
        ("agenda > attendee", "agenda", true),
        ("agenda > person", "agenda", false),
        ("person-card person", "agenda", false),
        ("get, PERSON", "agenda", true),
        ("person", "person", false),
        ("*", "person-card", true),
    ] {
        let shown = page(
            &format!("<mgt-{holder}>{}</mgt-{holder}>", sent(part, "hit")),
            &[],
        );
        assert_eq!(shown == "hit", reaches, "{part} in {holder}");
    }
}

#[test]
fn a_template_stays_beneath_its_holder_and_to_its_type() {
    assert_eq!(
        page(
            &format!(
                "<mgt-people>{}</mgt-people>|<mgt-person></mgt-person>",
                sent("person", "hit")
            ),
            &[]
        ),
        "hit|card"
    );
    assert_eq!(
        page("<mgt-people><template>own</template></mgt-people>", &[]),
        "own"
    );
    assert_eq!(
        page(
            "<mgt-people><template data-type=\"header\" data-part=\"*\">hit</template></mgt-people>",
            &[]
        ),
        "card"
    );
}

#[test]
fn a_template_can_wrap_what_it_replaces() {
    let wrapper = sent("person", "[<mgt-person></mgt-person>]");
    assert_eq!(page("<mgt-people></mgt-people>", &[&wrapper]), "[card]");
    assert_eq!(
        page(
            &format!(
                "{}<mgt-people></mgt-people>",
                sent("person", "(<mgt-person></mgt-person>)")
            ),
            &[&wrapper]
        ),
        "([card])"
    );
}

#[test]
fn a_named_template_is_its_users_own_and_cannot_recurse() {
    let named = "<template name=\"x\">x<mgt-person template-default=\"x\"></mgt-person></template>";
    assert_eq!(
        page(&format!("{named}<mgt-person></mgt-person>"), &[]),
        "card"
    );
    assert_eq!(
        page(
            &format!("<mgt-person template-default=\"x\"></mgt-person>{named}"),
            &[]
        ),
        "xcard"
    );
    assert_eq!(
        page(
            &format!(
                "{}<mgt-person template-default=\"y\"></mgt-person>",
                sent("person", "sent")
            ),
            &["<template name=\"y\">y</template>"]
        ),
        "y"
    );
}

#[test]
fn a_broken_template_gives_way_to_the_next() {
    let broken = "<mgt-person><template>{{ a b }}</template></mgt-person>";
    assert_eq!(page(broken, &[&sent("person", "next")]), "next");
    assert_eq!(page(broken, &[]), "card");
    assert_eq!(
        page(
            &format!("<mgt-get><template>outer {broken}</template></mgt-get>"),
            &[]
        ),
        "outer card"
    );
}

#[test]
fn a_bookmark_restores_the_cascade_and_only_the_data_that_it_reads() {
    let card = sent(
        "attendee > person-card",
        "{{ $parent.team.name }}{{ $parent.$index }}",
    );
    let markup = format!(
        "<mgt-get><template><mgt-agenda data-for=\"team in teams\">{card}</mgt-agenda></template></mgt-get>"
    );
    let mut renderer =
        Renderer::new(json!({ "teams": [{ "name": "A" }, { "name": "B", "secret": "unread" }] }));
    assert_eq!(renderer.page(layers(&markup, &[])).unwrap(), "A0B1");

    let written = serde_json::to_string(&renderer.cards[1].bookmark(&env()).unwrap()).unwrap();
    assert!(!written.contains("unread"), "{written}");
    let bookmark: Bookmark = serde_json::from_str(&written).unwrap();
    let place = bookmark.open(layers(&markup, &[]), VOCABULARY).unwrap();
    assert_eq!(
        Renderer::new(json!({})).component(&place, &[]).unwrap(),
        "B1"
    );
    assert!(
        bookmark
            .open(layers(&format!("{markup} "), &[]), VOCABULARY)
            .is_none()
    );
}

#[test]
fn more_templates_than_a_page_remembers_still_give_each_path_its_own_winner() {
    let many = sent("*", "").repeat(7000);
    let last = sent("person", "p") + &sent("person-card", "c");
    let markup = "<mgt-person></mgt-person><mgt-person-card></mgt-person-card>".repeat(2);
    assert_eq!(page(&markup, &[&last]), "pcpc");
    assert_eq!(page(&markup, &[&many, &many, &many, &last]), "pcpc");
}

use std::fs;

use dayboard_app::{AttributeKind, VOCABULARY, Variables};

use super::{assert_among, assert_offered};
use crate::binary::dayboard;
use crate::tools::support::Ended;

#[tokio::test]
async fn components_still_declare_their_markup_and_events() {
    let mut entries = Vec::new();
    for component in VOCABULARY {
        let tag = component.tag;
        entries.push(format!("tag {tag}"));
        for attribute in component.attributes {
            let name = attribute.name;
            entries.push(format!("attribute {tag} {name}"));
            if let AttributeKind::Choice(choices) = attribute.kind {
                entries.extend(
                    choices
                        .iter()
                        .map(|one| format!("choice {tag} {name} {one}")),
                );
            }
        }
        for part in component.parts {
            let name = part.name;
            entries.push(format!("part {tag} {name}"));
            if let Variables::Named(variables) = part.variables {
                entries.extend(
                    variables
                        .iter()
                        .map(|one| format!("variable {tag} {name} {one}")),
                );
            }
        }
        for child in component.children {
            entries.extend(
                child
                    .roles
                    .iter()
                    .map(|one| format!("role {tag} {} {one}", child.tag)),
            );
        }
        entries.extend(
            component
                .events
                .iter()
                .map(|(name, _)| format!("event {tag} {name}")),
        );
    }
    let kinds = [
        "tag",
        "attribute",
        "choice",
        "part",
        "variable",
        "role",
        "event",
    ];
    assert_among(&kinds, &entries).await;
}

/// What `dayboard render` makes of an expression, in a site with this `context.js`.
async fn evaluate(expression: &str, script: &str) -> String {
    let site = tempfile::tempdir().unwrap();
    let page = format!(
        r#"<mgt-get resource="/me"><template>«{{{{ {expression} }}}}»</template></mgt-get>"#
    );
    fs::create_dir(site.path().join("pages")).unwrap();
    for (name, text) in [
        ("pages/probe.html", page.as_str()),
        ("context.js", script),
        (".replies.json", r#"{ "/me": { "id": "1" } }"#),
    ] {
        fs::write(site.path().join(name), text).unwrap();
    }
    let arguments = [
        "render",
        "probe",
        "--site",
        ".",
        "--replies",
        ".replies.json",
    ];
    Ended::from(dayboard(site.path(), &arguments).output().await.unwrap()).success()
}

#[tokio::test]
async fn converters_and_the_globals_of_context_js_are_still_defined() {
    assert_offered(&["converter", "context.js"], async |words| {
        let name = words[1];
        let page = match words[0] {
            "converter" => evaluate(&format!("typeof {name} === 'function'"), "").await,
            _ => {
                evaluate(
                    "isDefined",
                    &format!("const isDefined = {name} !== undefined;"),
                )
                .await
            }
        };
        page.contains("«true»")
    })
    .await;
}

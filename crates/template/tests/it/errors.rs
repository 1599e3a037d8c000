use dayboard_template::{CompileOptions, Severity};

use crate::harness::*;

#[test]
fn an_error_shows_file_line_column_source_and_suggestion() {
    let markup =
        "<h1>Å</h1>\n<mgt-person>\n  <template>Å {{ 1 + persn.name }}</template>\n</mgt-person>";
    let expected = "\
page.html:3:22: error: there is no variable `persn` here
  |   <template>Å {{ 1 + persn.name }}</template>
  |                      ^
  = did you mean `person`?";
    assert_eq!(diagnostics(markup), expected);
}

#[test]
fn each_kind_of_mistake_is_named_and_placed() {
    use Severity::*;
    let inside = |markup: &str| format!("<mgt-person><template>{markup}</template></mgt-person>");
    // `§` marks where the caret must point.
    for (markup, severity, words) in [
        ("§<mgt-persn></mgt-persn>".into(), Mistake, "did you mean `mgt-person`?"),
        ("<mgt-person §showMax=\"1\"></mgt-person>".into(), Mistake, "did you mean `show-max`?"),
        ("<mgt-person §view=\"twoline\"></mgt-person>".into(), Mistake, "did you mean `twolines`?"),
        ("<mgt-person §details=\"{a}\"></mgt-person>".into(), Mistake, "write JSON"),
        ("<mgt-person><template §data-type=\"heder\"></template></mgt-person>".into(), Mistake, "did you mean `header`?"),
        ("<mgt-person><template §type=\"header\"></template></mgt-person>".into(), Mistake, "did you mean `data-type`?"),
        ("<mgt-person §template-default=\"plian\"></mgt-person><template name=\"plain\"></template>".into(), Mistake, "did you mean `plain`?"),
        ("<mgt-agenda><template data-part=\"person, §atendee\"></template></mgt-agenda>".into(), Broken, "did you mean `attendee`?"),
        ("<mgt-agenda><template data-part=\"§person >\"></template></mgt-agenda>".into(), Broken, "a name is missing"),
        ("<mgt-agenda><template data-part=\"§agenda > person-card\"></template></mgt-agenda>".into(), Mistake, "never a direct child"),
        ("<mgt-person><template data-part=\"§attendee\"></template></mgt-person>".into(), Mistake, "can match nothing"),
        ("<mgt-person><template data-part=\"§person\"></template></mgt-person>".into(), Mistake, "remove it to style the holder"),
        ("§<template>x</template>".into(), Mistake, "belongs to no component"),
        ("<mgt-person/>§<p>x</p>".into(), Mistake, "`/>` does not close it"),
        ("§<script>a()</script>".into(), Mistake, "client.js"),
        ("<p §onclick=\"a()\"></p>".into(), Mistake, "@click: handler"),
        ("<a §href=\"javascript:a()\"></a>".into(), Mistake, "client.js"),
        ("§<mgt-mock-provider></mgt-mock-provider>".into(), Note, "is ignored"),
        (inside("{{ §formatDat(1) }}"), Broken, "did you mean `formatDate`?"),
        (inside("{{ person.§toUppercase() }}"), Broken, "did you mean `toUpperCase`?"),
        (inside("<i data-if=\"person §person\"></i>"), Broken, "error"),
        (inside("<i §data-for=\"person\"></i>"), Broken, "item in items"),
        (inside("a §{{ person"), Mistake, "never closed"),
        (inside("<i data-props=\"§@click: go\"></i>"), Mistake, "no handler `go`"),
        (inside("<mgt-person data-for=\"x in person\"><template>{{ §x }}</template></mgt-person>"), Mistake, "did you mean `$parent.x`?"),
    ] {
        let column = markup.find('§').unwrap() + 1;
        let found = compiled(&markup.replace('§', ""), &CompileOptions::default()).diagnostics;
        assert_eq!(found.len(), 1, "{markup}: {found:?}");
        assert_eq!((found[0].severity, found[0].column), (severity, column), "{}", found[0]);
        assert!(found[0].to_string().contains(words), "{}", found[0]);
    }
}

#[test]
fn a_role_can_be_reached_through_the_list_that_passes_it_on() {
    let markup = |selector: &str| {
        format!("<mgt-agenda><template data-part='{selector}'>found</template></mgt-agenda>")
    };
    for selector in [
        "people attendee",
        "people > attendee",
        "agenda > * > attendee",
    ] {
        assert_eq!(diagnostics(&markup(selector)), "");
        assert_eq!(page(&markup(selector), &[]), "found");
    }
    // The list itself is no attendee.
    assert!(diagnostics(&markup("attendee > person")).contains("never a direct child"));
}

#[test]
fn good_markup_draws_no_remark() {
    let markup = r#"<template data-part="agenda > attendee, person-card" data-type="header">{{ shout(Date.now()) }}</template>
        <mgt-agenda id="a" class="b" data-c aria-label="d" view="twoLines">
          <!-- a comment -->
          <template data-part="attendee > person-card"><b data-for="x in person.list" data-props="@click: go">{{ x + $index }}</b></template>
        </mgt-agenda>"#;
    let options = CompileOptions {
        context_names: vec!["shout".into()],
        client_script: Some("function go() {}".into()),
        ..CompileOptions::default()
    };
    let result = compiled(markup, &options);
    assert_eq!(result.diagnostics, []);
    assert_eq!(result.document.handler_names(), ["go"]);
}

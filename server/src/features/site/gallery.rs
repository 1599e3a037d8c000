//! The demo's site: an index, and for each example a page that shows it beside its source.

use super::Files;
use super::files::{CONTEXT, page_key, page_script_key};

const STYLE: &str = include_str!("../../../demo/gallery.css");
const CONTEXT_SOURCE: &str = include_str!("../../../demo/context.js");

struct Example {
    name: &'static str,
    title: &'static str,
    summary: &'static str,
    markup: &'static str,
    script: Option<&'static str>,
    uses_context: bool,
}

macro_rules! example {
    ($name:literal, $title:literal, $summary:literal) => {
        Example {
            name: $name,
            title: $title,
            summary: $summary,
            markup: include_str!(concat!("../../../demo/", $name, ".html")),
            script: None,
            uses_context: false,
        }
    };
}

const EXAMPLES: [Example; 13] = [
    example!(
        "toolkit-page",
        "A toolkit page",
        "Markup written for the Microsoft Graph Toolkit, rendered on the server as it is."
    ),
    example!(
        "cascade",
        "Templates that cascade",
        "One template on the agenda adds a line to the card of every attendee, three components down."
    ),
    example!(
        "files",
        "Files",
        "A drive with folders, paging and upload, a group's library, and single files."
    ),
    example!(
        "loops",
        "Loops and conditions",
        "Any Graph resource, laid out with mgt-get, data-for and data-if."
    ),
    Example {
        uses_context: true,
        ..example!(
            "converters",
            "Your own converters",
            "Functions from context.js, run on the server in the viewer's time zone."
        )
    },
    Example {
        script: Some(include_str!("../../../demo/events.js")),
        ..example!(
            "events",
            "Clicks and events",
            "A click handler that gets the template's data, and a templateRendered listener."
        )
    },
    example!(
        "named-templates",
        "Named templates",
        "A template written once and used by any component that asks for it."
    ),
    example!(
        "pickers",
        "Pickers",
        "People, a channel, a term or any Graph item, chosen in one kind of combobox."
    ),
    example!(
        "mail-and-members",
        "Mail and group members",
        "Two components that the toolkit never had, with parts to replace like any other."
    ),
    example!(
        "tasks",
        "Tasks",
        "Fictional To Do lists and Planner plans, with tasks to add, complete and remove."
    ),
    example!(
        "flows",
        "Buttons that run flows",
        "Book a room for an event, or order equipment, through Power Automate."
    ),
    Example {
        script: Some(include_str!("../../../demo/search.js")),
        ..example!(
            "search",
            "Search",
            "A search box wired to its results, and a template for one type of result."
        )
    },
    example!(
        "account",
        "Account and theme",
        "The signed-in person's button, and a switch between light and dark."
    ),
];

pub(super) fn files() -> Files {
    let mut files = Files::default();
    files.insert_text(CONTEXT, CONTEXT_SOURCE);
    files.insert_text(&page_key("gallery"), &index());
    for example in &EXAMPLES {
        files.insert_text(&page_key(example.name), &example.page());
        if let Some(script) = example.script {
            files.insert_text(&page_script_key(example.name), script);
        }
    }
    files
}

fn index() -> String {
    let link = |Example {
                    name,
                    title,
                    summary,
                    ..
                }: &Example| {
        format!(
            r#"<li class="gallery-card"><h2><a href="/p/{name}">{title}</a></h2><p>{summary}</p></li>"#
        )
    };
    let links: String = EXAMPLES.iter().map(link).collect();
    format!(
        r#"<title>Gallery</title><style>{STYLE}</style>
<div class="gallery">
  <header>
    <h1>Gallery</h1>
    <p>Small pages in toolkit markup, each beside its source. To start your own, run <code>dayboard init</code>.</p>
  </header>
  <ul class="gallery-index">{links}</ul>
</div>"#
    )
}

impl Example {
    fn page(&self) -> String {
        let Self {
            name,
            title,
            summary,
            markup,
            ..
        } = self;
        let mut sources = listing(&page_key(name), markup);
        sources.extend(
            self.script
                .map(|script| listing(&page_script_key(name), script)),
        );
        sources.extend(self.uses_context.then(|| listing(CONTEXT, CONTEXT_SOURCE)));
        format!(
            r#"<title>{title}</title><meta name="navigation" content="none"><style>{STYLE}</style>
<div class="gallery">
  <header><a href="/p/gallery">Gallery</a><h1>{title}</h1><p>{summary}</p></header>
  <div class="gallery-example">
    <section class="gallery-frame"><h2 class="gallery-label">Result</h2><div class="gallery-result">{markup}</div></section>
    <div class="gallery-sources">{sources}</div>
  </div>
</div>"#
        )
    }
}

fn listing(file_name: &str, source: &str) -> String {
    let lines: String = source.lines().map(listed_line).collect();
    format!(
        r#"<section class="gallery-card"><h2 class="gallery-label">{file_name}</h2><pre><code>{lines}</code></pre></section>"#
    )
}

/// Each line is a block, so that one too long for the column wraps under its own indentation.
fn listed_line(line: &str) -> String {
    let indent = line.len() - line.trim_start().len();
    let escaped = line
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    // The element between the braces also keeps the listing from being read as a binding.
    let marked = escaped
        .replace("{{", "<mark><span>{</span>{")
        .replace("}}", "}}</mark>");
    let is_comment = ["<!--", "//"]
        .iter()
        .any(|mark| line.trim_start().starts_with(mark));
    let class = if is_comment { "line quiet" } else { "line" };
    format!("<span class=\"{class}\" style=\"--indent: {indent}ch\">{marked}\n</span>")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::features::site::Builder;

    #[test]
    fn the_gallery_is_faultless_and_leaves_the_built_in_pages_alone() {
        let built = Builder::default().build(&files());
        let diagnostics: Vec<_> = built.diagnostics.iter().map(ToString::to_string).collect();
        assert!(diagnostics.is_empty(), "{}", diagnostics.join("\n"));

        let site = built.version.site;
        assert_eq!(site.pages.len(), EXAMPLES.len() + 1);
        assert!(site.templates.is_empty() && !site.pages.contains_key("home"));
        assert!(site.client.is_none() && site.stylesheet.is_none() && site.logo.is_none());
    }
}

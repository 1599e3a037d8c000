//! Markup that looks like the built-in view of a part, to change from there.

use dayboard_template::{Declaration, Part};

use crate::components::VOCABULARY;

const EVENT: &str = include_str!("starters/event.html");
const MEMBER: &str = include_str!("starters/member.html");
const MESSAGE: &str = include_str!("starters/message.html");
const PERSON_DETAILS: &str = include_str!("starters/person-details.html");

/// People in these roles are shown without text.
const FACES: &[&str] = &["attendee", "organizer", "sender"];
const FACE: &str =
    r#"<mgt-person person-details="{{ person }}" fetch-image show-presence></mgt-person>"#;

pub struct Starter {
    pub component: &'static Declaration,
    pub part: &'static Part,
    /// Empty if it suits any role.
    pub(super) roles: &'static [&'static str],
    /// Indented, to go inside a `<template>`.
    pub(super) body: String,
}

impl Starter {
    fn new(
        component: &'static Declaration,
        part: &'static Part,
        roles: &'static [&'static str],
        body: &str,
    ) -> Self {
        Self {
            component,
            part,
            roles,
            body: indented(body),
        }
    }

    /// Also the name of the new file.
    pub fn name(&self) -> String {
        let role = self.roles.first().copied();
        format!(
            "{}_{}",
            role.unwrap_or(self.component.short_name()),
            self.part.name.to_lowercase()
        )
    }

    pub fn markup(&self) -> String {
        let selector = match self.roles {
            [] => self.component.short_name().to_owned(),
            roles => roles.join(", "),
        };
        let title = match self.part.name {
            "section" => " data-title=\"Desk\"",
            _ => "",
        };
        format!(
            "<template data-type=\"{}\"{title} data-part=\"{selector}\">\n{}\n</template>\n",
            self.part.name, self.body
        )
    }

    /// The scene of the preview that is likeliest to show it.
    pub fn scene(&self) -> &'static str {
        match self.component.tag {
            "day-mail" => "mail",
            "day-group-members" => "members",
            "mgt-person" if self.roles.is_empty() => "people",
            _ => "agenda",
        }
    }
}

/// Those for particular roles come first.
pub fn starters() -> Vec<Starter> {
    let mut all = Vec::new();
    for &component in VOCABULARY {
        for part in component.parts {
            if (component.tag, part.name) == ("mgt-person", "default") {
                all.push(Starter::new(component, part, FACES, FACE));
            }
            all.extend(
                body(component.tag, part.name)
                    .map(|body| Starter::new(component, part, &[], &body)),
            );
        }
    }
    all
}

/// A `default` part wraps its own component where it can, as no template applies inside itself.
/// The account menu's commands have no starter, because signing out takes a form or a handler.
fn body(tag: &str, part: &str) -> Option<String> {
    let markup = match (tag, part) {
        ("mgt-person", "default") => {
            "<mgt-person person-details=\"{{ person }}\" view=\"twolines\"\n  line2-property=\"jobTitle,email\" fetch-image show-presence></mgt-person>"
        }
        ("mgt-person", "line1") => "<bdi>{{ person.displayName }}</bdi>",
        ("mgt-person", "line2") => "<bdi>{{ person.jobTitle || person.mail }}</bdi>",
        ("mgt-person", "line3") => "<bdi>{{ person.department }}</bdi>",
        ("mgt-person", "line4") => "<bdi>{{ person.mail }}</bdi>",
        ("mgt-person", "person-card") | ("mgt-person-card", "default") => {
            r#"<mgt-person-card person-details="{{ person }}" style="margin: -12px -16px"></mgt-person-card>"#
        }
        ("mgt-person", "no-data" | "error") => {
            r#"<span class="db-avatar db-small db-tint-0"><span class="db-icon db-icon-person"></span></span>"#
        }
        ("mgt-people", "default") => {
            r#"<mgt-people people="{{ people }}" show-max="{{ max }}" show-presence></mgt-people>"#
        }
        ("mgt-people", "person") => {
            r#"<mgt-person person-details="{{ person }}" fetch-image show-presence person-card="hover"></mgt-person>"#
        }
        ("mgt-people", "overflow") => r#"<span class="db-overflow">+{{ extra }}</span>"#,
        ("mgt-person-card", "section") => "<p>{{ person.officeLocation }}</p>",
        ("mgt-search-results", "default") => {
            "<p data-for=\"hit in value[0].hitsContainers[0].hits\">\n  {{ hit.resource.name || hit.resource.subject || hit.resource.displayName }}\n</p>"
        }
        ("mgt-search-results", "header") => "<p>{{ value[0].hitsContainers[0].total }} found</p>",
        ("mgt-search-results", _) if part.starts_with("result-") => {
            "<b>{{ resource.name || resource.subject || resource.displayName }}</b>"
        }
        ("mgt-person-card", "person-details") => PERSON_DETAILS,
        ("mgt-person-card", "additional-details") => {
            "<!-- Empty unless you fill it. -->\n<p>{{ person.officeLocation }}</p>"
        }
        ("mgt-agenda", "default") => {
            r#"<mgt-agenda events="{{ events }}" group-by-day style="margin: -6px -16px"></mgt-agenda>"#
        }
        ("mgt-agenda", "event") => EVENT,
        ("mgt-agenda", "event-other") => {
            "<!-- Empty unless you fill it. -->\n<span class=\"db-quiet\">{{ event.organizer.emailAddress.name }}</span>"
        }
        ("mgt-agenda", "header") => {
            r#"<h2 class="db-day-header" style="margin: -6px -16px">{{ header }}</h2>"#
        }
        ("mgt-get", "default") => "<pre>{{ JSON.stringify(this, null, 2) }}</pre>",
        ("mgt-get", "value") => "<p>{{ displayName ?? subject ?? id }}</p>",
        ("mgt-login", "signed-in-button-content") => {
            r#"<mgt-person person-details="{{ personDetails }}" fetch-image></mgt-person>"#
        }
        ("mgt-login", "flyout-person-details") => {
            "<div class=\"db-account-name\"><bdi>{{ personDetails.displayName }}</bdi></div>\n<div class=\"db-quiet\">{{ personDetails.userPrincipalName }}</div>"
        }
        ("day-mail", "message") => MESSAGE,
        ("day-mail", "message-other") => {
            "<!-- Empty unless you fill it. -->\n<span class=\"db-tag\">{{ relativeTime(message.receivedDateTime) }}</span>"
        }
        ("mgt-file", "default") | ("mgt-file-list", "file") => {
            r#"<mgt-file fileDetails="{{ file }}" view="twolines"></mgt-file>"#
        }
        ("mgt-file-list", "default") => r#"<mgt-file-list files="{{ files }}"></mgt-file-list>"#,
        ("mgt-todo" | "mgt-planner" | "mgt-tasks", "task") => "<bdi>{{ task.title }}</bdi>",
        ("mgt-todo", "task-details") => {
            r#"<span class="db-task-facts">{{ list.displayName }}</span>"#
        }
        ("mgt-planner" | "mgt-tasks", "task-details") => {
            r#"<span class="db-task-facts">{{ task.folderTitle }}</span>"#
        }
        ("day-group-members", "member") => MEMBER,
        ("day-mail", "default") => {
            return Some(list("db-messages", "message in messages", MESSAGE));
        }
        ("day-group-members", "default") => {
            return Some(list("db-entries", "member in members", MEMBER));
        }
        ("mgt-people-picker", "default") => {
            r#"<mgt-people-picker people="{{ people }}"></mgt-people-picker>"#
        }
        ("mgt-people-picker", "person") => {
            r#"<mgt-person person-details="{{ person }}" view="twolines" fetch-image></mgt-person>"#
        }
        ("mgt-people-picker", "selected-person") => "<bdi>{{ person.displayName }}</bdi>",
        ("mgt-teams-channel-picker", "default") => {
            "<mgt-teams-channel-picker></mgt-teams-channel-picker>"
        }
        ("mgt-taxonomy-picker", "term") => "<bdi>{{ term.labels[0].name }}</bdi>",
        ("day-flow", "progress") => "<p>You can close this. The run carries on.</p>",
        ("day-flow", "result") => "<p>{{ result?.message }}</p>",
        ("day-flow", "error") => "<p>{{ cause }}</p>\n<p>{{ fix }}</p>",
        ("mgt-agenda", "no-data") => {
            return Some(state(
                "calendar",
                "Nothing scheduled",
                "There are no events in this period.",
            ));
        }
        ("day-mail", "no-data") => {
            return Some(state(
                "inbox",
                "No mail here",
                "Messages will show here when there are some.",
            ));
        }
        ("day-group-members", "no-data") => {
            return Some(state(
                "group",
                "No members to show",
                "The group is empty, or its list ends before this page.",
            ));
        }
        ("mgt-person-card", "no-data") => {
            return Some(state(
                "search",
                "Nobody found",
                "They may have left, or the link may be wrong. Try searching by name.",
            ));
        }
        (_, "no-data") => {
            "<!-- Empty unless you fill it. -->\n<span class=\"db-quiet\">Nothing to show</span>"
        }
        (_, "error") => return Some(state("warning", "Could not load this", "{{ message }}")),
        (_, "loading") => {
            "<div class=\"db-skeleton\">\n  <span class=\"db-visually-hidden\">Loading</span>\n  <div class=\"db-skeleton-row\"></div>\n</div>"
        }
        _ => return None,
    };
    Some(markup.to_owned())
}

fn state(icon: &str, title: &str, hint: &str) -> String {
    format!(
        r#"<div class="db-state">
  <span class="db-icon db-icon-{icon}"></span>
  <div>
    <p class="db-state-title">{title}</p>
    <p>{hint}</p>
  </div>
</div>"#
    )
}

fn list(class: &str, each: &str, item: &str) -> String {
    format!(
        r#"<ul class="{class}" style="margin: -6px -16px; padding: 0; list-style: none">
  <li data-for="{each}" style="padding: 6px 16px">
{}
  </li>
</ul>"#,
        indented(&indented(item))
    )
}

fn indented(markup: &str) -> String {
    let lines: Vec<_> = markup.lines().map(|line| format!("  {line}")).collect();
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_parts_that_a_saved_template_cannot_fill_lack_a_starter() {
        let lacking: Vec<_> = VOCABULARY
            .iter()
            .flat_map(|component| {
                component
                    .parts
                    .iter()
                    .map(|part| (component.tag, part.name))
            })
            .filter(|(tag, part)| body(tag, part).is_none())
            .collect();
        assert_eq!(
            lacking,
            [
                ("mgt-login", "flyout-commands"),
                ("mgt-login", "signed-out-button-content")
            ]
        );
    }
}

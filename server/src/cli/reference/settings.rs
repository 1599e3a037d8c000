//! Writes `docs/reference/settings.md` from the settings' declarations.

use dayboard_app::Feature;
use dayboard_config::setting::{self, DefaultValue, Setting};
use dayboard_config::{CLOUDS, FURTHER_OFFICE_ANCESTORS, TEAMS_ANCESTORS};

use super::{HOW_TO_UPDATE, assert_current, table};

fn page() -> String {
    let mut page = format!(
        "# Settings\n\nGenerated from the settings' declarations. {HOW_TO_UPDATE}\n\n\
         Each heading is a key of `dayboard.toml`, with its environment variable below it. \
         [`dayboard serve`](commands.md#serve) explains which source wins.\n"
    );
    for group in setting::ALL.chunk_by(|one, next| one.group == next.group) {
        page += &format!("\n## {}\n", group[0].group);
        page.extend(group.iter().copied().map(section));
    }
    page
}

fn section(setting: &Setting) -> String {
    let default = match setting.default {
        DefaultValue::Required => "Required".to_owned(),
        DefaultValue::Unset => "Not set by default".to_owned(),
        DefaultValue::Text(text) => format!("Default: `{text}`"),
        DefaultValue::Described(words) => format!("Default: {words}"),
    };
    // A doc comment's lines start with the space after the slashes.
    let lines = setting.description.iter().copied();
    let lines: Vec<_> = lines
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .collect();
    format!(
        "\n### {}\n\n`{}`. {default}.\n\n{}\n{}",
        setting.key,
        setting.variable,
        lines.join("\n"),
        values(setting)
    )
}

/// The choices or defaults that are declared outside the setting.
fn values(setting: &Setting) -> String {
    let list = |origins: &[&str]| format!("\n- `{}`\n", origins.join("`\n- `"));
    if setting == setting::CLOUD {
        let rows = CLOUDS.iter().map(|cloud| {
            format!(
                "`{}` | `{}` | `{}`",
                cloud.name, cloud.authority_host, cloud.graph_url
            )
        });
        table("Cloud | Authority host | Graph", rows)
    } else if setting == setting::FEATURES {
        let rows = Feature::ALL.into_iter().map(|feature| {
            let scopes = feature.scopes().join("`, `");
            format!(
                "`{}` | {} | `{scopes}`",
                feature.name(),
                feature.description()
            )
        });
        table("Feature | Adds | Delegated permissions", rows)
    } else if setting == setting::TEAMS_ORIGINS {
        list(TEAMS_ANCESTORS)
    } else if setting == setting::OFFICE_ORIGINS {
        list(FURTHER_OFFICE_ANCESTORS)
    } else {
        String::new()
    }
}

#[test]
fn the_reference_of_settings_is_current() {
    assert_current("settings.md", &page());
}

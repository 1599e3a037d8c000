use dayboard_locale::{DateStyle, zone_names};

use super::sessions::{OpenSession, Sessions};
use leptos::prelude::*;

use crate::{
    Cx, Html, Theme,
    app::SETTINGS,
    html::maybe,
    shell::{Card, Page, PageError, PageRequest, safe_mode_offer},
    ui::{Icon, IconName},
};

const LOCALES: &[(&str, &str)] = &[
    ("ar-EG", "Arabic (Egypt)"),
    ("ar-AE", "Arabic (United Arab Emirates)"),
    ("zh-CN", "Chinese (China)"),
    ("zh-TW", "Chinese (Taiwan)"),
    ("cs-CZ", "Czech"),
    ("da-DK", "Danish"),
    ("nl-NL", "Dutch"),
    ("en-AU", "English (Australia)"),
    ("en-CA", "English (Canada)"),
    ("en-IN", "English (India)"),
    ("en-IE", "English (Ireland)"),
    ("en-GB", "English (United Kingdom)"),
    ("en-US", "English (United States)"),
    ("fi-FI", "Finnish"),
    ("fr-CA", "French (Canada)"),
    ("fr-FR", "French (France)"),
    ("de-DE", "German (Germany)"),
    ("de-CH", "German (Switzerland)"),
    ("el-GR", "Greek"),
    ("he-IL", "Hebrew"),
    ("hi-IN", "Hindi"),
    ("hu-HU", "Hungarian"),
    ("id-ID", "Indonesian"),
    ("it-IT", "Italian"),
    ("ja-JP", "Japanese"),
    ("ko-KR", "Korean"),
    ("nb-NO", "Norwegian"),
    ("pl-PL", "Polish"),
    ("pt-BR", "Portuguese (Brazil)"),
    ("pt-PT", "Portuguese (Portugal)"),
    ("ro-RO", "Romanian"),
    ("ru-RU", "Russian"),
    ("es-MX", "Spanish (Mexico)"),
    ("es-ES", "Spanish (Spain)"),
    ("sv-SE", "Swedish"),
    ("th-TH", "Thai"),
    ("tr-TR", "Turkish"),
    ("uk-UA", "Ukrainian"),
    ("vi-VN", "Vietnamese"),
];

#[component]
pub fn SettingsPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let (cx, params) = (&request.cx, &request.params);
    let sessions: Vec<OpenSession> = request.data()?;
    let viewer = &cx.viewer;
    let zone = viewer
        .preferences
        .chosen_zone
        .as_ref()
        .and_then(|zone| zone.iana_name());
    let zones = zone_names()
        .into_iter()
        .map(|name| (name, name.replace('_', " ")));
    let locale = viewer
        .preferences
        .chosen_locale
        .as_ref()
        .map(ToString::to_string);
    let locales = LOCALES.iter().map(|(tag, name)| (*tag, (*name).to_owned()));
    let themes = Theme::ALL.into_iter().map(|theme| {
        let label = match theme {
            Theme::System => "Same as my device",
            Theme::Light => "Light",
            Theme::Dark => "Dark",
        };
        html! { <label><input type="radio" name="theme" value=theme.name() checked=theme == viewer.preferences.theme /> {label}</label> }
    });
    let saved = params.flag("saved").then(
        || html! { <p class="db-confirmation" role="status"><Icon name=IconName::Done /> "Settings saved"</p> },
    );

    let content = view! {
        <div class="db-page db-slim">
            <div class="db-page-title">
                <h1>"Settings"</h1>
            </div>
            <form class="db-card db-settings" method="post" action=SETTINGS.path>
                <div>
                    <label for="time_zone">"Time zone"</label>
                    <select id="time_zone" name="time_zone">
                        {options("Same as my mailbox or browser", zones.collect(), zone)}
                    </select>
                </div>
                <div>
                    <label for="locale">"Date and number format"</label>
                    <select id="locale" name="locale">
                        {options("Same as my browser", locales.collect(), locale.as_deref())}
                    </select>
                    <div class="db-settings-example db-quiet">
                        <Card load=example />
                    </div>
                </div>
                <fieldset>
                    <legend>"Theme"</legend>
                    {themes.collect::<Html>()}
                </fieldset>
                <div class="db-actions">
                    <button class="db-button db-primary" type="submit">
                        "Save"
                    </button>
                    {maybe(saved)}
                </div>
                {cx.account_field()}
            </form>
            <Sessions sessions=sessions />
            {safe_mode_offer(cx)}
        </div>
    };
    Ok(view! { <Page title="Settings">{content}</Page> })
}

/// A chosen value that the list lacks is added, so that saving the form again does not lose it.
fn options<'a>(
    automatic: &str,
    mut choices: Vec<(&'a str, String)>,
    chosen: Option<&'a str>,
) -> Html {
    if let Some(chosen) = chosen.filter(|chosen| choices.iter().all(|(value, _)| value != chosen)) {
        choices.insert(0, (chosen, chosen.to_owned()));
    }
    choices.insert(0, ("", automatic.to_owned()));
    let options = choices.into_iter().map(|(value, label)| {
        html! {
            <option value=value.to_owned() selected=Some(value) == chosen>{label}</option>
        }
    });
    options.collect()
}

async fn example(cx: Cx) -> Html {
    let formats = cx.formats().await;
    let zone = formats.zone_name();
    html! { <p>{format!("It is now {} in {zone}.", formats.instant(cx.now, DateStyle::DateAndTime))}</p> }
}

use dayboard_locale::DateStyle;
use jiff::ToSpan;
use leptos::prelude::*;

use crate::{
    Cx, Html,
    app::{AGENDA, SETTINGS},
    components::agenda::{self, Range, Size, Start},
    shell::{Card, Page, PageError, PageRequest, age_button},
    ui::{Icon, IconName, Skeleton},
};

const DAYS: u16 = 7;

#[component]
pub fn AgendaPage() -> Result<impl IntoView, PageError> {
    let request = PageRequest::current();
    let range = Range {
        start: request.params.date()?.map_or(Start::Today, Start::Day),
        days: DAYS,
    };
    let days = async move |cx: Cx| agenda::agenda(&cx, range, Size::Page).await;
    Ok(view! {
        <Page title="Agenda">
            <div class="db-page db-narrow">
                <div class="db-page-title db-agenda-title">
                    <div class="db-title-with-age">
                        <h1>"Agenda"</h1>
                        {age_button("days", "Agenda")}
                    </div>
                    <Card live="controls" load=move |cx| controls(cx, range) />
                </div>
                <div class="db-card db-agenda-days">
                    <Card live="days" fallback=|| view! { <Skeleton rows=10 /> } load=days />
                </div>
            </div>
        </Page>
    })
}

async fn controls(cx: Cx, range: Range) -> Html {
    let formats = cx.formats().await;
    let first = range.first_day(&cx, &formats.zone);
    let after = |days: i32| first.saturating_add(days.days());
    let step = |days| AGENDA.link().with("date", after(days)).href();
    let week = i32::from(DAYS);
    let shown = format!(
        "{} – {}",
        formats.date(first, DateStyle::DayMonth),
        formats.date(after(week - 1), DateStyle::Date)
    );
    let zone = formats.zone_name();
    html! {
        <p class="db-quiet db-dotted" data-summary=shown.clone()><span>{shown.clone()}</span> <a class="db-plain" href=SETTINGS.path>{zone}</a></p>
        <div class="db-actions">
            <a class="db-button db-square" href=step(-week) aria-label="Earlier" title="Earlier"><Icon name=IconName::Previous /></a>
            <a class="db-button" href=AGENDA.path>"Today"</a>
            <a class="db-button db-square" href=step(week) aria-label="Later" title="Later"><Icon name=IconName::Next /></a>
            <form class="db-actions" action=AGENDA.path>
                <input type="date" name="date" value=first.to_string() min="1900-01-01" max="2999-12-31" aria-label="Date" required />
                <button class="db-button" type="submit">"Go"</button>
            </form>
        </div>
    }
}

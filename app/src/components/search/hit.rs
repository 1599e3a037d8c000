//! The built-in view of one search result.

use dayboard_graph::model::{Hit, Resource};
use dayboard_locale::DateStyle;
use serde_json::json;

use crate::{
    Cx, Html,
    app::AGENDA,
    components::{
        file::{self, FileView},
        person::{self, PersonView},
        role,
    },
    html::maybe,
    links,
    ui::{self, Icon, IconName},
};

const TITLE: &[&str] = &[
    "/subject",
    "/displayName",
    "/fields/title",
    "/properties/title",
    "/name",
];

pub(crate) fn nothing_found() -> Html {
    html! {
        <ui::EmptyState icon=IconName::Search title="Nothing found" hint="Check the spelling, or try fewer words." />
    }
}

pub(crate) async fn view(cx: &Cx, hit: &Hit) -> Html {
    let heading = match hit.kind() {
        "driveItem" => file(cx, hit, true).await,
        "person" => someone(cx, hit).await,
        _ => titled(cx, hit).await,
    };
    let runs = hit
        .summary()
        .into_iter()
        .map(|(text, is_match)| match is_match {
            true => html! { <mark>{text}</mark> },
            false => html! { <span>{text}</span> },
        });
    let summary: Html = runs.collect();
    let summary =
        (!summary.is_empty()).then(|| html! { <p class="db-hit-summary" dir="auto">{summary}</p> });
    html! { {heading} {maybe(summary)} }
}

pub(crate) async fn file(cx: &Cx, hit: &Hit, with_date: bool) -> Html {
    let view = if with_date {
        FileView::TWO_LINES
    } else {
        FileView::ONE_LINE
    };
    match Resource::read(&hit.resource) {
        Ok(item) => file::file(cx, item, view).await,
        Err(_) => titled(cx, hit).await,
    }
}

async fn someone(cx: &Cx, hit: &Hit) -> Html {
    // The hit's id is no directory id, so the person is known by their address.
    let fields = json!({
        "displayName": hit.text(&["/displayName"]),
        "jobTitle": hit.text(&["/jobTitle"]),
        "mail": hit.text(&["/emailAddresses/0/address", "/userPrincipalName"]),
    });
    match Resource::read(&fields) {
        Ok(found) => person::person(cx, role::NONE, found, PersonView::TWO_LINES).await,
        Err(_) => titled(cx, hit).await,
    }
}

async fn titled(cx: &Cx, hit: &Hit) -> Html {
    let formats = cx.formats().await;
    let elsewhere = || links::from_data(hit.text(&["/webUrl", "/webLink", "/properties/url"]));
    let (symbol, time) = match hit.kind() {
        "event" => (IconName::Calendar, hit.time(&["/start/dateTime"])),
        "message" => (IconName::Mail, hit.time(&["/receivedDateTime"])),
        "chatMessage" => (IconName::Chat, hit.time(&["/createdDateTime"])),
        "site" => (IconName::Group, None),
        _ => (IconName::Document, hit.time(&["/lastModifiedDateTime"])),
    };
    // An all-day event has the same date in every zone.
    let is_all_day = hit.resource["isAllDay"] == true;
    let date = time.map(|time| match is_all_day {
        true => jiff::tz::TimeZone::UTC.to_datetime(time).date(),
        false => formats.date_of(time),
    });
    let when = time.zip(date).map(|(time, date)| match is_all_day {
        true => formats.date(date, DateStyle::Date),
        false => formats.instant(time, DateStyle::DateAndTime),
    });
    let sender = hit.text(&["/from/emailAddress/name"]).map(str::to_owned);
    let facts = [sender, when]
        .into_iter()
        .flatten()
        .collect::<Vec<_>>()
        .join(" · ");
    let title = hit.text(TITLE).unwrap_or("(No title)").to_owned();
    let title = html! { <bdi>{title}</bdi> };
    let title = match (date.filter(|_| hit.kind() == "event"), elsewhere()) {
        (Some(date), _) => {
            let agenda = AGENDA.link().with("date", date).href();
            html! { <a class="db-hit-title" href=agenda>{title}</a> }
        }
        (None, Some(address)) => html! {
            <ui::ExternalLink href=address class="db-hit-title">{title}</ui::ExternalLink>
        },
        (None, None) => html! { <span class="db-hit-title">{title}</span> },
    };
    let facts = (!facts.is_empty()).then(|| html! { <p class="db-quiet">{facts}</p> });
    html! { <div class="db-hit"><Icon name=symbol /> <div>{title} {maybe(facts)}</div></div> }
}

//! The card's sections on what someone knows, has written, and when they are free.

use dayboard_graph::model::Person;
use dayboard_locale::DateStyle;
use futures::future::join;

use super::{
    Layout,
    sections::{failed, section},
};
use crate::{
    Cx, Feature, Html,
    components::search::hit,
    html::{maybe, together},
    ui::{Icon, IconName, Subject},
};

pub(super) const FILES_IN_FULL_CARD: usize = 6;
const FILES_IN_SMALL_CARD: usize = 2;
const MOST_OF_ONE_KIND: usize = 20;
/// A heading, the profile's list, and where an entry has its text.
const PROFILE: [(&str, &str, &[&str]); 6] = [
    ("Skills", "skills", &["/displayName"]),
    ("Languages", "languages", &["/displayName"]),
    ("Projects", "projects", &["/displayName"]),
    (
        "Experience",
        "positions",
        &["/detail/jobTitle", "/detail/company/displayName"],
    ),
    (
        "Education",
        "educationalActivities",
        &["/program/displayName", "/institution/displayName"],
    ),
    ("Interests", "interests", &["/displayName"]),
];

/// Beta may change without notice, so any failure only leaves the section out.
pub(super) async fn profile(cx: &Cx, person: &Person, layout: Layout) -> Html {
    let Some(id) = person.directory_id().filter(|_| layout.is_full()) else {
        return Html::default();
    };
    let Ok(profile) = cx.graph.profile(id).await else {
        return Html::default();
    };
    let kinds = PROFILE.iter().filter_map(|(title, list, pointers)| {
        let entries = profile[list].as_array()?.iter().filter_map(|entry| {
            let texts = pointers
                .iter()
                .filter_map(|pointer| entry.pointer(pointer)?.as_str());
            let text = texts
                .filter(|text| !text.trim().is_empty())
                .collect::<Vec<_>>()
                .join(", ");
            (!text.is_empty()).then(|| html! { <dd><bdi>{text}</bdi></dd> })
        });
        let entries: Html = entries.take(MOST_OF_ONE_KIND).collect();
        (!entries.is_empty()).then(|| html! { <div><dt>{*title}</dt> {entries}</div> })
    });
    let kinds: Html = kinds.collect();
    maybe(
        (!kinds.is_empty()).then(|| section("About", html! { <dl class="db-about">{kinds}</dl> })),
    )
}

pub(super) fn shows_files(cx: &Cx, person: &Person) -> bool {
    cx.has(Feature::SharePoint) && person.directory_id().is_some()
}

pub(super) async fn files(cx: &Cx, person: &Person, layout: Layout) -> Html {
    const TITLE: &str = "Files";
    if !shows_files(cx, person) {
        return Html::default();
    }
    let most = match layout.is_full() {
        true => FILES_IN_FULL_CARD,
        false => FILES_IN_SMALL_CARD,
    };
    match cx.graph.files_by(person).await {
        Ok(hits) if hits.is_empty() => Html::default(),
        Ok(hits) => {
            let rows = together(hits.iter().take(most).map(|found| async move {
                let file = hit::file(cx, found, layout.is_full()).await;
                html! { <li>{file}</li> }
            }))
            .await;
            section(TITLE, html! { <ul class="db-card-files">{rows}</ul> })
        }
        Err(error) => {
            let (name, scope) = ("files", "Files.Read.All");
            failed(cx, TITLE, Subject { name, scope }, &error)
        }
    }
}

/// A row of the contact section.
pub(super) async fn free_time(cx: &Cx, person: &Person) -> Html {
    let is_colleague = person.directory_id().is_some_and(|id| id != cx.viewer.id);
    let Some(address) = person
        .email()
        .filter(|_| is_colleague && !person.is_guest())
    else {
        return Html::default();
    };
    let (Ok(Some(gap)), formats) = join(cx.graph.next_free(address, cx.now), cx.formats()).await
    else {
        return Html::default();
    };
    let [start, end] = [gap.start, gap.end].map(|time| formats.instant(time, DateStyle::Time));
    let (day, today) = (formats.date_of(gap.start), formats.date_of(cx.now));
    let mut text = match () {
        () if gap.start <= cx.now => format!("Free until {end}"),
        () if day == today => format!("Next free today, {start}–{end}"),
        () if today.tomorrow().ok() == Some(day) => format!("Next free tomorrow, {start}–{end}"),
        () => format!(
            "Next free {}, {start}–{end}",
            formats.date(day, DateStyle::ShortDay)
        ),
    };
    if cx.zone_is_unusual() {
        text += &format!(" ({})", formats.zone_name());
    }
    html! { <li class="db-free-time"><Icon name=IconName::Clock /> <time datetime=gap.start.to_string()>{text}</time></li> }
}

//! The settings page's list of where the viewer is signed in.

use dayboard_locale::{DateStyle, Formats};
pub use dayboard_model::OpenSession;
use leptos::prelude::*;

use crate::{
    Cx, Html,
    html::maybe,
    shell::{Card, PageRequest},
    ui::{Icon, IconName},
};

#[component]
pub(super) fn Sessions(sessions: Vec<OpenSession>) -> impl IntoView {
    let request = PageRequest::current();
    let (cx, params) = (&request.cx, &request.params);
    let rows = sessions.into_iter().map(|one| row(cx, one)).collect_view();
    let ended = params.flag("ended").then(
        || html! { <p class="db-confirmation" role="status"><Icon name=IconName::Done /> "Session ended"</p> },
    );
    view! {
        <section id="sessions" class="db-card db-sessions" aria-labelledby="sessions-title">
            <h2 id="sessions-title">"Where you are signed in"</h2>
            <p class="db-quiet">"Ending a session signs that browser out of Dayboard only."</p>
            {maybe(ended)}
            <ul>{rows}</ul>
            <form method="post" action="/auth/logout-everywhere">
                {cx.account_field()}
                <button class="db-button" type="submit">
                    "Sign out everywhere"
                </button>
            </form>
        </section>
    }
}

fn row(cx: &Cx, session: OpenSession) -> AnyView {
    let browser = session.browser.clone();
    let browser = browser.unwrap_or_else(|| "Unknown browser".to_owned());
    let mark = session
        .is_current
        .then(|| html! { <span class="db-session-current">"This browser"</span> });
    let end = (!session.is_current).then(|| html! {
        <form method="post" action="/auth/sessions/end">
            <input type="hidden" name="session" value=session.handle.clone() />
            {cx.account_field()}
            <button class="db-button" type="submit" aria-label=format!("End session in {browser}")>"End"</button>
        </form>
    });
    // Only the times wait for Graph, which knows the viewer's zone.
    let blank_line = html! { <p class="db-session-time">"\u{a0}"</p> };
    let room: Html =
        std::iter::repeat_n(blank_line, if session.is_current { 1 } else { 2 }).collect();
    let when = async move |cx: Cx| times(cx.formats().await, &session);
    view! {
        <li>
            <Icon name=IconName::Device />
            <div>
                <p class="db-session-name">{browser} " " {maybe(mark)}</p>
                <Card fallback=move || room.into_any() load=when />
            </div>
            {maybe(end)}
        </li>
    }
    .into_any()
}

fn times(formats: &Formats, session: &OpenSession) -> Html {
    let line = |label, instant| {
        let text = format!(
            "{label} {}",
            formats.instant(instant, DateStyle::DateAndTime)
        );
        html! { <p class="db-session-time">{text}</p> }
    };
    let last_used = (!session.is_current).then(|| line("Last used", session.last_seen_at));
    html! { {line("Signed in", session.started_at)} {maybe(last_used)} }
}

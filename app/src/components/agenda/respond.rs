//! The form that answers an invitation.

use dayboard_graph::model::Event;

use crate::{Cx, Feature, Html, actions::LONGEST_COMMENT};

/// Nothing for a meeting that is the viewer's own, or cancelled.
pub(super) fn form(cx: &Cx, event: &Event) -> Html {
    let is_invitation = !event.attendees.is_empty() && event.response() != Some("organizer");
    let is_offered = cx.has(Feature::MeetingReplies) && is_invitation && !event.is_cancelled;
    let Some(id) = event.id.clone().filter(|_| is_offered) else {
        return Html::default();
    };
    let (label, class) = match event.response() {
        Some("accepted" | "tentativelyAccepted" | "declined") => ("Change reply", "db-button"),
        _ => ("Respond", "db-button db-awaited"),
    };
    let name = format!("{label}: {}", event.subject.as_deref().unwrap_or("meeting"));
    html! {
        <details class="db-respond" name="respond" data-closes="">
            <summary class=class aria-label=name>{label}</summary>
            <form class="db-write" method="post" action="/actions/meetings/respond" data-action="">
                {cx.action_fields()}
                <input type="hidden" name="event" value=id />
                // In a one-line field, Enter would accept.
                <label>"Comment (optional)" <textarea name="comment" rows="2" maxlength=LONGEST_COMMENT.to_string()></textarea></label>
                <div class="db-actions">
                    <button class="db-button db-primary" name="response" value="accept">"Accept"</button>
                    <button class="db-button" name="response" value="tentative">"Maybe"</button>
                    <button class="db-button" name="response" value="decline">"Decline"</button>
                </div>
            </form>
        </details>
    }
}

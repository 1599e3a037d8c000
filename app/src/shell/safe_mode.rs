//! The ways into and out of safe mode.

use crate::{
    Cx, Html, Saved,
    html::maybe,
    ui::{Icon, IconName},
};

impl Cx {
    pub fn is_in_safe_mode(&self) -> bool {
        self.viewer.saved.safe_mode
    }
}

pub(super) fn banner(cx: &Cx) -> Html {
    let (text, href, action) = match cx.viewer.saved {
        Saved {
            safe_mode: true, ..
        } => (
            "Safe mode is on: saved templates, cards and layouts are skipped. ",
            "/?safe=0",
            "Leave safe mode",
        ),
        Saved {
            personal_skipped: true,
            ..
        } => (
            "Your own templates are skipped, because they need more memory than Dayboard can spare. If this goes on, shorten or delete the longest. ",
            crate::app::STUDIO.path,
            "Open the studio",
        ),
        _ => return Html::default(),
    };
    html! {
        <div class="db-note db-safe-mode">
            <Icon name=IconName::Warning />
            <p>{text} <a href=href>{action}</a></p>
        </div>
    }
}

pub(crate) fn safe_mode_offer(cx: &Cx) -> Html {
    maybe((!cx.is_in_safe_mode()).then(|| html! {
        <div class="db-card db-safe-mode-offer">
            <h2>"Safe mode"</h2>
            <p class="db-quiet">"If a page looks wrong, see it without saved templates, cards and layouts. Nothing is deleted."</p>
            <a class="db-button" href="/?safe=1">"Turn on safe mode"</a>
        </div>
    }))
}

//! What a component needs in order to offer a change. The server's half is `server/src/features/actions`.

use std::hash::{BuildHasher, RandomState};

use crate::{Cx, Feature, Html};

/// In characters.
pub const LONGEST_MAIL: usize = 5000;
pub const LONGEST_SUBJECT: usize = 255;
pub const LONGEST_COMMENT: usize = 1000;

impl Cx {
    pub(crate) fn has(&self, feature: Feature) -> bool {
        self.deployment.features.contains(feature)
    }

    /// Goes inside each `<form method="post" action="/actions/…" data-action>`. The `key` lets
    /// the server carry out that form once. It is no secret and proves nothing.
    pub(crate) fn action_fields(&self) -> Html {
        let key = format!("{:016x}", RandomState::new().hash_one(self.now));
        html! { <input type="hidden" name="key" value=key /> {self.account_field()} }
    }

    /// Has `head.js` load a module of `public/`, once, whenever this markup arrives.
    pub(crate) fn needs_script(&self, module: &'static str) -> Html {
        Html::trusted(format!(
            r#"<db-script hidden data-module="{module}"></db-script>"#
        ))
    }
}

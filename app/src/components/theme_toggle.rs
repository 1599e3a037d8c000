//! `mgt-theme-toggle`: switches the viewer's theme setting between light and dark.

use dayboard_template::{Attribute, AttributeKind::Choice, Declaration};

use crate::{
    Cx, Html,
    markup::Attributes,
    ui::{Icon, IconName},
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-theme-toggle",
    summary: "A button that switches between the light and dark theme, and saves the choice in the viewer's settings.",
    attributes: &[Attribute::new(
        "mode",
        Choice(&["light", "dark"]),
        "This page's theme for a viewer who has not chosen one",
    )],
    parts: &[],
    children: &[],
    passes_roles: false,
    events: &[(
        "darkmodechanged",
        "Shown or switched; whether it is dark. It bubbles",
    )],
    scopes: &[],
};

/// Only the browser knows the device's theme, so both buttons are sent and CSS shows one.
pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let mode = Some(attributes.choice("mode")).filter(|mode| mode == "light" || mode == "dark");
    cx.element(html! {
        <form class="db-theme-toggle" method="post" action="/settings/theme" data-mode=mode>
            <button class="db-button" name="theme" value="dark"><Icon name=IconName::Moon /> "Dark theme"</button>
            <button class="db-button" name="theme" value="light"><Icon name=IconName::Sun /> "Light theme"</button>
            {cx.account_field()}
        </form>
    })
}

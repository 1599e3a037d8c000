//! `mgt-login`: who is signed in, with a menu to sign out.

use dayboard_expression::Value;
use dayboard_graph::model::{Person, Resource};
use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};
use futures::future::join3;

use super::{
    avatar::{AvatarSize, Picture, avatar},
    person::{
        self, Lines, Opens, PersonProps, PersonView, Source,
        declaration::SHOW_PRESENCE,
        variables::{Image, person_and_image},
    },
    presence::presence_of,
    role,
};
use crate::{
    Cx, Html,
    app::PERSON,
    markup::{Attributes, LOADING, When},
    ui::{Icon, IconName},
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-login",
    summary: "A button with the viewer, which opens a menu to sign out. The one in the top bar takes the organisation's templates.",
    attributes: &[
        Attribute::new(
            "login-view",
            Choice(&["full", "compact", "avatar"]),
            "Name and address, name, or neither. Default `full`",
        ),
        SHOW_PRESENCE,
        Attribute::new(
            "user-details",
            Json,
            "Shown in place of the viewer's profile",
        ),
    ],
    parts: &[
        Part::new(
            "signed-in-button-content",
            &["personDetails", "personImage"],
            "Inside the button",
        ),
        Part::new(
            "flyout-person-details",
            &["personDetails", "personImage"],
            "The top of the menu",
        ),
        Part::new(
            "flyout-commands",
            &["handleSignOut"],
            "The menu's commands. Sign out with `data-props=\"@click: handleSignOut\"`",
        ),
        Part::new(
            "signed-out-button-content",
            &[],
            "Accepted and never shown, since every page needs sign-in",
        ),
        LOADING,
    ],
    children: &[Child {
        tag: "mgt-person",
        roles: role::NONE,
    }],
    passes_roles: false,
    events: &[
        ("loginCompleted", "The button is shown"),
        ("logoutInitiated", "Sign-out was chosen. Cancel it to stay"),
    ],
    scopes: &["User.Read"],
};

/// The top bar's. Unless a template asks for more, it needs nothing from Graph.
pub(crate) async fn account_menu(cx: Cx) -> Html {
    let attributes = Attributes::default().with("login-view", "avatar".into());
    from_markup(cx.child(&DECLARATION, role::NONE), attributes).await
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let (button, details, commands) = join3(
        button(&cx, &attributes),
        details(&cx, &attributes),
        commands(&cx),
    )
    .await;
    let label = (attributes.choice("login-view") == "avatar")
        .then(|| format!("Account: {}", cx.viewer.name));
    let (menu, shown) = (
        cx.unique_id(),
        cx.fires(When::Shown, "loginCompleted", || serde_json::Value::Null),
    );
    cx.element(html! {
        <button class="db-account-button" popovertarget=menu.clone() aria-label=label>{button}</button>
        <div id=menu class="db-account-menu" popover="auto">{details} {commands}</div>
        {shown}
    })
}

async fn viewer(cx: &Cx, attributes: &Attributes) -> Resource<Person> {
    match attributes.resource("user-details") {
        Some(given) => given,
        None => cx
            .graph
            .me()
            .await
            .unwrap_or_else(|_| cx.viewer.as_person()),
    }
}

async fn templated(cx: &Cx, name: &'static str, attributes: &Attributes) -> Option<Html> {
    let part = cx.part(name)?;
    let [(_, details), image] =
        person_and_image(cx, &part, &viewer(cx, attributes).await, Image::Photo).await;
    Some(part.render([("personDetails", details), image]).await)
}

async fn button(cx: &Cx, attributes: &Attributes) -> Html {
    if let Some(content) = templated(cx, "signed-in-button-content", attributes).await {
        return content;
    }
    let show_presence = attributes.flag("show-presence");
    let lines = match attributes.choice("login-view").as_str() {
        "avatar" => {
            let me = attributes
                .resource("user-details")
                .unwrap_or_else(|| cx.viewer.as_person());
            let presence = if show_presence {
                presence_of(cx, &me).await
            } else {
                None
            };
            return avatar(
                cx,
                &me,
                AvatarSize::Medium,
                Picture::Photo,
                presence.as_deref(),
            );
        }
        "compact" => 1,
        _ => 2,
    };
    let props = PersonProps {
        source: Source::AtHand(viewer(cx, attributes).await),
        view: PersonView {
            lines,
            size: AvatarSize::Medium,
            show_presence,
            opens: Opens::Nothing,
        },
        lines: Lines::from_markup([
            None,
            Some(vec!["email".into(), "userPrincipalName".into()]),
            None,
            None,
        ]),
        ..PersonProps::default()
    };
    person::render(cx.child(&person::DECLARATION, role::NONE), props).await
}

async fn details(cx: &Cx, attributes: &Attributes) -> Html {
    templated(cx, "flyout-person-details", attributes)
        .await
        .unwrap_or_else(|| {
            html! {
                <p class="db-account-name"><bdi>{cx.viewer.name.clone()}</bdi></p>
                <p class="db-quiet">{cx.viewer.username.clone()}</p>
            }
        })
}

async fn commands(cx: &Cx) -> Html {
    match cx.part("flyout-commands") {
        // The function itself lives in the browser.
        Some(part) => part.render([("handleSignOut", Value::Undefined)]).await,
        None => html! {
            <a class="db-account-command" href=PERSON.link_to(&cx.viewer.id).href()><Icon name=IconName::Person /> "My profile"</a>
            <a class="db-account-command" href="/auth/login?prompt=select_account"><Icon name=IconName::Switch /> "Switch account"</a>
            <form method="post" action="/auth/logout">
                <button class="db-account-command" type="submit"><Icon name=IconName::SignOut /> "Sign out"</button>
                {cx.account_field()}
            </form>
        },
    }
}

//! Renders the components that markup asks for.

use std::sync::Arc;

use dayboard_template::{Declaration, Holder, Instance, Piece};
use futures::{FutureExt, future::BoxFuture};

use super::Attributes;
use crate::{Cx, Html, components::COMPONENTS, html::together};

pub(crate) struct Component {
    pub declaration: &'static Declaration,
    /// The context it is given is already inside the component.
    pub render: fn(Cx, Attributes) -> BoxFuture<'static, Html>,
}

impl Cx {
    /// The context for a component that a built-in view renders.
    pub(crate) fn child(
        &self,
        declaration: &'static Declaration,
        roles: &'static [&'static str],
    ) -> Self {
        self.enter(declaration, roles, None, None)
    }

    pub(crate) fn for_instance(&self, instance: &Instance) -> Self {
        let is_person = instance.declaration.tag == crate::components::person::DECLARATION.tag;
        let roles = if is_person { self.roles_to_pass } else { &[] };
        self.enter(
            instance.declaration,
            roles,
            Some(instance.holder.clone()),
            Some(instance.host.as_str().into()),
        )
    }

    fn enter(
        &self,
        declaration: &'static Declaration,
        roles: &'static [&'static str],
        holder: Option<Arc<Holder>>,
        host: Option<Arc<str>>,
    ) -> Self {
        self.afford(1);
        let mut cx = self.clone();
        cx.host = host;
        cx.roles_to_pass = &[];
        if let Some(place) = self.within_limits(self.place.enter(declaration, roles, holder)) {
            cx.place = place;
        }
        cx
    }

    /// Puts content in the element of the component being rendered, marked for `style/base.css`.
    pub(crate) fn element(&self, content: Html) -> Html {
        let tag = self
            .place
            .component()
            .map_or("div", |declaration| declaration.tag);
        let attributes = self.host.as_deref().unwrap_or_default();
        Html::trusted(
            [
                "<",
                tag,
                attributes,
                " data-built-in>",
                content.as_str(),
                "</",
                tag,
                ">",
            ]
            .concat(),
        )
    }

    pub(crate) fn instance(&self, instance: &Instance) -> BoxFuture<'static, Html> {
        let cx = self.for_instance(instance);
        let component = COMPONENTS
            .iter()
            .find(|component| component.declaration.tag == instance.declaration.tag);
        match component.filter(|_| !cx.is_stopped()) {
            Some(component) => {
                let rendering = (component.render)(cx.clone(), Attributes::of(&cx, instance));
                cx.reserve_for(&*rendering);
                rendering
            }
            None => futures::future::ready(Html::default()).boxed(),
        }
    }
}

pub(crate) async fn render_pieces(cx: &Cx, pieces: Vec<Piece>) -> Html {
    together(pieces.into_iter().map(|piece| async move {
        match piece {
            Piece::Markup(markup) => Html::trusted(markup),
            Piece::Component(instance) => {
                guarded(instance.needs_guard, cx.instance(&instance).await)
            }
        }
    }))
    .await
}

/// The toolkit built its DOM by script, so a `<div>` could sit in a `<p>`, or a link in a link. A
/// parser closes the outer one there, unless an `<object>` stands between them.
pub(crate) fn guarded(needed: bool, content: Html) -> Html {
    match needed {
        true => in_object(None, content),
        false => content,
    }
}

/// The start and end of [`guarded`], for content that is still to come.
pub(crate) fn guard(needed: bool) -> (Html, Html) {
    let empty = guarded(needed, Html::default());
    let (start, end) = empty
        .as_str()
        .split_at(empty.as_str().find("</").unwrap_or(0));
    (Html::trusted(start), Html::trusted(end))
}

/// Puts saved markup in a box that it cannot paint outside of. It is an `<object>` because no tag
/// that saved markup may hold can make a parser close one.
pub(crate) fn confined(content: Html) -> Html {
    in_object(Some("db-saved"), content)
}

/// An `<object>` hides a child that has a `slot` attribute, so the content must not be its child.
fn in_object(class: Option<&'static str>, content: Html) -> Html {
    html! { <object class=class><span class="db-unboxed">{content}</span></object> }
}

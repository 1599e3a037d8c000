//! `mgt-person`: an avatar with up to four lines of text.

pub(super) mod declaration;
mod lines;
mod source;
pub(super) mod variables;

use dayboard_graph::model::{Person, Presence, Resource};
pub(crate) use declaration::{DECLARATION, from_markup};
pub(crate) use lines::Lines;
use serde_json::{Value::Null, json};
pub(crate) use source::Source;

use self::variables::{Image, fields_read_by, person_and_image};
use super::{
    avatar::{AvatarSize, Picture, avatar},
    presence::{self, presence_of},
    role::Roles,
};
use crate::{
    Cx, Html,
    links::{self, Link},
    markup::{Attributes, When},
    ui::Subject,
};

pub(crate) const UNNAMED: &str = "Name not available";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Opens {
    /// On click as well.
    CardOnHover,
    CardOnClick,
    Page,
    Nothing,
}

impl Opens {
    pub fn from_attributes(attributes: &Attributes, default: Self) -> Self {
        match attributes.choice("person-card").as_str() {
            "hover" => Self::CardOnHover,
            "click" => Self::CardOnClick,
            "none" => Self::Nothing,
            _ => default,
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct PersonView {
    pub lines: usize,
    pub size: AvatarSize,
    pub show_presence: bool,
    pub opens: Opens,
}

impl PersonView {
    pub const IMAGE: Self = Self {
        lines: 0,
        size: AvatarSize::Small,
        show_presence: true,
        opens: Opens::CardOnHover,
    };
    pub const ONE_LINE: Self = Self {
        lines: 1,
        ..Self::IMAGE
    };
    pub const TWO_LINES: Self = Self {
        lines: 2,
        size: AvatarSize::Large,
        ..Self::IMAGE
    };
    pub const THREE_LINES: Self = Self {
        lines: 3,
        ..Self::TWO_LINES
    };
}

impl Default for PersonView {
    fn default() -> Self {
        Self::IMAGE
    }
}

#[derive(Default)]
pub(crate) struct PersonProps {
    pub source: Source,
    pub fallback: Option<Resource<Person>>,
    pub view: PersonView,
    pub lines: Lines,
    pub image: Option<String>,
    pub presence: Option<Resource<Presence>>,
    pub fetch_image: bool,
    pub initials_only: bool,
    pub vertical: bool,
}

/// A person that a built-in view has at hand.
pub(crate) async fn person(
    cx: &Cx,
    roles: Roles,
    at_hand: Resource<Person>,
    view: PersonView,
) -> Html {
    let props = PersonProps {
        source: Source::AtHand(at_hand),
        view,
        ..PersonProps::default()
    };
    render(cx.child(&DECLARATION, roles), props).await
}

pub(crate) async fn render(mut cx: Cx, props: PersonProps) -> Html {
    let parts = ["default"].iter().chain(&lines::PARTS[..props.view.lines]);
    let mut fields: Vec<_> = parts
        .filter_map(|name| cx.part(name))
        .flat_map(|part| fields_read_by(&part))
        .collect();
    fields.extend(
        props
            .lines
            .fields(props.view.lines)
            .chain(props.view.show_presence.then_some("id")),
    );

    let (found, as_given) = match (
        props.source.clone().find(&cx, &fields).await,
        &props.fallback,
    ) {
        (Ok(Some(person)), _) => (person, matches!(props.source, Source::Given(_))),
        (_, Some(fallback)) => (fallback.clone(), true),
        (Err(error), None) if cx.part("error").is_some() => {
            return cx.element(cx.failure(Subject::DIRECTORY, &error).await);
        }
        _ => {
            return cx.element(
                cx.part_or("no-data", || {
                    avatar(
                        &cx,
                        &Person::default(),
                        props.view.size,
                        Picture::None,
                        None,
                    )
                })
                .await,
            );
        }
    };
    cx.nearest_person = Some(found.clone());
    let presence = match &props.presence {
        None if props.view.show_presence || props.lines.read_presence(props.view.lines) => {
            presence_of(&cx, &found).await
        }
        given => given.clone(),
    };
    let shown = Shown {
        cx: &cx,
        props: &props,
        person: &found,
        presence,
        as_given,
    };
    let element = cx.element(match cx.part("default") {
        Some(part) => {
            let [person, image] = person_and_image(&cx, &part, &found, shown.image()).await;
            let presence = shown
                .presence
                .as_ref()
                .map(|presence| cx.value(presence.json()));
            shown.trigger(
                part.render([person, image, ("personPresence", presence.into())])
                    .await,
                None,
            )
        }
        None => shown.built_in().await,
    });
    let variables = || json!({ "person": found.json(), "personImage": links::large_photo(&found), "personPresence": shown.presence.as_ref().map(Resource::json) });
    cx.built_in(&["default"], variables, element)
}

struct Shown<'a> {
    cx: &'a Cx,
    props: &'a PersonProps,
    person: &'a Resource<Person>,
    presence: Option<Resource<Presence>>,
    as_given: bool,
}

impl Shown<'_> {
    fn given_image(&self) -> Option<&str> {
        self.props
            .image
            .as_deref()
            .or(self.person.person_image.as_deref())
    }

    fn image(&self) -> Image<'_> {
        match self.given_image() {
            Some(address) => Image::Given(address),
            None if self.props.initials_only || (self.as_given && !self.props.fetch_image) => {
                Image::None
            }
            None => Image::Photo,
        }
    }

    async fn built_in(&self) -> Html {
        let (cx, view) = (self.cx, self.props.view);
        let badge = self.presence.as_deref().filter(|_| view.show_presence);
        let picture = match self.given_image() {
            Some(address) => Picture::Given(address),
            None if self.props.initials_only => Picture::None,
            None => Picture::Photo,
        };
        let avatar = avatar(cx, self.person, view.size, picture, badge);
        let event = if avatar.as_str().contains("<img") {
            "person-image-rendered"
        } else {
            "person-icon-rendered"
        };
        let shown = cx.fires(When::Shown, event, || Null);
        if view.lines == 0 {
            let label = [
                self.person.name().or(Some(UNNAMED)),
                badge.and_then(presence::label),
            ];
            return self.trigger(
                html! { {avatar} {shown} },
                Some(label.into_iter().flatten().collect::<Vec<_>>().join(", ")),
            );
        }
        let lines = self
            .props
            .lines
            .render(cx, view.lines, self.person, self.presence.as_deref())
            .await;
        self.trigger(html! { {avatar} {lines} {shown} }, None)
    }

    /// Makes the content open the card. A link does so without script too, but cannot hold another.
    fn trigger(&self, content: Html, label: Option<String>) -> Html {
        let opens = self.props.view.opens;
        let class = if self.props.vertical {
            "db-person db-vertical"
        } else {
            "db-person"
        };
        let has_controls = ["<a ", "<button", "<input", "<select", "<details"]
            .iter()
            .any(|tag| content.as_str().contains(tag));
        let page = links::person_page(self.person)
            .filter(|_| opens != Opens::Nothing && !has_controls)
            .map(Link::href);
        let card = matches!(opens, Opens::CardOnHover | Opens::CardOnClick).then(|| {
            links::person_card(self.person)
                .with_some("draft", self.cx.viewer.saved.draft.as_ref())
                .href()
        });
        let (has_card, on_hover) = (card.is_some(), (opens == Opens::CardOnHover).then_some(""));
        let ticket = has_card.then(|| self.ticket()).flatten();
        let name = has_card.then(|| self.person.name().unwrap_or(UNNAMED).to_owned());
        let in_preview = has_card
            .then(|| self.cx.preview_number(self.person))
            .flatten();
        let popup = has_card.then_some("dialog");
        match page {
            Some(page) => html! {
                <a class=class href=page aria-label=label aria-haspopup=popup data-card=card data-hover=on_hover data-name=name data-ticket=ticket data-preview-person=in_preview>{content}</a>
            },
            None => {
                let role = match (has_card, has_controls) {
                    (true, false) => Some("button"),
                    (true, true) => Some("group"),
                    (false, _) => label.is_some().then_some("img"),
                };
                let label = label.or(name.clone().filter(|_| has_controls));
                html! {
                    <span class=class role=role tabindex=has_card.then_some("0") aria-label=label data-card=card data-hover=on_hover data-name=name data-ticket=ticket data-preview-person=in_preview>{content}</span>
                }
            }
        }
    }

    /// Only where the card could differ from the plain one.
    fn ticket(&self) -> Option<String> {
        let cx = self.cx;
        let mut attributes = Attributes::default();
        if self.as_given {
            attributes = attributes.with("person-details", self.person.json().to_tree());
        }
        if let Some(image) = self.given_image() {
            attributes = attributes.with("person-image", image.into());
        }
        let differs = self.as_given
            || self.given_image().is_some()
            || cx.place.cascades()
            || cx.part("person-card").is_some();
        differs.then(|| cx.ticket(attributes))?
    }
}

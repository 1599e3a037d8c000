//! `mgt-person-card`: who someone is, how to reach them, and where they sit in the organisation.

mod about;
mod additional;
mod declaration;
mod details;
mod message;
mod sections;

use dayboard_graph::model::{EmailAddress, Person, Presence, Resource};
pub(crate) use declaration::{DECLARATION, from_markup};
use futures::future::{join, join4};

use super::{
    avatar::Picture,
    person::variables::{Image, person_and_image},
    presence::presence_of,
    role,
};
use crate::{
    Cx, Html,
    html::maybe,
    links,
    markup::{Attributes, When},
    ui::{self, IconName, Subject},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Flyout,
    Compact,
    Expanded,
    /// Expanded, as the whole of a page.
    Page,
}

impl Layout {
    fn is_full(self) -> bool {
        matches!(self, Self::Expanded | Self::Page)
    }
}

pub(crate) struct CardProps {
    /// An object id, UPN or address.
    pub key: Option<String>,
    /// Shown if the directory does not know the key.
    pub at_hand: Option<Resource<Person>>,
    pub image: Option<String>,
    pub presence: Option<Resource<Presence>>,
    pub layout: Layout,
}

impl CardProps {
    /// From the address of a person's page or card.
    pub fn from_address(key: &str, name: Option<String>, layout: Layout) -> Self {
        let at_hand = key.contains('@').then(|| {
            EmailAddress {
                name,
                address: Some(key.to_owned()),
            }
            .to_person()
        });
        Self {
            key: Some(key.to_owned()),
            at_hand,
            image: None,
            presence: None,
            layout,
        }
    }

    fn image(&self) -> Image<'_> {
        self.image.as_deref().map_or(Image::Photo, Image::Given)
    }

    async fn look_up(
        &self,
        cx: &Cx,
    ) -> Result<Option<Resource<Person>>, dayboard_graph::GraphError> {
        let found = match &self.key {
            Some(key) => cx.graph.find_user(key).await?,
            None => None,
        };
        Ok(found.map(|found| with_missing_fields(found, self.at_hand.as_ref())))
    }
}

/// Markup may have given fields that the directory lacks, for its own templates to read.
fn with_missing_fields(
    found: Resource<Person>,
    given: Option<&Resource<Person>>,
) -> Resource<Person> {
    let merged = given.and_then(|given| {
        let found = found.json().fields();
        let merged = given.json().fields().with(&Vec::from_iter(found.iter()));
        Resource::from_json(merged).ok()
    });
    merged.unwrap_or(found)
}

/// The flyout of the `mgt-person` that `cx` is in. `given` is what its markup said about the person.
pub(crate) async fn flyout(mut cx: Cx, mut props: CardProps, given: &Attributes) -> Html {
    props.at_hand = given.resource("person-details").or(props.at_hand);
    props.image = given.text("person-image");
    if cx.part("person-card").is_some() {
        cx.nearest_person = props
            .look_up(&cx)
            .await
            .ok()
            .flatten()
            .or(props.at_hand.clone());
    }
    match (cx.part("person-card"), &cx.nearest_person) {
        (Some(part), Some(person)) => {
            let content = part
                .render(person_and_image(&cx, &part, person, props.image()).await)
                .await;
            html! { <div class="db-card-custom">{content}</div> }
        }
        _ => render(cx.child(&DECLARATION, role::NONE), props).await,
    }
}

pub(crate) async fn render(cx: Cx, props: CardProps) -> Html {
    let layout = props.layout;
    let content = match (props.look_up(&cx).await, &props.at_hand) {
        (Ok(Some(person)), _) => card(&cx, &props, &person, false).await,
        (Ok(None), Some(person)) => {
            card(
                &cx,
                &props,
                person,
                person.directory_id().is_none() && person.email().is_some(),
            )
            .await
        }
        (Err(error), Some(person)) => {
            let card = card(&cx, &props, person, false).await;
            html! { {card} {sections::failed(&cx, "Profile", Subject::DIRECTORY, &error)} }
        }
        (Ok(None), None) => untitled(layout, cx.part_or("no-data", nobody).await),
        (Err(error), None) => untitled(layout, cx.failure(Subject::DIRECTORY, &error).await),
    };
    let class = match layout {
        Layout::Flyout => "db-compact",
        Layout::Compact => "db-compact db-card",
        Layout::Expanded | Layout::Page => "db-expanded",
    };
    let shown = cx.fires(
        When::Shown,
        if layout.is_full() {
            "expanded"
        } else {
            "smallView"
        },
        || serde_json::Value::Null,
    );
    cx.element(html! { <div class=class>{content}</div> {shown} })
}

async fn card(cx: &Cx, props: &CardProps, person: &Resource<Person>, outsider: bool) -> Html {
    let layout = props.layout;
    let templated = async |name| {
        let part = cx.part(name)?;
        let content = part
            .render(person_and_image(cx, &part, person, props.image()).await)
            .await;
        Some(untitled(
            layout,
            html! { <div class="db-card-custom">{content}</div> },
        ))
    };
    if let Some(whole) = templated("default").await {
        return whole;
    }
    let variables = || serde_json::json!({ "person": person.json(), "personImage": links::large_photo(person) });
    let header = async {
        if let Some(header) = templated("person-details").await {
            return header;
        }
        let presence = match &props.presence {
            None => presence_of(cx, person).await,
            given => given.clone(),
        };
        let picture = props
            .image
            .as_deref()
            .map_or(Picture::Photo, Picture::Given);
        cx.built_in(
            &["person-details"],
            variables,
            details::person_details(cx, person, picture, presence.as_deref(), outsider, layout),
        )
    };
    let further = Box::pin(join4(
        about::free_time(cx, person),
        additional::custom_sections(cx, person, props.image()),
        about::files(cx, person, layout),
        about::profile(cx, person, layout),
    ));
    cx.reserve_for(&*further);
    let basics = join4(
        header,
        additional::additional_details(cx, person, props.image()),
        sections::organisation(cx, person, layout),
        sections::recent_mail(cx, person, layout),
    );
    let ((header, additional, organisation, mail), (free, custom, files, profile)) =
        join(basics, further).await;
    let more = links::person_page(person)
        .filter(|_| !layout.is_full())
        .map(|page| {
            html! {
                <a class="db-card-more" href=page.href()>"View full profile"</a>
            }
        });
    let sections = html! {
        <div class="db-card-sections">
            {sections::contact(person, free)} {additional} {custom} {organisation} {mail} {files} {profile}
        </div>
    };
    let sections = cx.built_in(&["additional-details", "section"], variables, sections);
    cx.built_in(
        &["default"],
        variables,
        html! { <div>{header} {message::quick_message(cx, person)} {sections} {maybe(more)}</div> },
    )
}

fn nobody() -> Html {
    html! {
        <ui::EmptyState icon=IconName::Search title="Nobody found"
            hint="They may have left, or the link may be wrong. Try searching by name." />
    }
}

fn untitled(layout: Layout, content: Html) -> Html {
    html! {
        {(layout == Layout::Page).then(|| view! { <h1 class="db-visually-hidden">"Person"</h1> })}
        {content}
    }
}

//! `mgt-get`: any Graph resource, shown only through templates.

use std::time::Duration;

use dayboard_graph::{ErrorKind, GraphError, Json};
use dayboard_template::{
    Attribute, AttributeKind::*, Choice as Cascade, Declaration, Part, Variables,
};
use futures::future::join;
use serde_json::Value;

use crate::{
    Cx, Html,
    html::{maybe, together},
    markup::{Attributes, DataChange, ERROR, LARGEST_TICKET, LOADING, When},
    ui::{self, Subject},
};

const DEFAULT_PAGES: usize = 3;
const FASTEST_POLL_MS: usize = 1000;
/// Kept in the ticket between polls: the reply so far, with its delta link.
const SO_FAR: &str = "so far";

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-get",
    summary: "Reads any Graph resource. It shows nothing without templates. Script can call its `refresh()` method.",
    attributes: &[
        Attribute::new(
            "resource",
            GraphPath,
            "A path such as `/me/messages?$top=5`, or a full Graph URL",
        ),
        Attribute::new("version", Choice(&["v1.0", "beta"]), "Default `v1.0`"),
        Attribute::new(
            "scopes",
            List,
            "Accepted and ignored; the deployment's permissions apply",
        ),
        Attribute::new(
            "max-pages",
            Number,
            "How many pages to merge into `value`; 0 means all. Default 3",
        ),
        Attribute::new(
            "type",
            Choice(&["json", "image"]),
            "`image` is for photos and thumbnails",
        ),
        Attribute::new(
            "polling-rate",
            Number,
            "Milliseconds between reloads, at least 1,000. Follows delta links, appending items",
        ),
        Attribute::new(
            "cache-enabled",
            Flag,
            "Lets `cache-invalidation-period` apply. Without it a reply is kept for a minute",
        ),
        Attribute::new(
            "cache-invalidation-period",
            Number,
            "Milliseconds to keep a reply, up to an hour, which is the default",
        ),
    ],
    parts: &[
        Part {
            name: "default",
            variables: Variables::FieldsOf("the reply; for an image, `image`"),
            help: "The whole reply",
        },
        Part {
            name: "value",
            variables: Variables::FieldsOf("the item"),
            help: "Each item of `value`. With `default`, both show, in the order written",
        },
        LOADING,
        Part::new(
            "no-data",
            &[],
            "When there is no reply. An empty `value` is a reply",
        ),
        ERROR,
    ],
    children: &[],
    passes_roles: false,
    events: &[(
        "dataChange",
        "Each load and poll; `response` and `error`. It bubbles",
    )],
    scopes: &["Whatever the resource needs"],
};

pub(crate) fn version(attributes: &Attributes) -> &'static str {
    if attributes.choice("version") == "beta" {
        "beta"
    } else {
        "v1.0"
    }
}

pub(crate) async fn from_markup(cx: Cx, attributes: Attributes) -> Html {
    let content = content(&cx, attributes, false).await;
    cx.element(content)
}

/// What goes inside the element. A poll asks for it `again`, and gets nothing from the cache.
pub(crate) async fn content(cx: &Cx, attributes: Attributes, again: bool) -> Html {
    let loaded = load(cx, &attributes, again).await;
    let shown = match &loaded {
        Ok(Some(reply)) => reply_view(cx, reply).await,
        Ok(None) => cx.part_or("no-data", Html::default).await,
        Err(error) => failure_view(cx, error, &attributes).await,
    };
    let reply = loaded.as_ref().map(Option::as_ref);
    let changed = cx.fires(When::Shown, "dataChange", || DataChange::new(reply));
    html! { {shown} {changed} {next_poll(cx, attributes, loaded.ok().flatten())} }
}

pub(super) async fn load(
    cx: &Cx,
    attributes: &Attributes,
    again: bool,
) -> Result<Option<Json>, GraphError> {
    let so_far = attributes.json(SO_FAR);
    let delta_link = so_far.and_then(|reply| reply["@odata.deltaLink"].as_str());
    let Some(resource) = delta_link
        .map(str::to_owned)
        .or(attributes.text("resource"))
    else {
        return Ok(None);
    };
    let mut request = match delta_link {
        // Graph gave this one, for a path that was allowed.
        Some(link) => cx.graph.written(link, version(attributes))?,
        None => cx.written(&resource, version(attributes))?,
    };
    if again {
        request = request.cached_for(Duration::ZERO);
    } else if attributes.flag("cache-enabled") {
        let period = attributes
            .count("cache-invalidation-period")
            .filter(|period| *period > 0)
            .unwrap_or(usize::MAX);
        request =
            request.cached_for(Duration::from_millis(period as u64).min(Duration::from_secs(3600)));
    }
    if attributes.choice("type") == "image" {
        let image = cx.graph.text(request.binary()).await?;
        return Ok(Some(Json::object([("image", &image)])));
    }
    // A delta link comes only with the last page.
    let follows_delta =
        polling_rate(attributes).is_some() && resource.to_lowercase().contains("delta");
    let pages = match attributes.count("max-pages").unwrap_or(DEFAULT_PAGES) {
        pages if pages == 0 || follows_delta => usize::MAX,
        pages => pages,
    };
    let mut replies = cx.graph.replies(request, pages).await?;
    Ok(match (&replies[..], so_far) {
        ([only], None) => Some(only.clone()).filter(|reply| !reply.is_null()),
        _ => {
            replies.splice(..0, so_far.map(Json::of));
            let size: usize = replies.iter().map(Json::size).sum();
            cx.afford_bytes(size).then(|| merged(&replies))
        }
    })
}

/// The first page's fields with the last one's links, and the items of all.
fn merged(pages: &[Json]) -> Json {
    let pages = pages.iter().filter(|page| page.is_object());
    let pages: Vec<_> = pages.map(Json::fields).collect();
    let (mut fields, mut items) = (Vec::<(&str, Json)>::new(), Vec::new());
    for page in &pages {
        fields.retain(|(name, _)| !name.ends_with("Link"));
        for (name, value) in page.iter() {
            if name == "value" {
                items.extend(value.items().into_iter().flatten());
            } else if fields.iter().all(|(known, _)| *known != name) {
                fields.push((name, value));
            }
        }
    }
    fields.push(("value", Json::array(&items)));
    Json::object(fields.iter().map(|(name, value)| (*name, value)))
}

async fn reply_view(cx: &Cx, reply: &Json) -> Html {
    let (whole, each) = (cx.part("default"), cx.part("value"));
    let broken = ["default", "value"]
        .into_iter()
        .find_map(|name| match cx.place.choose(name) {
            Cascade::BuiltIn { broken } => broken,
            Cascade::Template(_) => None,
        });
    let items = each.as_ref().and_then(|_| reply.field("value")?.items());
    let items = items.filter(|items| cx.afford(items.len() / 4));
    let (whole_view, each_view) = join(
        together(whole.iter().map(|part| part.render_fields(cx.value(reply)))),
        together(
            each.iter()
                .flat_map(|part| {
                    items
                        .iter()
                        .flatten()
                        .map(|item| part.render_fields(cx.value(item)))
                })
                .collect::<Vec<_>>(),
        ),
    )
    .await;
    let mistake = maybe(broken.as_deref().map(ui::broken_template));
    match each
        .zip(whole)
        .is_some_and(|(each, whole)| each.template().is_written_before(whole.template()))
    {
        true => html! { {each_view} {whole_view} {mistake} },
        false => html! { {whole_view} {each_view} {mistake} },
    }
}

async fn failure_view(cx: &Cx, error: &GraphError, attributes: &Attributes) -> Html {
    let is_absent = error.kind == ErrorKind::NotFound;
    let is_missing_image = is_absent && attributes.choice("type") == "image";
    match (cx.part("error"), cx.part("no-data")) {
        (Some(_), _) if !is_missing_image => cx.failure(Subject::RESOURCE, error).await,
        (_, Some(part)) => part.render([]).await,
        // No manager or no photo is an everyday answer.
        _ if is_absent
            || ["default", "value"]
                .iter()
                .all(|name| cx.part(name).is_none()) =>
        {
            Html::default()
        }
        _ => ui::problem(cx, Subject::RESOURCE, error),
    }
}

fn polling_rate(attributes: &Attributes) -> Option<usize> {
    Some(
        attributes
            .count("polling-rate")
            .filter(|rate| *rate > 0)?
            .clamp(FASTEST_POLL_MS, i32::MAX as usize),
    )
}

fn next_poll(cx: &Cx, attributes: Attributes, reply: Option<Json>) -> Html {
    let rate = polling_rate(&attributes);
    if rate.is_none() && !cx.is_listened_for("refresh") {
        return Html::default();
    }
    let afresh = attributes.with(SO_FAR, Value::Null);
    let resumed = reply
        .filter(|reply| reply.size() < LARGEST_TICKET)
        .filter(|reply| reply.fields().text("@odata.deltaLink").is_some())
        .map(|reply| afresh.clone().with(SO_FAR, reply.to_tree()));
    // When the items have outgrown a ticket, the list starts again.
    let ticket = resumed
        .and_then(|resumed| cx.ticket(resumed))
        .or_else(|| cx.ticket(afresh));
    maybe(ticket.map(|ticket| html! { <template data-ticket=ticket data-poll=rate></template> }))
}

//! What the API reads from Graph. Items keep Graph's property names.

use axum::Json;
use axum::extract::{Path, State};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use dayboard_graph::{
    Calendar, ErrorKind, Graph, GraphError, MailQuery, Membership, Page, PhotoOf, PhotoSize,
    is_object_id,
};
use dayboard_model::Clock;
use jiff::fmt::temporal::Pieces;
use jiff::tz::TimeZone;
use jiff::{SignedDuration, ZonedDateTime};
use serde_json::Value;

use super::list::List;
use super::parameters::{Group, Mail, Nesting, Paging, Period};
use super::query::{Query, bad_parameter};
use super::schemas;
use crate::auth::SignedIn;
use crate::http::Problem;

const DEFAULT_PERIOD: SignedDuration = SignedDuration::from_hours(7 * 24);
const LONGEST_PERIOD: SignedDuration = SignedDuration::from_hours(92 * 24);

pub(crate) type Reply = Result<Json<Value>, Problem>;
pub(crate) type ListReply = Result<List, Problem>;

/// The caller's profile
#[utoipa::path(get, path = "/api/v1/me", operation_id = "getMe",
    responses((status = 200, description = "The profile", body = schemas::User)))]
pub(crate) async fn me(State(graph): State<Graph>, user: SignedIn) -> Reply {
    let graph = graph.loader(&user.key, user.tokens);
    let mut profile = graph.drive(graph.me()).await?.json().to_tree();
    if let Some(properties) = profile.as_object_mut() {
        properties.retain(|name, _| !name.starts_with("@odata."));
    }
    Ok(Json(profile))
}

/// The caller's photo
#[utoipa::path(get, path = "/api/v1/me/photo", operation_id = "getMyPhoto",
    responses((status = 200, description = "The photo", content_type = "image/*")))]
pub(crate) async fn photo(State(graph): State<Graph>, user: SignedIn) -> Result<Response, Problem> {
    let graph = graph.loader(&user.key, user.tokens);
    let wanted = PhotoOf {
        person: user.key.object_id,
        size: PhotoSize::Large,
    };
    let photo = graph.drive(graph.photo(&wanted)).await?;
    let photo =
        photo.ok_or_else(|| Problem::new(StatusCode::NOT_FOUND, "This account has no photo."))?;
    Ok(([(header::CONTENT_TYPE, photo.media_type)], photo.bytes).into_response())
}

/// The caller's mail, newest first
#[utoipa::path(get, path = "/api/v1/me/messages", operation_id = "listMyMessages",
    params(Mail, Paging),
    responses((status = 200, description = "A page of messages", body = schemas::Messages)))]
pub(crate) async fn messages(
    State(graph): State<Graph>,
    user: SignedIn,
    query: Query,
) -> ListReply {
    let (folder, search) = (query.text("folder"), query.text("search"));
    let wanted = MailQuery {
        folder: folder.as_deref(),
        unread_only: query.switch("unread")?,
        search: search.as_deref(),
    };
    let window = query.window()?;
    let graph = graph.loader(&user.key, user.tokens);
    let page = graph.drive(graph.messages(wanted, window)).await?;
    Ok(query.list(window, page, &graph))
}

/// The caller's events, earliest first
#[utoipa::path(get, path = "/api/v1/me/events", operation_id = "listMyEvents",
    params(Period, Paging),
    responses((status = 200, description = "A page of events", body = schemas::Events)))]
pub(crate) async fn events(
    State(clock): State<Clock>,
    State(graph): State<Graph>,
    user: SignedIn,
    mut query: Query,
) -> ListReply {
    let window = query.window()?;
    let start = moment(&query, "start")?;
    let start = start.unwrap_or_else(|| clock.now().to_zoned_datetime(TimeZone::UTC));
    let end = moment(&query, "end")?.or_else(|| start.checked_add(DEFAULT_PERIOD).ok());
    let end = end.filter(|end| start < *end && start.duration_until(end) <= LONGEST_PERIOD);
    let end = end.ok_or_else(|| bad_parameter("end must follow start by at most 92 days."))?;

    let graph = graph.loader(&user.key, user.tokens);
    let around = graph.events(Calendar::default(), start.date(), end.date());
    let mut events = graph.drive(around).await?;
    let (from, until) = (start.timestamp(), end.timestamp());
    events.retain(|event| {
        let span = event.span();
        span.is_some_and(|span| span.overlaps(from, until, start.time_zone()))
    });

    // The default start moves with the clock, which would shift later pages.
    query.set("start", from.display_with_offset(start.offset()));
    let total = events.len();
    let items = events.into_iter().skip(window.skip).take(window.take);
    let page = Page {
        items: items.collect(),
        more: total > window.skip + window.take,
        total: Some(total),
    };
    Ok(query.list(window, page, &graph))
}

/// A date or a time, in UTC unless it has an offset.
fn moment(query: &Query, name: &str) -> Result<Option<ZonedDateTime>, Problem> {
    let Some(text) = query.text(name) else {
        return Ok(None);
    };
    // An offset's plus sign arrives as a space unless the caller escaped it.
    let repaired = text.replace(' ', "+");
    let pieces = Pieces::parse(&text).or_else(|_| Pieces::parse(&repaired));
    let moment = pieces.and_then(|pieces| {
        let offset = pieces.to_numeric_offset();
        let time = pieces.date().to_datetime(pieces.time().unwrap_or_default());
        time.to_zoned_datetime(offset.map_or(TimeZone::UTC, TimeZone::fixed))
    });
    moment.map(Some).map_err(|_| {
        bad_parameter(format!(
            "{name} must be a date or a time, such as 2027-03-01 or 2027-03-01T09:00:00Z."
        ))
    })
}

/// A group's members, by name
#[utoipa::path(get, path = "/api/v1/groups/{id}/members", operation_id = "listGroupMembers",
    params(Group, Nesting, Paging),
    responses((status = 200, description = "A page of members", body = schemas::Members)))]
pub(crate) async fn members(
    State(graph): State<Graph>,
    user: SignedIn,
    Path(group_id): Path<String>,
    query: Query,
) -> ListReply {
    if !is_object_id(&group_id) {
        let detail = "No such group. Name a group by its object id, which is a GUID.";
        return Err(Problem::new(StatusCode::NOT_FOUND, detail));
    }
    let membership = match query.switch("nested")? {
        true => Membership::Nested,
        false => Membership::Direct,
    };
    let window = query.window()?;
    let graph = graph.loader(&user.key, user.tokens);
    let page = graph.members(&group_id, membership, window);
    Ok(query.list(window, graph.drive(page).await?, &graph))
}

impl From<GraphError> for Problem {
    fn from(error: GraphError) -> Self {
        if let Some(claims) = &error.claims {
            return Self::step_up(claims);
        }
        let (status, advice) = match error.kind {
            ErrorKind::NotFound => (StatusCode::NOT_FOUND, "Check the id or name."),
            ErrorKind::NoMailbox => (StatusCode::NOT_FOUND, "Mail and events need one."),
            ErrorKind::Forbidden => (
                StatusCode::FORBIDDEN,
                "Dayboard or this account lacks a permission; ask an admin to grant it.",
            ),
            ErrorKind::SignInNeeded => (StatusCode::UNAUTHORIZED, "Get a new token or session."),
            ErrorKind::Refused | ErrorKind::BadPath => {
                (StatusCode::BAD_REQUEST, "Check the parameters.")
            }
            ErrorKind::Throttled => (StatusCode::TOO_MANY_REQUESTS, "Try again later."),
            ErrorKind::TimedOut => (StatusCode::GATEWAY_TIMEOUT, "Try again in a moment."),
            ErrorKind::Unavailable => (StatusCode::SERVICE_UNAVAILABLE, "Try again in a moment."),
            ErrorKind::Busy => {
                let detail = format!("{}. Try again in a moment.", error.kind);
                let problem = Self::new(StatusCode::SERVICE_UNAVAILABLE, detail);
                return problem.retry_after(Some(std::time::Duration::from_secs(5)));
            }
            ErrorKind::TooMuchData => {
                let detail = "The answer needs more memory than one request may have. Ask for a \
                              shorter period or fewer items, or have DAYBOARD_REQUEST_MEMORY raised.";
                return Self::new(StatusCode::BAD_REQUEST, detail);
            }
            _ => (StatusCode::BAD_GATEWAY, "Tell whoever runs Dayboard."),
        };
        let detail = format!("Microsoft 365 gave no data: {}. {advice}", error.kind);
        let problem = Self::new(status, detail).retry_after(error.retry_after);
        match error.request_id {
            Some(id) => problem.with("reference", format!("Graph request ID {id}")),
            None => problem,
        }
    }
}

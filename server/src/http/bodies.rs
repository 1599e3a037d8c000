//! Charges the bodies of requests and responses to the person who sends or gets them.

use std::io;
use std::sync::{Arc, OnceLock};

use axum::body::{Body, HttpBody, to_bytes};
use axum::extract::Request;
use axum::http::request::Parts;
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use dayboard_graph::{Graph, Meter, UserKey};
use futures::StreamExt;

use super::ServerError;
use super::overload::busy;

/// A request's body is parsed into a tree or compiled as markup, and either can take this much.
const MEMORY_PER_BODY_BYTE: usize = 32;
/// Less than this leaves at once. It includes every answer that reports a change.
const SMALL_RESPONSE: u64 = 64 * 1024;

#[derive(Clone, Default)]
struct Caller(Arc<Charged>);

#[derive(Default)]
struct Charged {
    meter: OnceLock<Meter>,
    was_refused: OnceLock<()>,
}

/// Says whose request it is. A route that reads a body without this must limit it to a few KB.
pub fn charge_bodies_to(request: &Parts, graph: &Graph, user: &UserKey) {
    if let Some(Caller(charged)) = request.extensions.get() {
        charged.meter.get_or_init(|| graph.meter(user));
    }
}

pub async fn charge_bodies(mut request: Request, next: Next) -> Response {
    let caller = Caller::default();
    request.extensions_mut().insert(caller.clone());
    // An upload passes through to Graph piece by piece.
    if !request.body().is_end_stream() && !super::is_upload(&request) {
        request = request.map(|body| charged_as_it_arrives(body, caller.clone()));
    }
    let response = next.run(request).await;
    if caller.0.was_refused.get().is_some() {
        return busy("It has no memory to spare for so large a request, so nothing was changed.");
    }
    match (caller.0.meter.get(), response.body().size_hint().exact()) {
        (Some(meter), Some(SMALL_RESPONSE..)) => charged_until_sent(response, meter).await,
        _ => response,
    }
}

/// However low the limit of a request is set, its two bodies fit.
fn most_for_a_body(meter: &Meter) -> usize {
    meter.limit() / 2
}

fn charged_as_it_arrives(body: Body, Caller(caller): Caller) -> Body {
    let mut kept = 0;
    Body::from_stream(body.into_data_stream().map(move |piece| {
        let piece = piece.map_err(io::Error::other)?;
        if let Some(meter) = caller.meter.get() {
            let cost = (piece.len() * MEMORY_PER_BODY_BYTE).min(most_for_a_body(meter) - kept);
            kept += cost;
            meter.keep(cost).map_err(|limit| {
                caller.was_refused.get_or_init(|| ());
                io::Error::other(limit)
            })?;
        }
        Ok::<_, io::Error>(piece)
    }))
}

/// Otherwise someone could ask for large answers and never read them.
async fn charged_until_sent(response: Response, meter: &Meter) -> Response {
    let (head, body) = response.into_parts();
    let body = match to_bytes(body, usize::MAX).await {
        Ok(body) => body,
        Err(error) => return ServerError::from(anyhow::Error::from(error)).into_response(),
    };
    match meter.charge(body.len().min(most_for_a_body(meter))) {
        Ok(charge) => Response::from_parts(head, charge.covering(body).into()),
        Err(_) => busy("It has no memory to spare for so large an answer."),
    }
}

//! Bodies that are still being made after their headers have left.

use std::io;
use std::panic::AssertUnwindSafe;

use axum::body::{Body, HttpBody};
use axum::http::header;
use axum::response::Response;
use futures::{StreamExt, stream};
use tokio::sync::mpsc;
use tracing::Instrument;

pub fn is_streamed(response: &Response) -> bool {
    response.body().size_hint().exact().is_none()
        && !response.headers().contains_key(header::CONTENT_LENGTH)
}

/// Keeps `guard` until a streamed body has ended or lost its reader. A panic in that body breaks
/// off this response, and not the others on its connection.
pub fn until_sent(response: Response, guard: impl Send + 'static) -> Response {
    if !is_streamed(&response) {
        return response;
    }
    response.map(|body| {
        let pieces = AssertUnwindSafe(body.into_data_stream()).catch_unwind();
        Body::from_stream(pieces.map(move |piece| {
            let _held = &guard;
            piece.unwrap_or_else(|_| Err(axum::Error::new(broken_off())))
        }))
    })
}

/// Makes a body in a task of its own, so that a slow reader does not keep Graph calls open. The
/// task ends when the reader leaves. If it panics, the body is broken off, so that half a page
/// does not pass for a whole one.
pub fn from_task<F>(make: impl FnOnce(Box<dyn FnMut(String) + Send>) -> F) -> Body
where
    F: Future<Output = ()> + Send + 'static,
{
    let (sender, mut receiver) = mpsc::unbounded_channel();
    let reader = sender.clone();
    let making = make(Box::new(move |piece| drop(sender.send(piece))));
    let task = async move {
        tokio::select! {
            () = making => {}
            () = reader.closed() => {}
        }
    };
    let task = tokio::spawn(task.in_current_span());
    let pieces = stream::poll_fn(move |task| receiver.poll_recv(task));
    let failure = stream::once(task).filter_map(async |ended| ended.err());
    Body::from_stream(pieces.map(Ok).chain(failure.map(|_| Err(broken_off()))))
}

fn broken_off() -> io::Error {
    io::Error::other("the body could not be finished")
}

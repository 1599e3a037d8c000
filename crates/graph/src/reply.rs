use std::{sync::Arc, time::Duration};

use base64::{Engine, prelude::BASE64_STANDARD};
use futures::{channel::oneshot, future::Shared};
use serde_json::Value;

use crate::{ErrorKind, GraphError, Request, challenge};

const LARGEST_REPLY: usize = 16 * 1024 * 1024;
const LONGEST_RETRY_AFTER: f64 = 3600.0;

pub(crate) type Outcome = Result<Arc<Value>, GraphError>;
/// The outcome of a call that is queued or under way.
pub(crate) type Answer = Shared<oneshot::Receiver<Outcome>>;

/// A reply to one request, whether it came alone or in a batch. Bytes are a base64 string.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reply {
    pub status: u16,
    pub retry_after: Option<String>,
    /// Every `WWW-Authenticate` header, joined by commas.
    pub authenticate: String,
    pub body: Value,
}

impl Reply {
    pub async fn read(mut response: reqwest::Response, binary: bool) -> Result<Self, GraphError> {
        if response
            .content_length()
            .is_some_and(|length| length > LARGEST_REPLY as u64)
        {
            return Err(ErrorKind::ReplyTooLarge.into());
        }
        let mut bytes = Vec::new();
        while let Some(chunk) = response.chunk().await? {
            if bytes.len() + chunk.len() > LARGEST_REPLY {
                return Err(ErrorKind::ReplyTooLarge.into());
            }
            bytes.extend_from_slice(&chunk);
        }
        let succeeded = response.status().is_success();
        let body = if succeeded && binary {
            Value::String(BASE64_STANDARD.encode(&bytes))
        } else {
            match serde_json::from_slice(&bytes) {
                Ok(mut body) => {
                    drop_download_urls(&mut body);
                    body
                }
                Err(_) if succeeded && !bytes.is_empty() => {
                    return Err(ErrorKind::Garbled.into());
                }
                Err(_) => Value::Null,
            }
        };
        let header = |name| Some(response.headers().get(name)?.to_str().ok()?.to_owned());
        let challenges = response.headers().get_all("www-authenticate").iter();
        let challenges: Vec<_> = challenges.filter_map(|value| value.to_str().ok()).collect();
        Ok(Self {
            authenticate: challenges.join(","),
            status: response.status().as_u16(),
            retry_after: header("retry-after"),
            body,
        })
    }

    pub fn error(&self, for_mailbox: bool) -> GraphError {
        let seconds = self
            .retry_after
            .as_deref()
            .and_then(|text| text.trim().parse::<f64>().ok());
        let mut error = GraphError {
            retry_after: seconds
                .filter(|seconds| *seconds >= 0.0)
                .map(|seconds| Duration::from_secs_f64(seconds.min(LONGEST_RETRY_AFTER))),
            ..GraphError::from_reply(self.status, &self.body, for_mailbox)
        };
        if matches!(self.status, 401 | 403)
            && let Some(claims) = challenge::claims_in(&self.authenticate)
        {
            error.kind = ErrorKind::StepUpNeeded;
            error.claims = Some(claims);
        }
        error
    }

    pub fn into_outcome(self, request: &Request) -> Outcome {
        if !(200..300).contains(&self.status) {
            return Err(self.error(request.uses_mailbox()));
        }
        if !request.binary {
            // In a batch, what is no JSON arrives as a string.
            let is_garbled = (self.body.is_string() && !request.is_for_raw_value())
                || (request.lists && !self.body["value"].is_array());
            return match is_garbled {
                true => Err(ErrorKind::Garbled.into()),
                false => Ok(Arc::new(self.body)),
            };
        }
        let base64 = self.body.as_str().ok_or(ErrorKind::Unreadable)?;
        let media_type = raster_type(base64).ok_or(ErrorKind::Unreadable)?;
        Ok(Arc::new(
            ["data:", media_type, ";base64,", base64].concat().into(),
        ))
    }
}

/// Whoever has such an address can fetch the file without signing in, so nothing gets to see one.
fn drop_download_urls(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(drop_download_urls),
        Value::Object(fields) => fields.retain(|name, value| {
            drop_download_urls(value);
            !(name.starts_with('@') && name.ends_with(".downloadUrl"))
        }),
        _ => {}
    }
}

/// Names the image format from its first bytes. The declared type is not trusted, because we serve
/// these bytes from our own origin.
fn raster_type(base64: &str) -> Option<&'static str> {
    match BASE64_STANDARD.decode(base64.get(..16)?).ok()?[..] {
        [0xFF, 0xD8, 0xFF, ..] => Some("image/jpeg"),
        [0x89, b'P', b'N', b'G', ..] => Some("image/png"),
        [b'G', b'I', b'F', b'8', ..] => Some("image/gif"),
        [b'B', b'M', ..] => Some("image/bmp"),
        [b'R', b'I', b'F', b'F', .., b'W', b'E', b'B', b'P'] => Some("image/webp"),
        _ => None,
    }
}

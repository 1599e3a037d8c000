use std::time::Duration;

use base64::{Engine, prelude::BASE64_STANDARD};
use bytes::Bytes;
use futures::{channel::oneshot, future::Shared};

use crate::{
    ErrorKind, GraphError, Json, Meter, Request, challenge, download_urls::without_download_urls,
    query::with_few_attendees,
};

pub(crate) const LARGEST_REPLY: usize = 16 * 1024 * 1024;
const LONGEST_RETRY_AFTER: f64 = 3600.0;

pub(crate) type Outcome = Result<Json, GraphError>;
/// The outcome of a call that is queued or under way.
pub(crate) type Answer = Shared<oneshot::Receiver<Outcome>>;

/// A reply to one request, whether it came alone or in a batch. Bytes are a base64 string.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reply {
    pub status: u16,
    pub retry_after: Option<String>,
    /// Every `WWW-Authenticate` header, joined by commas.
    pub authenticate: String,
    pub body: Json,
}

impl Reply {
    pub async fn read(
        mut response: reqwest::Response,
        request: &Request,
        meter: &Meter,
    ) -> Result<Self, GraphError> {
        let bytes = charged_body(&mut response, request.largest_reply(), meter).await?;
        let succeeded = response.status().is_success();
        let body = if succeeded && request.binary {
            Json::of(&BASE64_STANDARD.encode(bytes)).charged_to(meter)?
        } else {
            let is_empty = bytes.is_empty();
            match Json::checked(bytes) {
                Some(body) => match without_download_urls(&body)? {
                    Some(cleaned) => cleaned.charged_to(meter)?,
                    None => body,
                },
                None if succeeded && !is_empty => return Err(ErrorKind::Garbled.into()),
                None => Json::default(),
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
            ..GraphError::from_reply(
                self.status,
                &self.body.field("error").unwrap_or_default().to_tree(),
                for_mailbox,
            )
        };
        if matches!(self.status, 401 | 403)
            && let Some(claims) = challenge::claims_in(&self.authenticate)
        {
            error.kind = ErrorKind::StepUpNeeded;
            error.claims = Some(claims);
        }
        error
    }

    pub fn into_outcome(self, request: &Request, meter: &Meter) -> Outcome {
        if !(200..300).contains(&self.status) {
            return Err(self.error(request.uses_mailbox()));
        }
        if request.binary {
            let base64: String = self.body.parse().ok_or(ErrorKind::Unreadable)?;
            let media_type = raster_type(&base64).ok_or(ErrorKind::Unreadable)?;
            let url = ["data:", media_type, ";base64,", &base64].concat();
            return Ok(Json::of(&url).charged_to(meter)?);
        }
        let has_items = || {
            self.body
                .field("value")
                .is_some_and(|items| items.is_array())
        };
        // In a batch, what is no JSON arrives as a string.
        if (self.body.is_string() && !request.is_for_raw_value()) || (request.lists && !has_items())
        {
            return Err(ErrorKind::Garbled.into());
        }
        let shortened = request
            .few_attendees
            .then(|| with_few_attendees(&self.body));
        match shortened.flatten() {
            Some(shortened) => Ok(shortened.charged_to(meter)?),
            None => Ok(self.body),
        }
    }
}

/// Room is charged before it is allocated, so a reply that does not fit is not read to its end.
async fn charged_body(
    response: &mut reqwest::Response,
    largest: usize,
    meter: &Meter,
) -> Result<Bytes, GraphError> {
    let declared = response.content_length().unwrap_or(0);
    let declared = usize::try_from(declared).unwrap_or(usize::MAX);
    let (mut bytes, mut charge) = (Vec::new(), meter.open_charge());
    while let Some(chunk) = response.chunk().await? {
        let needed = declared.max(bytes.len() + chunk.len());
        if needed > largest {
            return Err(ErrorKind::ReplyTooLarge.into());
        }
        if needed > charge.bytes() {
            let room = needed.max(charge.bytes() / 2 * 3);
            charge.add(room - charge.bytes())?;
            bytes.reserve_exact(room - bytes.len());
        }
        bytes.extend_from_slice(&chunk);
    }
    bytes.shrink_to_fit();
    charge.shrink_to(bytes.len());
    Ok(charge.covering(bytes))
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

//! The wire format of `$batch`.

use serde_json::{Value, json};

use crate::{Json, Request, reply::Reply};

pub(crate) const LARGEST_BATCH: usize = 20;

/// Items are numbered from 1, in order.
pub(crate) fn encode(requests: &[&Request]) -> Value {
    let items: Vec<_> = (1_usize..)
        .zip(requests)
        .map(|(id, request)| {
            let mut item = json!({
                "id": id.to_string(),
                "method": request.method().as_str(),
                "url": request.url,
            });
            for (name, value) in request.headers() {
                item["headers"][name] = value.into();
            }
            if let Some(body) = &request.body {
                item["body"] = body.clone();
            }
            item
        })
        .collect();
    json!({ "requests": items })
}

/// The replies in the order of their requests; `None` where one is missing.
pub(crate) fn decode(responses: &[Json], count: usize) -> Vec<Option<Reply>> {
    let mut replies = vec![None; count];
    for item in responses.iter().map(Json::fields) {
        let id = item.text("id");
        let place = id.and_then(|id| id.parse::<usize>().ok()?.checked_sub(1));
        let status = item.get("status").and_then(|status| status.parse());
        if let (Some(slot), Some(status)) = (place.and_then(|place| replies.get_mut(place)), status)
        {
            let headers = item.get("headers").unwrap_or_default().to_tree();
            *slot = Some(Reply {
                status,
                retry_after: header(&headers, "retry-after"),
                authenticate: header(&headers, "www-authenticate").unwrap_or_default(),
                body: item.get("body").unwrap_or_default(),
            });
        }
    }
    replies
}

fn header(headers: &Value, name: &str) -> Option<String> {
    let (_, value) = headers
        .as_object()?
        .iter()
        .find(|(key, _)| key.eq_ignore_ascii_case(name))?;
    Some(
        value
            .as_str()
            .map_or_else(|| value.to_string(), str::to_owned),
    )
}

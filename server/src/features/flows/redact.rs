//! Keeps flow URLs and tokens out of results and errors, since replies may quote the request.

use dayboard_config::flows::FlowHosts;
use percent_encoding::percent_decode_str;
use serde_json::Value;
use url::Url;

const HIDDEN: &str = "[hidden]";
/// A shorter signature would match ordinary words.
const SHORTEST_SIGNATURE: usize = 8;

pub struct Redactor<'a> {
    hosts: &'a FlowHosts,
    signature: Option<String>,
}

impl<'a> Redactor<'a> {
    /// For a reply from `url`.
    pub fn new(hosts: &'a FlowHosts, url: &Url) -> Self {
        let mut pairs = url.query_pairs();
        let signature = pairs.find(|(name, _)| name.eq_ignore_ascii_case("sig"));
        let signature = signature.map(|(_, value)| value.to_lowercase());
        Self {
            hosts,
            signature: signature.filter(|value| value.len() >= SHORTEST_SIGNATURE),
        }
    }

    pub fn value(&self, value: &Value) -> Value {
        match value {
            Value::String(text) => self.text(text).into(),
            Value::Array(items) => items.iter().map(|item| self.value(item)).collect(),
            Value::Object(members) => members
                .iter()
                .map(|(name, member)| (self.text(name), self.value(member)))
                .collect(),
            other => other.clone(),
        }
    }

    pub fn text(&self, text: &str) -> String {
        let ends_a_word = |c: char| c.is_whitespace() || "\"'<>".contains(c);
        let mut redacted = String::new();
        for piece in text.split_inclusive(ends_a_word) {
            let word = piece.trim_end_matches(ends_a_word);
            redacted += if self.is_secret(word) { HIDDEN } else { word };
            redacted += &piece[word.len()..];
        }
        redacted
    }

    fn is_secret(&self, word: &str) -> bool {
        let is_token = word.contains("eyJ") && word.matches('.').count() >= 2;
        let word = percent_decode_str(word).decode_utf8_lossy().to_lowercase();
        let has_signature = self.signature.iter().any(|one| word.contains(one));
        let has_path = word.contains("/triggers/") && word.contains("/invoke");
        is_token || has_signature || has_path || self.hosts.appear_in(&word)
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use dayboard_config::FlowsConfig;

    #[test]
    fn flow_urls_signatures_and_tokens_are_hidden_and_the_rest_is_kept() {
        let config = FlowsConfig::parse("flow_hosts = ['*.flows.example']").unwrap();
        let url = "https://a.flows.example/x?sig=Secret-Signature";
        let redactor = Redactor::new(&config.hosts, &url.parse().unwrap());
        let reply = json!({
            "said": format!("Request to '{url}' failed"),
            "list": ["https%3A%2F%2Fb.FLOWS.example%2Fy", "Secret-Signature", "Bearer eyJa.b.c", 3],
            url: "See https://intranet.example/é?x=1\n",
        });
        let expected = json!({
            "said": "Request to '[hidden]' failed",
            "list": ["[hidden]", "[hidden]", "Bearer [hidden]", 3],
            "[hidden]": "See https://intranet.example/é?x=1\n",
        });
        assert_eq!(redactor.value(&reply), expected);
    }
}

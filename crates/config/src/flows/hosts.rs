//! The hosts that may receive a flow's input and a person's token.

use std::fmt;

use url::Url;

use crate::parse;

#[derive(Clone, Debug, Default)]
pub struct FlowHosts(Vec<Pattern>);

#[derive(Clone, Debug)]
struct Pattern {
    origin: Url,
    /// Stands for every name below the origin's, and not for that name itself.
    is_wildcard: bool,
}

impl FlowHosts {
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let patterns = parse::entries(text).map(|(entry, place)| {
            Pattern::parse(entry).map_err(|fault| format!("has an entry {place} that {fault}"))
        });
        patterns.collect::<Result<_, _>>().map(Self)
    }

    pub fn allow(&self, url: &Url) -> bool {
        let has_no_user = url.username().is_empty() && url.password().is_none();
        has_no_user && self.0.iter().any(|pattern| pattern.matches(url))
    }

    /// Whether lower-case `text` names one of the hosts.
    pub fn appear_in(&self, text: &str) -> bool {
        let mut patterns = self.0.iter();
        patterns.any(|pattern| text.contains(pattern.origin.authority()))
    }
}

impl Pattern {
    fn parse(entry: &str) -> Result<Self, String> {
        let (scheme, host) = entry.split_once("://").unwrap_or(("https", entry));
        let below = host.strip_prefix("*.");
        let host = below.unwrap_or(host);
        if host.contains('*') {
            return Err("has a * elsewhere than in a leading \"*.\"".into());
        }
        let origin = parse::origin(&format!("{scheme}://{host}"))?;
        let labels = origin.domain().unwrap_or_default().split('.');
        if below.is_some() && labels.filter(|label| !label.is_empty()).count() < 2 {
            return Err("has no domain after its \"*.\"".into());
        }
        Ok(Self {
            origin,
            is_wildcard: below.is_some(),
        })
    }

    fn matches(&self, url: &Url) -> bool {
        let origin = &self.origin;
        let is_below = || {
            let start = url.domain()?.strip_suffix(origin.domain()?)?;
            Some(start.len() > 1 && start.ends_with('.'))
        };
        let is_named = if self.is_wildcard {
            is_below() == Some(true)
        } else {
            url.host() == origin.host()
        };
        is_named && url.scheme() == origin.scheme() && url.port() == origin.port()
    }
}

impl fmt::Display for FlowHosts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let write = |pattern: &Pattern| {
            let star = if pattern.is_wildcard { "*." } else { "" };
            format!("{star}{}", pattern.origin.authority())
        };
        f.write_str(&Vec::from_iter(self.0.iter().map(write)).join(" "))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn allows(url: &str) -> bool {
        let hosts = FlowHosts::parse("*.flows.example, http://127.0.0.1:81").unwrap();
        url.parse().is_ok_and(|url| hosts.allow(&url))
    }

    #[test]
    fn only_a_listed_scheme_host_and_port_is_allowed() {
        assert!(allows("https://a.b.FLOWS.example:443/x?sig=1"));
        assert!(allows("http://127.0.0.1:81/x"));
        for url in [
            "https://flows.example/",
            "https://otherflows.example/",
            "http://a.flows.example/",
            "https://a.flows.example:444/",
            "https://user@a.flows.example/",
            "http://127.0.0.1:82/",
        ] {
            assert!(!allows(url), "{url}");
        }
        for list in ["*", "*.com", "*.com.", "a.*.example", "http://a.example"] {
            assert!(FlowHosts::parse(list).is_err(), "{list}");
        }
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_listed_name_elsewhere_in_a_url_does_not_count(joint in "[/?#@.:\\\\]{1,3}") {
            let text = format!("https://a.flows.example{joint}other.test/");
            let host = Url::parse(&text).ok().and_then(|url| url.domain().map(str::to_owned));
            prop_assert!(!allows(&text) || host.as_deref() == Some("a.flows.example"));
            let _ = FlowHosts::parse(&text);
        }
    }
}

//! The reverse proxies whose word on a client's address counts.

use std::fmt;
use std::net::{IpAddr, SocketAddr};

use axum::http::HeaderMap;
use ipnet::{IpNet, Ipv4Net};

use crate::config::parse;

/// The bits of `::ffff:0:0/96`, in which IPv6 sockets report IPv4 peers.
const MAPPED_PREFIX: u8 = 96;

#[derive(Clone, Debug, Default)]
pub struct TrustedProxies(Vec<IpNet>);

impl TrustedProxies {
    /// An error completes the sentence "SETTING …".
    pub fn parse(text: &str) -> Result<Self, String> {
        let ranges = parse::entries(text).map(|(entry, place)| match range(entry) {
            None => Err(format!("has no address or range as entry {place}")),
            Some(range) if range.prefix_len() == 0 => Err(format!(
                "has every address as entry {place}, which would let clients choose their own"
            )),
            Some(range) => Ok(range),
        });
        ranges.collect::<Result<_, _>>().map(Self)
    }

    pub fn contains(&self, address: IpAddr) -> bool {
        let address = address.to_canonical();
        self.0.iter().any(|range| range.contains(&address))
    }

    /// Each proxy appends the address it was called from, so the list is read from the right, as
    /// far as trusted proxies wrote it.
    pub fn client_address(&self, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
        let lines = headers.get_all("x-forwarded-for").iter().rev();
        let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b','));
        let mut client = peer;
        while self.contains(client)
            && let Some(earlier) = hops.next().and_then(hop)
        {
            client = earlier;
        }
        client.to_canonical()
    }
}

impl fmt::Display for TrustedProxies {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("none");
        }
        let ranges: Vec<_> = self.0.iter().map(IpNet::to_string).collect();
        f.write_str(&ranges.join(" "))
    }
}

fn range(text: &str) -> Option<IpNet> {
    let single = || text.parse::<IpAddr>().ok().map(IpNet::from);
    let range = text.parse::<IpNet>().ok().or_else(single)?.trunc();
    match (range, range.addr().to_canonical()) {
        (IpNet::V6(_), IpAddr::V4(address)) => {
            let prefix = range.prefix_len().checked_sub(MAPPED_PREFIX)?;
            Ipv4Net::new(address, prefix).ok().map(IpNet::V4)
        }
        _ => Some(range),
    }
}

/// Azure's front ends add the client's port.
fn hop(entry: &[u8]) -> Option<IpAddr> {
    let text = str::from_utf8(entry).ok()?.trim();
    let with_port = || text.parse::<SocketAddr>().ok().map(|socket| socket.ip());
    let bare = text
        .strip_prefix('[')
        .and_then(|rest| rest.strip_suffix(']'));
    bare.unwrap_or(text).parse().ok().or_else(with_port)
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn client(peer: &str, lines: &[&[u8]]) -> String {
        let proxies = TrustedProxies::parse("10.1.2.3/8, ::1 ::ffff:192.168.0.0/112").unwrap();
        let mut headers = HeaderMap::new();
        for line in lines {
            headers.append("x-forwarded-for", HeaderValue::from_bytes(line).unwrap());
        }
        let address = proxies.client_address(peer.parse().unwrap(), &headers);
        address.to_string()
    }

    #[test]
    fn the_client_is_the_rightmost_address_that_is_no_proxy() {
        for (peer, lines, expected) in [
            ("203.0.113.9", &["198.51.100.1"][..], "203.0.113.9"),
            ("10.0.0.1", &[], "10.0.0.1"),
            ("10.0.0.1", &["198.51.100.1, 203.0.113.9"], "203.0.113.9"),
            ("::1", &["203.0.113.9,10.0.0.2", "10.0.0.3"], "203.0.113.9"),
            ("::1", &["198.51.100.1", "203.0.113.9"], "203.0.113.9"),
            ("10.0.0.1", &["203.0.113.9:50123"], "203.0.113.9"),
            ("10.0.0.1", &["[2001:db8::1]:50123"], "2001:db8::1"),
            ("10.0.0.1", &["[2001:db8::1]"], "2001:db8::1"),
            ("::ffff:10.0.0.1", &["::ffff:203.0.113.9"], "203.0.113.9"),
            ("192.168.7.7", &["203.0.113.9"], "203.0.113.9"),
            ("10.0.0.1", &["203.0.113.9, unknown, 10.0.0.2"], "10.0.0.2"),
        ] {
            let bytes: Vec<_> = lines.iter().map(|line| line.as_bytes()).collect();
            assert_eq!(client(peer, &bytes), expected, "{peer} {lines:?}");
        }
    }

    #[test]
    fn a_wrong_entry_is_named_by_its_place() {
        for (text, fault) in [
            ("10.0.0.1 proxy.example", "no address or range as entry 2"),
            ("10.0.0.0/33", "no address or range as entry 1"),
            ("::1, 0.0.0.0/0", "every address as entry 2"),
        ] {
            assert!(TrustedProxies::parse(text).unwrap_err().contains(fault));
        }
    }

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..ProptestConfig::default()
        })]

        #[test]
        fn nothing_that_a_client_sends_changes_its_address(
            sent in prop::collection::vec(prop_oneof![0x20..0x7f_u8, 0x80..=0xff_u8], 0..60),
        ) {
            let appended = [&sent[..], b", 203.0.113.9"].concat();
            prop_assert_eq!(client("10.0.0.1", &[&appended]), "203.0.113.9");
            prop_assert_eq!(client("203.0.113.9", &[&sent]), "203.0.113.9");
        }

        #[test]
        fn a_list_reads_back_as_it_is_shown(text in "(::ffff:)?[0-2]\\.0\\.0\\.[0-9](/[0-9]{1,3})?|[0-9a-f:./]{1,9}") {
            if let Ok(proxies) = TrustedProxies::parse(&text) {
                prop_assert_eq!(TrustedProxies::parse(&proxies.to_string()).unwrap().0, proxies.0);
            }
        }
    }
}

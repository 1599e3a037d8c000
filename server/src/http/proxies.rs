//! Finds a client's address behind the trusted proxies.

use std::net::{IpAddr, SocketAddr};

use axum::http::HeaderMap;
use dayboard_config::TrustedProxies;

/// Each proxy appends the address it was called from, so the list is read from the right, as
/// far as trusted proxies wrote it.
pub fn client_address(proxies: &TrustedProxies, peer: IpAddr, headers: &HeaderMap) -> IpAddr {
    let lines = headers.get_all("x-forwarded-for").iter().rev();
    let mut hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b','));
    let mut client = peer;
    while proxies.contains(client)
        && let Some(earlier) = hops.next().and_then(hop)
    {
        client = earlier;
    }
    client.to_canonical()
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

    use super::*;

    fn client(peer: &str, lines: &[&[u8]]) -> String {
        let proxies = TrustedProxies::parse("10.1.2.3/8, ::1 ::ffff:192.168.0.0/112").unwrap();
        let mut headers = HeaderMap::new();
        for line in lines {
            headers.append("x-forwarded-for", HeaderValue::from_bytes(line).unwrap());
        }
        let address = client_address(&proxies, peer.parse().unwrap(), &headers);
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

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn nothing_that_a_client_sends_changes_its_address(
            sent in prop::collection::vec(prop_oneof![0x20..0x7f_u8, 0x80..=0xff_u8], 0..60),
        ) {
            let appended = [&sent[..], b", 203.0.113.9"].concat();
            prop_assert_eq!(client("10.0.0.1", &[&appended]), "203.0.113.9");
            prop_assert_eq!(client("203.0.113.9", &[&sent]), "203.0.113.9");
        }
    }
}

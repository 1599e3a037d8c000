//! The reverse proxies whose word on a client's address counts.

use std::fmt;
use std::net::IpAddr;

use ipnet::{IpNet, Ipv4Net};

use crate::parse;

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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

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
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_list_reads_back_as_it_is_shown(text in "(::ffff:)?[0-2]\\.0\\.0\\.[0-9](/[0-9]{1,3})?|[0-9a-f:./]{1,9}") {
            if let Ok(proxies) = TrustedProxies::parse(&text) {
                prop_assert_eq!(TrustedProxies::parse(&proxies.to_string()).unwrap().0, proxies.0);
            }
        }
    }
}

//! What the manifests for Teams, Office and Outlook have in common.

use anyhow::ensure;
use dayboard_config::{Config, Host, setting};
use url::Url;

use super::lasting_id;

pub const NAME: &str = "Dayboard";
pub const SUMMARY: &str = "Your day, your mail and your colleagues on one page.";

pub struct HostApp<'a> {
    pub config: &'a Config,
    pub id: String,
    pub version: &'a str,
    /// Where the host opens Dayboard.
    pub address: Url,
}

impl<'a> HostApp<'a> {
    pub fn new(config: &'a Config, host: Host, version: &'a str) -> anyhow::Result<Self> {
        let (name, slug) = (host.name(), host.slug());
        let (public_url, hosts) = (setting::PUBLIC_URL.variable, setting::EMBED_HOSTS.variable);
        ensure!(
            config.is_https(),
            "{name} opens only https addresses; set {public_url} to one, and add {slug} to {hosts}"
        );
        ensure!(
            config.embed.enabled(host),
            "{name} may not show this Dayboard; add {slug} to {hosts}, here and on the server"
        );
        Ok(Self {
            config,
            id: lasting_id(config, "app", slug),
            version,
            address: config.public_address(&format!("/embed/{slug}")),
        })
    }
}

/// A host gives a token only to pages at the address that the App ID URI names.
pub fn app_id_uri(config: &Config) -> String {
    let (host, client_id) = (config.public_url.authority(), &config.client_id);
    format!("api://{host}/{client_id}").to_ascii_lowercase()
}

/// What both Teams and Office take: Office allows five digits a part, and neither a major of 0.
pub fn parse_version(text: &str) -> Result<String, String> {
    let number = |part: &str| part.parse::<u16>().ok().filter(|n| n.to_string() == part);
    match Vec::from_iter(text.split('.').map(number))[..] {
        [Some(1..), Some(_), Some(_)] => Ok(text.to_owned()),
        _ => Err("use three numbers up to 65535, from 1.0.0 on".into()),
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_version_is_three_plain_numbers(parts: [u16; 3], extra in "[-+ .a<]{1,3}") {
            let version = parts.map(|part| part.to_string()).join(".");
            prop_assert_eq!(parse_version(&version).is_ok(), parts[0] > 0);
            prop_assert!(parse_version(&[&*extra, &version].concat()).is_err());
            prop_assert!(parse_version(&(version + &extra)).is_err());
        }
    }
}

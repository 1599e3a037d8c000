//! The hosts that may show Dayboard in a frame, and the origins of each.

use serde::{Deserialize, Serialize};
use url::Url;

use crate::parse;
use crate::reader::Reader;
use crate::setting::*;

/// A Teams app also opens in Outlook and the Microsoft 365 app.
pub const TEAMS_ANCESTORS: &[&str] = &[
    "https://*.cloud.microsoft",
    "https://teams.microsoft.com",
    "https://*.teams.microsoft.com",
    "https://*.microsoft365.com",
    "https://*.office.com",
    "https://outlook.office365.com",
    "https://outlook-sdf.office365.com",
    "https://outlook.live.com",
];
pub const FURTHER_OFFICE_ANCESTORS: &[&str] = &[
    "https://*.officeapps.live.com",
    "https://*.sharepoint.com",
    "https://onedrive.live.com",
];

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Host {
    Teams,
    Office,
    Outlook,
    PowerApps,
}

impl Host {
    pub const ALL: [Self; 4] = [Self::Teams, Self::Office, Self::Outlook, Self::PowerApps];

    pub fn from_slug(slug: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|host| host.slug() == slug)
    }

    /// Its name in settings and addresses.
    pub fn slug(self) -> &'static str {
        match self {
            Self::Teams => "teams",
            Self::Office => "office",
            Self::Outlook => "outlook",
            Self::PowerApps => "power-apps",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Teams => "Teams",
            Self::Office => "Office",
            Self::Outlook => "Outlook",
            Self::PowerApps => "Power Apps",
        }
    }
}

#[derive(Clone, Debug)]
pub struct EmbedConfig {
    pub hosts: Vec<Host>,
    pub office_script_url: Url,
    teams: Origins,
    office: Origins,
    power_apps: Origins,
}

#[derive(Clone, Debug)]
struct Origins {
    list: Vec<String>,
    is_configured: bool,
}

impl EmbedConfig {
    pub fn enabled(&self, host: Host) -> bool {
        self.hosts.contains(&host)
    }

    /// Who may frame this host's pages, as `frame-ancestors` sources. Nobody unless it is enabled.
    pub fn ancestors(&self, host: Host) -> &[String] {
        if self.enabled(host) {
            &self.origins(host).list
        } else {
            &[]
        }
    }

    /// The ancestors if a setting names them. A host's library knows Microsoft's by itself.
    pub fn configured_origins(&self, host: Host) -> &[String] {
        if self.origins(host).is_configured {
            self.ancestors(host)
        } else {
            &[]
        }
    }

    fn origins(&self, host: Host) -> &Origins {
        match host {
            Host::Teams => &self.teams,
            Host::Office | Host::Outlook => &self.office,
            Host::PowerApps => &self.power_apps,
        }
    }
}

pub(crate) fn read(reader: &mut Reader, public_url: Option<&Url>) -> Option<EmbedConfig> {
    let hosts = reader.optional(EMBED_HOSTS, hosts).unwrap_or_default();
    if !hosts.is_empty() && public_url.is_some_and(|url| url.scheme() != "https") {
        let fault = "starts with http://, but the hosts in DAYBOARD_EMBED_HOSTS need https";
        reader.or_report::<()>(PUBLIC_URL, Err(fault.into()));
    }
    if hosts.contains(&Host::PowerApps) && !reader.is_given(POWER_APPS_ORIGINS) {
        let fault = "lists power-apps, but DAYBOARD_POWER_APPS_ORIGINS names no environment";
        reader.or_report::<()>(EMBED_HOSTS, Err(fault.into()));
    }
    let mut origins = |setting: &Setting, microsofts: &[&str]| {
        let configured = reader.optional(setting, ancestors);
        Origins {
            is_configured: configured.is_some(),
            list: configured.unwrap_or_else(|| microsofts.iter().map(|&one| one.into()).collect()),
        }
    };
    let office_ancestors = [TEAMS_ANCESTORS, FURTHER_OFFICE_ANCESTORS].concat();
    Some(EmbedConfig {
        hosts,
        teams: origins(TEAMS_ORIGINS, TEAMS_ANCESTORS),
        office: origins(OFFICE_ORIGINS, &office_ancestors),
        power_apps: origins(POWER_APPS_ORIGINS, &[]),
        office_script_url: reader.or_default(OFFICE_SCRIPT_URL, script_url)?,
    })
}

fn hosts(text: &str) -> Result<Vec<Host>, String> {
    let mut hosts = Vec::new();
    for (entry, place) in parse::entries(text) {
        let host = Host::from_slug(&entry.to_ascii_lowercase());
        let host = host.ok_or_else(|| format!("has an entry {place} that is not a host"))?;
        if !hosts.contains(&host) {
            hosts.push(host);
        }
    }
    Ok(hosts)
}

fn ancestors(text: &str) -> Result<Vec<String>, String> {
    let read = |(entry, place)| {
        ancestor(entry).map_err(|fault| format!("has an entry {place} that {fault}"))
    };
    let list: Vec<_> = parse::entries(text).map(read).collect::<Result<_, _>>()?;
    if list.is_empty() {
        return Err("lists no origin".into());
    }
    Ok(list)
}

/// An origin, whose host may start with `*.`.
fn ancestor(entry: &str) -> Result<String, String> {
    let below = entry.strip_prefix("https://*.");
    let url = parse::origin(&below.map_or(entry.into(), |rest| format!("https://{rest}")))?;
    let origin = plain_origin(&url)?;
    if below.is_none() {
        return Ok(origin);
    }
    let has_two_labels = |domain: &str| domain.trim_matches('.').contains('.');
    if !url.domain().is_some_and(has_two_labels) {
        return Err("has a wildcard with no domain such as example.com after it".into());
    }
    Ok(origin.replacen("://", "://*.", 1))
}

/// URLs allow characters in a host, such as `;` and `'`, that mean something in a policy.
fn plain_origin(url: &Url) -> Result<String, String> {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || matches!(c, '.' | '-');
    if !url.host_str().unwrap_or_default().chars().all(is_plain) {
        return Err("has a host with more than letters, digits, dots and hyphens".into());
    }
    Ok(url.origin().ascii_serialization())
}

fn script_url(text: &str) -> Result<Url, String> {
    let url = Url::parse(text).ok().filter(|url| url.scheme() == "https");
    let url = url.ok_or("is not an address that starts with https://")?;
    if !url.username().is_empty() || url.password().is_some() {
        return Err("holds a user name or password".into());
    }
    plain_origin(&url)?;
    Ok(url)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_wildcard_stands_only_before_a_domain() {
        let listed = ancestors("https://*.Apps.example, https://crm.example:8443/");
        let expected = ["https://*.apps.example", "https://crm.example:8443"];
        assert_eq!(listed.unwrap(), expected);
        for bad in [
            "*",
            ",",
            "https://*",
            "https://*.example",
            "https://a.*.example",
            "https://a.example;sandbox",
            "https://a.example/main.aspx",
            "http://a.example",
        ] {
            assert!(ancestors(bad).is_err(), "{bad}");
        }
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn no_entry_adds_to_the_policy(
            host in r"(\*\.)?[a-c]{1,4}\.[a-c]{1,4}(:[1-3][0-9]{3})?",
            noise in "[a-c.*;'%23:/@é -]{1,4}",
            at in any::<prop::sample::Index>(),
        ) {
            // Accepted as it is, so a parser that refuses everything fails here.
            let entry = format!("https://{host}");
            prop_assert_eq!(ancestor(&entry), Ok(entry));

            let (before, after) = host.split_at(at.index(host.len() + 1));
            if let Ok(source) = ancestor(&format!("https://{before}{noise}{after}")) {
                let rest = source.trim_start_matches("https://").trim_start_matches("*.");
                let is_plain = |c: char| c.is_ascii_alphanumeric() || ".-:".contains(c);
                prop_assert!(rest.chars().all(is_plain), "{source}");
            }
        }
    }
}

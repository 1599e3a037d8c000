//! Power Automate: where it is, and the flows that people may run.

mod flow;
mod hosts;
mod table;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use url::Url;

pub use self::flow::{Audience, FlowConfig, RowConfig, Trigger, is_signed};
pub use self::hosts::FlowHosts;
use crate::file::ConfigFile;
use crate::reader::Reader;
use crate::setting::{
    DATAVERSE_URL, FLOW_API_URL, FLOW_AUDIENCE, FLOW_HOSTS, POWER_ENVIRONMENT_ID,
};
use crate::{ConfigError, cloud, parse};

/// The one key of `dayboard.toml` that holds tables.
pub(super) const KEY: &str = "flows";
/// Followed by a flow's name, it stands for all that the flow needs consent for.
pub const CONSENT_PREFIX: &str = "flow:";

#[derive(Clone, Debug)]
pub struct FlowsConfig {
    pub hosts: FlowHosts,
    pub api_url: Url,
    /// Its trailing slash is part of the `aud` that triggers check.
    pub audience: Url,
    pub dataverse_url: Option<Url>,
    pub environment_id: Option<String>,
    pub all: BTreeMap<String, Arc<FlowConfig>>,
}

impl FlowsConfig {
    /// Reads text in the form of `dayboard.toml`, and no other source.
    pub fn parse(text: &str) -> Result<Self, ConfigError> {
        let mut reader = Reader::new(&super::Sources::default());
        reader.add_file(ConfigFile::parse(Path::new("dayboard.toml"), text.into()));
        match read(&mut reader) {
            Some(config) => reader.problems.or(config),
            None => Err(reader.problems),
        }
    }

    /// The doubled slash is meant.
    pub fn flow_scope(&self) -> String {
        format!("{}/.default", self.audience)
    }

    /// The delegated permissions that a run needs, by name, since consent cannot use `.default`.
    pub fn permissions_of(&self, flow: &FlowConfig) -> Vec<String> {
        let is_signed = matches!(&flow.trigger, Trigger::Url(url) if is_signed(url));
        let of_flows = (!is_signed).then(|| format!("{}/User", self.audience));
        let dataverse = self.dataverse_url.iter().filter(|_| flow.uses_dataverse());
        let of_dataverse = dataverse.map(|url| format!("{url}user_impersonation"));
        let all = of_flows.into_iter().chain(of_dataverse);
        all.chain(flow.backend_scope.clone()).collect()
    }

    pub fn all_permissions(&self) -> BTreeSet<String> {
        let flows = self.all.values();
        flows.flat_map(|flow| self.permissions_of(flow)).collect()
    }

    /// What `flow:NAME` stands for.
    pub fn permissions_named(&self, name: &str) -> Option<Vec<String>> {
        let flow = self.all.get(name.strip_prefix(CONSENT_PREFIX)?)?;
        Some(self.permissions_of(flow))
    }
}

pub(super) fn read(reader: &mut Reader) -> Option<FlowsConfig> {
    let defaults = cloud::power_automate(reader);
    let mut config = FlowsConfig {
        hosts: reader.or_text(FLOW_HOSTS, defaults.hosts, FlowHosts::parse)?,
        api_url: reader.or_text(FLOW_API_URL, defaults.api_url, parse::origin)?,
        audience: reader.or_text(FLOW_AUDIENCE, defaults.audience, parse::origin)?,
        dataverse_url: reader.optional(DATAVERSE_URL, parse::origin),
        environment_id: reader.optional(POWER_ENVIRONMENT_ID, environment_id),
        all: BTreeMap::new(),
    };
    if let Some(file) = &reader.file {
        config.all = flow::read_all(file, &config.hosts, &mut reader.problems);
    }
    let flows = || config.all.values();
    if flows().any(|flow| flow.uses_dataverse()) {
        reader.require_one_of(DATAVERSE_URL, DATAVERSE_URL);
    }
    if flows().any(|flow| matches!(flow.trigger, Trigger::Workflow(_))) {
        reader.require_one_of(POWER_ENVIRONMENT_ID, POWER_ENVIRONMENT_ID);
    }
    Some(config)
}

/// A GUID, perhaps after a word such as `Default-`.
fn environment_id(text: &str) -> Result<String, String> {
    let is_plain = text.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'-');
    let id = is_plain.then(|| text.to_owned());
    id.ok_or_else(|| "holds more than letters, digits and hyphens".into())
}

//! Microsoft's clouds. Tokens do not cross them, so one name sets every address.

use url::Url;

use crate::parse;
use crate::reader::Reader;
use crate::setting::{AUTHORITY_HOST, CLOUD, GRAPH_URL};

pub struct Cloud {
    pub name: &'static str,
    pub authority_host: &'static str,
    pub graph_url: &'static str,
    power_automate: PowerAutomate,
}

pub struct PowerAutomate {
    pub audience: &'static str,
    pub api_url: &'static str,
    pub hosts: &'static str,
}

const GLOBAL: Cloud = Cloud {
    name: "global",
    authority_host: "https://login.microsoftonline.com/",
    graph_url: "https://graph.microsoft.com/",
    power_automate: PowerAutomate {
        audience: "https://service.flow.microsoft.com/",
        api_url: "https://api.flow.microsoft.com/",
        hosts: "*.environment.api.powerplatform.com",
    },
};

pub const CLOUDS: &[Cloud] = &[
    GLOBAL,
    Cloud {
        name: "gcc",
        power_automate: PowerAutomate {
            audience: "https://gov.service.flow.microsoft.us/",
            api_url: "https://gov.api.flow.microsoft.us/",
            hosts: "*.environment.api.gov.powerplatform.microsoft.us *.logic.azure.us",
        },
        ..GLOBAL
    },
    Cloud {
        name: "gcc-high",
        authority_host: "https://login.microsoftonline.us/",
        graph_url: "https://graph.microsoft.us/",
        power_automate: PowerAutomate {
            audience: "https://high.service.flow.microsoft.us/",
            api_url: "https://high.api.flow.microsoft.us/",
            hosts: "*.environment.api.high.powerplatform.microsoft.us *.logic.azure.us",
        },
    },
    Cloud {
        name: "dod",
        authority_host: "https://login.microsoftonline.us/",
        graph_url: "https://dod-graph.microsoft.us/",
        power_automate: PowerAutomate {
            audience: "https://service.flow.appsplatform.us/",
            api_url: "https://api.flow.appsplatform.us/",
            hosts: "*.environment.api.appsplatform.us *.logic.azure.us",
        },
    },
    Cloud {
        name: "china",
        authority_host: "https://login.chinacloudapi.cn/",
        graph_url: "https://microsoftgraph.chinacloudapi.cn/",
        power_automate: PowerAutomate {
            audience: "https://service.powerautomate.cn/",
            api_url: "https://api.powerautomate.cn/",
            hosts: "*.environment.api.powerplatform.partner.microsoftonline.cn *.logic.azure.cn",
        },
    },
];

/// The authority host and Graph's origin. Either, if given, beats the cloud's.
pub fn read(reader: &mut Reader) -> Option<(Url, Url)> {
    let named = reader.optional(CLOUD, by_name);
    let default_host = named.unwrap_or(&GLOBAL).authority_host;
    let host = reader.or_text(AUTHORITY_HOST, default_host, parse::authority_host)?;
    // Workload identity sets the authority host alone, and Graph has to follow it.
    let of_host = || {
        CLOUDS
            .iter()
            .find(|one| one.authority_host == host.as_str())
    };
    let cloud = named.or_else(of_host).unwrap_or(&GLOBAL);
    let graph_url = reader.or_text(GRAPH_URL, cloud.graph_url, parse::origin)?;
    Some((host, graph_url))
}

/// Of the cloud that [`read`] goes by, which also reports what is wrong with these settings.
pub fn power_automate(reader: &Reader) -> &'static PowerAutomate {
    let of_host = || {
        let host = reader.peek(AUTHORITY_HOST, parse::authority_host)?;
        CLOUDS
            .iter()
            .find(|one| one.authority_host == host.as_str())
    };
    let cloud = reader.peek(CLOUD, by_name).or_else(of_host);
    &cloud.unwrap_or(&GLOBAL).power_automate
}

fn by_name(text: &str) -> Result<&'static Cloud, String> {
    let name = text.to_ascii_lowercase().replace([' ', '_'], "-");
    let cloud = CLOUDS.iter().find(|cloud| cloud.name == name);
    cloud.ok_or_else(|| "is not the name of a cloud".into())
}

use std::time::Duration;

use percent_encoding::percent_decode_str;
use serde_json::Value;
use url::{Position, Url};

use crate::{ErrorKind, GraphError, Path, reply::LARGEST_REPLY, user_cache::Label};

pub(crate) const DEFAULT_LIFE: Duration = Duration::from_secs(60);

/// Calls that share a batch. A batch is as slow as its slowest item, so services that fail on
/// their own travel on their own. They leave in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Lane {
    General,
    Calendar,
    Mail,
    People,
    Groups,
    Search,
    Presence,
    Photos,
}

impl Lane {
    pub const COUNT: usize = Self::Photos as usize + 1;
}

/// One read from Graph.
#[derive(Clone, Debug)]
pub struct Request {
    pub(crate) version: &'static str,
    /// Path and query below the version.
    pub(crate) url: String,
    /// Makes this a POST. Some reads, such as presence, need one.
    pub(crate) body: Option<Value>,
    pub(crate) eventual: bool,
    pub(crate) binary: bool,
    /// A reply without a `value` array is malformed.
    pub(crate) lists: bool,
    /// Only the first attendees of each event are kept.
    pub(crate) few_attendees: bool,
    pub(crate) life: Duration,
    /// The key of another request, whose last data will do if this one has none.
    pub(crate) forerunner: Option<String>,
    /// Where the path does not tell which service answers.
    pub(crate) own_lane: Option<Lane>,
}

impl Request {
    pub fn get(path: Path) -> Self {
        Self {
            version: "v1.0",
            url: path.finish(),
            body: None,
            eventual: false,
            binary: false,
            lists: false,
            few_attendees: false,
            life: DEFAULT_LIFE,
            own_lane: None,
            forerunner: None,
        }
    }

    pub(crate) fn post(path: Path, body: Value) -> Self {
        Self {
            body: Some(body),
            ..Self::get(path)
        }
    }

    /// Sends `ConsistencyLevel: eventual`, which searches, casts and counts need.
    pub fn eventual(mut self) -> Self {
        self.eventual = true;
        self
    }

    /// Expects bytes, and answers with them as a `data:` URL.
    pub fn binary(mut self) -> Self {
        self.binary = true;
        self
    }

    pub fn cached_for(mut self, life: Duration) -> Self {
        self.life = life;
        self
    }

    /// The same request, aimed at a link that Graph gave. Links to other origins get no token.
    pub(crate) fn at_link(&self, link: &str, graph: &Url) -> Result<Self, GraphError> {
        let link = Url::parse(link)
            .ok()
            .filter(|link| link.origin() == graph.origin())
            .ok_or(ErrorKind::ForeignLink)?;
        let below_origin = &link[Position::BeforePath..Position::AfterQuery];
        ["v1.0", "beta"]
            .into_iter()
            .find_map(|version| {
                let url = below_origin.strip_prefix('/')?.strip_prefix(version)?;
                url.starts_with('/').then(|| Self {
                    version,
                    url: url.to_owned(),
                    forerunner: None,
                    ..self.clone()
                })
            })
            .ok_or(ErrorKind::ForeignLink.into())
    }

    /// A path or URL that an author wrote, such as `me/messages?$top=5`.
    pub(crate) fn written(resource: &str, version: &str, graph: &Url) -> Result<Self, GraphError> {
        let resource = resource.trim();
        let origin = graph.origin().ascii_serialization();
        // Pages name the global cloud's Graph, whichever one this deployment uses.
        let link = match resource.strip_prefix("https://graph.microsoft.com/") {
            Some(rest) => format!("{origin}/{rest}"),
            None if resource.starts_with("https://") || resource.starts_with("http://") => {
                resource.to_owned()
            }
            None => format!("{origin}/{version}/{}", resource.trim_start_matches('/')),
        };
        let path =
            percent_decode_str(link.split('?').next().unwrap_or_default()).decode_utf8_lossy();
        if path.split(['/', '\\']).any(|segment| {
            matches!(segment.trim(), "." | "..") || segment.eq_ignore_ascii_case("$batch")
        }) {
            return Err(ErrorKind::BadPath.into());
        }
        // A guest's UPN holds `#`, and a fragment means nothing to Graph.
        let mut request = Self::get(Path::new("")).at_link(&link.replace('#', "%23"), graph)?;
        let query = percent_decode_str(&request.url)
            .decode_utf8_lossy()
            .to_lowercase();
        request.eventual = !request.uses_mailbox()
            && ["$count", "$search="]
                .iter()
                .any(|option| query.contains(option));
        Ok(request)
    }

    pub(crate) fn method(&self) -> reqwest::Method {
        match self.body {
            Some(_) => reqwest::Method::POST,
            None => reqwest::Method::GET,
        }
    }

    pub(crate) fn headers(&self) -> Vec<(&'static str, &'static str)> {
        let mut headers = Vec::new();
        if self.eventual {
            headers.push(("ConsistencyLevel", "eventual"));
            // Without this, the directory refuses a search that holds an ampersand.
            if self.url.contains("$search=") {
                headers.push(("Prefer", "legacySearch=false"));
            }
        }
        if self.body.is_some() {
            headers.push(("Content-Type", "application/json"));
        }
        headers
    }

    pub(crate) fn cache_key(&self) -> String {
        let [eventual, binary, few] =
            [self.eventual, self.binary, self.few_attendees].map(u8::from);
        let body = self.body.as_ref().map(Value::to_string).unwrap_or_default();
        format!("{eventual}{binary}{few}{}{} {body}", self.version, self.url)
    }

    pub(crate) fn label(&self) -> Label {
        let path = self.path();
        // Photos have entries of their own, and each delta link is asked for once.
        let is_one_off = self.life.is_zero() && (self.binary || path.contains("delta"));
        Label {
            key: self.cache_key(),
            lane: self.lane(),
            life: self.life,
            outlasts: !is_one_off && !self.names(&["presence", "communications"]),
            path,
        }
    }

    /// Without the query, in lower case.
    pub(crate) fn path(&self) -> String {
        let path = self.url.split('?').next().unwrap_or_default();
        path.to_ascii_lowercase()
    }

    /// A page of meetings with hundreds of attendees each is larger than any other honest reply,
    /// so only the request's memory limits it.
    pub(crate) fn largest_reply(&self) -> usize {
        match self.lane() {
            Lane::Calendar => usize::MAX,
            _ => LARGEST_REPLY,
        }
    }

    pub(crate) fn is_for_raw_value(&self) -> bool {
        self.names(&["$value", "%24value", "$count", "%24count", "content"])
    }

    pub(crate) fn lane(&self) -> Lane {
        if let Some(lane) = self.own_lane {
            lane
        } else if self.binary {
            Lane::Photos
        } else if self.names(&["calendar", "calendars", "calendarView", "events"]) {
            Lane::Calendar
        } else if self.names(&["messages", "mailFolders"]) {
            Lane::Mail
        } else if self.names(&["people"]) {
            Lane::People
        } else if self.names(&["groups", "memberOf", "transitiveMemberOf"]) {
            Lane::Groups
        } else if self.names(&["presence", "communications"]) {
            Lane::Presence
        } else {
            Lane::General
        }
    }

    /// Whether this counts against the viewer's four concurrent Outlook calls.
    /// A colleague's photo counts against the colleague's.
    pub(crate) fn uses_mailbox(&self) -> bool {
        match self.lane() {
            Lane::Calendar | Lane::Mail | Lane::People => true,
            Lane::Groups | Lane::Search | Lane::Presence => false,
            Lane::Photos => self.url.starts_with("/me/"),
            Lane::General => self.names(&["mailboxSettings", "contacts"]),
        }
    }

    fn names(&self, resources: &[&str]) -> bool {
        let path = self.url.split('?').next().unwrap_or_default();
        path.split(['/', '(']).any(|segment| {
            resources
                .iter()
                .any(|name| segment.eq_ignore_ascii_case(name))
        })
    }
}

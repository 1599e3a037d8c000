use std::fmt;
use std::str::FromStr;

use dayboard_graph::is_object_id;

/// Whose a saved template or a home layout is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Layer {
    Personal,
    /// By its object id, in lower case.
    Group(String),
    Organisation,
}

impl fmt::Display for Layer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Personal => out.write_str("personal"),
            Self::Group(id) => write!(out, "group:{id}"),
            Self::Organisation => out.write_str("organisation"),
        }
    }
}

impl FromStr for Layer {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.to_ascii_lowercase().as_str() {
            "personal" => Ok(Self::Personal),
            "organisation" => Ok(Self::Organisation),
            text => match text.strip_prefix("group:").filter(|id| is_object_id(id)) {
                Some(id) => Ok(Self::Group(id.to_owned())),
                None => Err("A layer is personal, organisation, or group: followed by the group's object ID.".into()),
            },
        }
    }
}

use jiff::Timestamp;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::{filled, or_default};

/// A file or a folder.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct DriveItem {
    #[serde(deserialize_with = "filled")]
    pub id: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub name: Option<String>,
    #[serde(deserialize_with = "filled")]
    pub web_url: Option<String>,
    #[serde(deserialize_with = "if_readable")]
    pub size: Option<u64>,
    #[serde(deserialize_with = "if_readable")]
    pub last_modified_date_time: Option<Timestamp>,
    folder: Option<Value>,
    #[serde(deserialize_with = "or_default")]
    parent_reference: ParentReference,
    /// What a shortcut to another drive stands for.
    remote_item: Option<Box<DriveItem>>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
struct ParentReference {
    #[serde(deserialize_with = "filled")]
    drive_id: Option<String>,
}

/// Markup can supply its own files, and one odd field should not hide the rest.
fn if_readable<'de, D: Deserializer<'de>, T: serde::de::DeserializeOwned>(
    deserializer: D,
) -> Result<Option<T>, D::Error> {
    Ok(T::deserialize(Value::deserialize(deserializer)?).ok())
}

impl DriveItem {
    fn target(&self) -> &Self {
        self.remote_item.as_deref().unwrap_or(self)
    }

    pub fn title(&self) -> Option<&str> {
        self.name.as_deref().or(self.target().name.as_deref())
    }

    pub fn link(&self) -> Option<&str> {
        self.web_url.as_deref().or(self.target().web_url.as_deref())
    }

    pub fn is_folder(&self) -> bool {
        self.target().folder.is_some()
    }

    pub fn child_count(&self) -> Option<u64> {
        self.target().folder.as_ref()?["childCount"].as_u64()
    }

    /// The ids of its drive and of itself, where it really lies.
    pub fn address(&self) -> Option<(&str, &str)> {
        let target = self.target();
        let drive = target.parent_reference.drive_id.as_deref()?;
        Some((drive, target.id.as_deref()?))
    }

    /// In lower case, without the dot.
    pub fn extension(&self) -> Option<String> {
        let (_, extension) = self.title()?.rsplit_once('.')?;
        (!self.is_folder()).then(|| extension.to_lowercase())
    }
}

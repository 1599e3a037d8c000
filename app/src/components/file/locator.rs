//! The attributes that say where a file or folder is, which `mgt-file-list` shares.

use dayboard_graph::{Drive, InDrive, Insight};
use dayboard_template::{Attribute, AttributeKind::*};

use crate::{Feature, markup::Attributes};

pub(crate) const DRIVE_ID: Attribute = Attribute::new("drive-id", Text, "Looks in this drive");
pub(crate) const GROUP_ID: Attribute =
    Attribute::new("group-id", Text, "Looks in this group's library");
pub(crate) const SITE_ID: Attribute =
    Attribute::new("site-id", Text, "Looks in this site's library");
pub(crate) const USER_ID: Attribute =
    Attribute::new("user-id", Text, "Looks in this person's drive");
pub(crate) const INSIGHT_TYPE: Attribute = Attribute::new(
    "insight-type",
    Choice(&["trending", "used", "shared"]),
    "From the viewer's insights. Microsoft has withdrawn `shared`, so it shows nothing",
);

pub(crate) fn drive(attributes: &Attributes) -> Drive {
    let by = |name, drive: fn(String) -> Drive| attributes.text(name).map(drive);
    by("drive-id", Drive::Id)
        .or_else(|| by("group-id", Drive::OfGroup))
        .or_else(|| by("site-id", Drive::OfSite))
        .or_else(|| by("user-id", Drive::OfUser))
        .unwrap_or(Drive::Mine)
}

pub(crate) fn item(attributes: &Attributes) -> Option<InDrive> {
    let by_id = attributes.text("item-id").map(InDrive::Id);
    by_id.or_else(|| attributes.text("item-path").map(InDrive::Path))
}

pub(crate) fn insight(attributes: &Attributes) -> Option<Insight> {
    match attributes.choice("insight-type").as_str() {
        "trending" => Some(Insight::Trending),
        "used" => Some(Insight::Used),
        _ => None,
    }
}

/// A `drive-id` may name the viewer's own drive, so Graph decides about that one.
pub(crate) fn feature(attributes: &Attributes) -> Feature {
    let is_elsewhere = ["group-id", "site-id", "user-id", "insight-type"]
        .iter()
        .any(|name| attributes.text(name).is_some());
    if is_elsewhere {
        Feature::SharePoint
    } else {
        Feature::Files
    }
}

//! Fictional drives: one for each member of staff, and a library for each Microsoft 365 group.

use jiff::{SignedDuration, Timestamp};
use serde_json::{Value, json};

use super::{Group, Object, Person, company};
use crate::SIOBHAN_ID;
use crate::http::percent_encode;
use crate::random::{Dice, fingerprint};

pub const SHAREPOINT_HOST: &str = "larkspur.sharepoint.example";

/// A path that ends in a slash is a folder.
const PERSONAL: [&str; 22] = [
    "Archive/",
    "Lab results/",
    "Projects/",
    "Projects/Aurora/",
    "Projects/Aurora/Aurora launch checklist.docx",
    "Projects/Aurora/Aurora pricing model.xlsx",
    "Projects/Aurora/Optics bench.png",
    "Projects/Roadmap review.pptx",
    "Projects/R&D #2 (100% draft).docx",
    "Budget forecast.xlsx",
    "Calibration guide.pdf",
    "Customer interviews.docx",
    "Field trial notes.txt",
    "Onboarding plan.docx",
    "Product demo.mp4",
    "Quarterly review.pptx",
    "Sensor firmware.zip",
    "Supplier contacts.csv",
    "Team offsite.jpg",
    "Travel expenses.xlsx",
    "Weekly update.docx",
    "分光計の仕様.pdf",
];
const LIBRARY: [&str; 6] = [
    "General/",
    "General/Meeting notes.docx",
    "General/Ways of working.pdf",
    "Aurora launch plan.pptx",
    "Brand guidelines.pdf",
    "Risk register.xlsx",
];
const HOSTILE_NAME: &str = "' onmouseover='alert(1)' {{ 7 + 7 }} &lt;b&gt;.html";
/// More than one page of Graph's holds.
const LAB_RESULTS: usize = 230;

#[derive(Clone, Copy)]
pub enum Drive {
    Personal(&'static Person),
    Library(&'static Group),
}

#[derive(Clone)]
pub struct File {
    pub drive: Drive,
    /// From the root, whose own path is empty.
    pub path: String,
    pub name: String,
    pub modified_by: &'static Person,
    /// Before the sandbox's anchor.
    pub age: SignedDuration,
    pub size: u64,
    /// `None` for a file.
    pub child_count: Option<usize>,
    /// Of what was uploaded, in hexadecimal.
    pub sha256: Option<String>,
}

/// The files, without folders, in the user's own drive and in their groups' libraries.
pub fn all_visible_to(user: &'static Person) -> Vec<File> {
    let libraries = company().groups.iter().filter_map(Drive::of_group);
    let drives = Drive::of_user(user).into_iter().chain(libraries);
    drives
        .filter(|drive| drive.is_open_to(user))
        .flat_map(Drive::files)
        .filter(|file| file.child_count.is_none())
        .collect()
}

impl Drive {
    pub fn of_user(user: &'static Person) -> Option<Self> {
        user.mail.as_ref()?;
        (!user.is_guest()).then_some(Self::Personal(user))
    }

    pub fn of_group(group: &'static Group) -> Option<Self> {
        group.mail.as_ref().map(|_| Self::Library(group))
    }

    pub fn with_id(id: &str) -> Option<Self> {
        let owner = id.strip_prefix("b!")?;
        match company().person(owner) {
            Some(user) => Self::of_user(user),
            None => Self::of_group(company().group(owner)?),
        }
    }

    pub fn id(self) -> String {
        match self {
            Self::Personal(user) => format!("b!{}", user.id),
            Self::Library(group) => format!("b!{}", group.id),
        }
    }

    /// People share their drive with their manager.
    pub fn is_open_to(self, user: &Person) -> bool {
        match self {
            Self::Personal(owner) => owner.index == user.index || owner.manager == Some(user.index),
            Self::Library(group) => (group.members.iter())
                .any(|member| matches!(member, Object::User(index) if *index == user.index)),
        }
    }

    fn web_url(self) -> String {
        match self {
            Self::Personal(user) => format!("https://{SHAREPOINT_HOST}/personal/{}", user.id),
            Self::Library(group) => format!("https://{SHAREPOINT_HOST}/sites/{}", group.id),
        }
    }

    /// The root comes first.
    pub fn files(self) -> Vec<File> {
        let mut paths = vec!["/".to_owned()];
        match self {
            Self::Personal(user) => {
                paths.extend(PERSONAL.map(String::from));
                paths.extend((1..=LAB_RESULTS).map(|run| format!("Lab results/Run {run:03}.csv")));
                paths.extend((user.id == SIOBHAN_ID).then(|| HOSTILE_NAME.to_owned()));
            }
            Self::Library(_) => paths.extend(LIBRARY.map(String::from)),
        }
        let mut files: Vec<_> = paths.iter().map(|path| self.file(path)).collect();
        for index in 0..files.len() {
            if files[index].child_count.is_some() {
                let folder = Some(files[index].path.as_str());
                let count = files.iter().filter(|file| file.parent() == folder).count();
                files[index].child_count = Some(count);
            }
        }
        files
    }

    fn file(self, written: &str) -> File {
        let (path, is_folder) = (written.trim_end_matches('/'), written.ends_with('/'));
        let mut dice = Dice::new(&format!("{} {path}", self.id()));
        let modified_by = match self {
            Self::Personal(user) => user,
            Self::Library(group) => match group.members[dice.below(group.members.len().min(12))] {
                Object::User(index) => &company().people[index],
                _ => &company().people[0],
            },
        };
        // Old measurements would otherwise crowd out every list of recent files.
        let days_at_least = if path.starts_with("Lab results/") {
            60
        } else {
            0
        };
        let name = path.rsplit('/').next().filter(|name| !name.is_empty());
        File {
            drive: self,
            path: path.to_owned(),
            name: name.unwrap_or("root").to_owned(),
            modified_by,
            age: SignedDuration::from_mins((days_at_least * 1440 + 20 + dice.below(40_000)) as i64),
            size: if is_folder {
                0
            } else {
                900 + dice.below(4_000_000) as u64
            },
            child_count: is_folder.then_some(0),
            sha256: None,
        }
    }

    fn item_id(self, path: &str) -> String {
        let text = format!("{} {}", self.id(), path.to_lowercase());
        format!("01{:016X}", fingerprint(&text))
    }
}

impl File {
    pub fn id(&self) -> String {
        self.drive.item_id(&self.path)
    }

    /// The path of its folder.
    pub fn parent(&self) -> Option<&str> {
        let folder = self.path.rsplit_once('/').map_or("", |(folder, _)| folder);
        (!self.path.is_empty()).then_some(folder)
    }

    /// As a `driveItem`. `anchor` is the tenant's.
    pub fn json(&self, anchor: Timestamp) -> Value {
        let (id, site) = (self.id(), self.drive.web_url());
        let modified = (anchor - self.age)
            .strftime("%Y-%m-%dT%H:%M:%SZ")
            .to_string();
        let person = self.modified_by;
        let by = json!({ "user": { "id": person.id, "displayName": person.name, "email": person.mail } });
        let encoded = percent_encode(&self.path)
            .replace('+', "%20")
            .replace("%2F", "/");
        let mut item = json!({
            "id": id,
            "name": self.name,
            "size": self.size,
            "webUrl": format!("{site}/Documents/{encoded}"),
            "createdDateTime": modified,
            "lastModifiedDateTime": modified,
            "createdBy": by,
            "lastModifiedBy": by,
            "parentReference": { "driveId": self.drive.id() },
        });
        match self.parent() {
            Some(folder) => item["parentReference"]["id"] = self.drive.item_id(folder).into(),
            None => item["root"] = json!({}),
        }
        match self.child_count {
            Some(count) => item["folder"] = json!({ "childCount": count }),
            None => {
                item["file"] = json!({ "mimeType": "application/octet-stream" });
                item["@microsoft.graph.downloadUrl"] =
                    format!("{site}/_layouts/15/download.aspx?UniqueId={id}&tempauth=fictional")
                        .into();
            }
        }
        if let Some(hash) = &self.sha256 {
            item["file"]["hashes"] = json!({ "sha256Hash": hash });
        }
        item
    }
}

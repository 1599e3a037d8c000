//! Drives: items by id and by path, children, uploads and insights.

use std::collections::HashMap;

use aws_lc_rs::digest::{SHA256, digest};
use jiff::SignedDuration;
use parking_lot::Mutex;
use serde_json::{Value, json};

use super::call::Call;
use super::odata::filter::{Filter, Filterable};
use super::odata::order::Order;
use super::odata::paging::Page;
use super::odata::select::Select;
use super::{error, groups};
use crate::company::company;
use crate::company::files::{Drive, File, SHAREPOINT_HOST, all_visible_to};
use crate::http::{Outcome, Reply};

/// The most that Graph takes in one PUT.
pub const LARGEST_UPLOAD: usize = 250 * 1024 * 1024;
const INSIGHTS: usize = 25;
const PROPERTIES: &str = "id name size webUrl createdDateTime lastModifiedDateTime createdBy \
    lastModifiedBy parentReference root folder file remoteItem @microsoft.graph.downloadUrl";
const READ_OWN: &[&str] = &["Files.Read", "Files.ReadWrite"];
const READ_ALL: &[&str] = &["Files.Read.All", "Files.ReadWrite.All", "Sites.Read.All"];

/// The drives that have been uploaded to, by id.
#[derive(Default)]
pub struct ChangedDrives(Mutex<HashMap<String, Vec<File>>>);

impl ChangedDrives {
    pub fn reset(&self) {
        self.0.lock().clear();
    }

    fn files(&self, drive: Drive) -> Vec<File> {
        let changed = self.0.lock().get(&drive.id()).cloned();
        changed.unwrap_or_else(|| drive.files())
    }
}

/// `None` if the path is none of ours.
pub fn route(call: &Call, path: &[&str]) -> Option<Outcome> {
    let (drive, rest) = match path {
        ["me", "insights", kind @ ("trending" | "used"), rest @ ..] => {
            return Some(insights(call, kind, rest));
        }
        ["me", "insights", "shared"] | ["me", "drive", "recent" | "sharedwithme"] => {
            return Some(withdrawn(call));
        }
        [
            "sites",
            site,
            "lists",
            "documents",
            "items",
            number,
            "driveitem",
        ] => {
            return Some(list_item(call, site, number));
        }
        ["me", "drive", rest @ ..] => (Drive::of_user(call.grant.user), rest),
        ["users", key, "drive", rest @ ..] => {
            (company().person(key).and_then(Drive::of_user), rest)
        }
        ["groups", id, "drive", rest @ ..] => {
            (groups::find(id).ok().and_then(Drive::of_group), rest)
        }
        ["sites", site, "drive", rest @ ..] => (of_site(site), rest),
        ["drives", id, rest @ ..] => (Drive::with_id(id), rest),
        _ => return None,
    };
    let as_sent = &call.segments[path.len() - rest.len()..];
    Some(readable(call, drive).and_then(|drive| in_drive(call, drive, as_sent)))
}

/// A group's site has the id `host,group id,group id`.
fn of_site(id: &str) -> Option<Drive> {
    match id.split(',').collect::<Vec<_>>()[..] {
        [SHAREPOINT_HOST, group, _] => Drive::of_group(company().group(group)?),
        _ => None,
    }
}

fn denied() -> Reply {
    error::reply(403, "accessDenied", "Access denied")
}

fn not_found() -> Reply {
    error::reply(404, "itemNotFound", "The resource could not be found.")
}

fn is_callers(call: &Call, drive: Drive) -> bool {
    matches!(drive, Drive::Personal(owner) if call.is_caller(owner))
}

fn readable(call: &Call, drive: Option<Drive>) -> Outcome<Drive> {
    if !call.has_any_scope(READ_ALL) {
        call.require_scope(READ_OWN, denied)?;
    }
    let drive = drive.ok_or_else(not_found)?;
    if !is_callers(call, drive) {
        call.require_scope(READ_ALL, denied)?;
    }
    drive
        .is_open_to(call.grant.user)
        .then_some(drive)
        .ok_or_else(denied)
}

fn require_get(call: &Call) -> Outcome<()> {
    match call.request.method.as_str() {
        "GET" => Ok(()),
        _ => Err(error::wrong_method()),
    }
}

fn at<'a>(files: &'a [File], path: &str) -> Option<&'a File> {
    let path = path.to_lowercase();
    files.iter().find(|file| file.path.to_lowercase() == path)
}

fn joined(folder: &str, below: &str) -> String {
    format!("{folder}/{below}").trim_matches('/').to_owned()
}

/// Takes `root` or `items/{id}`, then perhaps `:/a/path:`, then what to do there.
fn in_drive(call: &Call, drive: Drive, segments: &[String]) -> Outcome {
    let files = call.tenant.drives.files(drive);
    let address = segments.join("/");
    let (start, below, action) = match address.split_once(":/") {
        Some((start, rest)) => {
            let (below, action) = rest.split_once(':').unwrap_or((rest, ""));
            (start, below, action.trim_start_matches('/'))
        }
        None => match address.rsplit_once('/') {
            Some((start, action)) if start != "items" => (start, "", action),
            _ => (address.as_str(), "", ""),
        },
    };
    let start = match start.strip_prefix("items/") {
        None if start != "root" => return Err(error::unknown_path(&[start])),
        None | Some("root") => files.first(),
        Some(id) => files.iter().find(|file| file.id() == id),
    };
    let path = joined(&start.ok_or_else(not_found)?.path, below);
    if (call.request.method.as_str(), action) == ("PUT", "content") {
        return upload(call, drive, &path);
    }
    require_get(call)?;
    let item = at(&files, &path).ok_or_else(not_found)?;
    match action {
        "" => one(call, item),
        "children" => children(call, &files, item),
        other => Err(error::unknown_path(&[other])),
    }
}

fn one(call: &Call, item: &File) -> Outcome {
    call.allow_options(&["$select"])?;
    let select = Select::of(call, &[PROPERTIES])?;
    let record = select.outlook_item(&item.json(call.tenant.anchor));
    Ok(call.entity("driveItems", record))
}

fn children(call: &Call, files: &[File], folder: &File) -> Outcome {
    call.allow_options(&["$select", "$top", "$skiptoken", "$orderby"])?;
    let select = Select::of(call, &[PROPERTIES])?;
    let inside = |file: &&File| file.parent() == Some(folder.path.as_str());
    let mut found: Vec<_> = files.iter().filter(inside).collect();
    found.sort_by_key(|file| (file.child_count.is_none(), file.name.to_lowercase()));
    let mut records: Vec<Value> = found
        .iter()
        .map(|file| file.json(call.tenant.anchor))
        .collect();
    Order::of(call, "name size lastModifiedDateTime")?.sort(&mut records, |record| record);
    let show = |record: &Value| select.outlook_item(record);
    Ok(Page::of_drive(call)?.reply(call, "driveItems", &records, show))
}

/// The items of a library's list are numbered from 1.
fn list_item(call: &Call, site: &str, number: &str) -> Outcome {
    require_get(call)?;
    let files = call.tenant.drives.files(readable(call, of_site(site))?);
    let number = number.parse::<usize>().ok().filter(|number| *number > 0);
    one(
        call,
        number
            .and_then(|number| files.get(number))
            .ok_or_else(not_found)?,
    )
}

fn upload(call: &Call, drive: Drive, path: &str) -> Outcome {
    if !call.has_any_scope(&["Files.ReadWrite.All"]) {
        call.require_scope(&["Files.ReadWrite"], denied)?;
        is_callers(call, drive).then_some(()).ok_or_else(denied)?;
    }
    call.allow_options(&["@microsoft.graph.conflictbehavior"])?;
    if call.request.header("content-length").is_none() {
        return Err(error::reply(
            411,
            "lengthRequired",
            "Content-Length is required.",
        ));
    }
    let (folder, name) = path.rsplit_once('/').unwrap_or(("", path));
    if name.is_empty() || name.contains(['"', '*', ':', '<', '>', '?', '\\', '|']) {
        return Err(error::reply(
            400,
            "invalidRequest",
            "The name is not valid.",
        ));
    }
    let mut changed = call.tenant.drives.0.lock();
    let files = changed.entry(drive.id()).or_insert_with(|| drive.files());
    let folder = at(files, folder).filter(|found| found.child_count.is_some());
    let folder = folder.ok_or_else(not_found)?.path.clone();
    let taken = at(files, path).cloned();
    let behaviour = call.options.get("@microsoft.graph.conflictbehavior");
    let (name, status) = match (taken, behaviour.unwrap_or("replace")) {
        (None, "fail" | "rename" | "replace") => (name.to_owned(), 201),
        (Some(old), "replace") if old.child_count.is_none() => {
            files.retain(|file| file.path != old.path);
            (old.name, 200)
        }
        (Some(_), "rename") => (free_name(files, &folder, name), 201),
        (Some(_), "fail" | "replace") => {
            return Err(error::reply(409, "nameAlreadyExists", "The name is taken."));
        }
        _ => return Err(error::bad_request("Unknown conflict behavior.")),
    };
    let content = &call.request.body;
    let hash = digest(&SHA256, content);
    let file = File {
        drive,
        path: joined(&folder, &name),
        name,
        modified_by: call.grant.user,
        age: SignedDuration::ZERO,
        size: content.len() as u64,
        child_count: None,
        sha256: Some(
            hash.as_ref()
                .iter()
                .map(|byte| format!("{byte:02X}"))
                .collect(),
        ),
    };
    let reply = Reply::json(status, file.json(call.tenant.anchor));
    if let Some(folder) = files
        .iter_mut()
        .find(|file| status == 201 && file.path == folder)
    {
        folder.child_count = folder.child_count.map(|count| count + 1);
    }
    files.push(file);
    Ok(reply)
}

fn free_name(files: &[File], folder: &str, name: &str) -> String {
    let (stem, extension) = name.split_at(name.rfind('.').unwrap_or(name.len()));
    (1..=files.len())
        .map(|number| format!("{stem} {number}{extension}"))
        .find(|name| at(files, &joined(folder, name)).is_none())
        .unwrap_or_default()
}

/// These still answer, with nothing.
fn withdrawn(call: &Call) -> Outcome {
    require_get(call)?;
    readable(call, Drive::of_user(call.grant.user))?;
    Ok(Page::of_drive(call)?.reply(call, "driveItems", &[], Value::clone))
}

fn insights(call: &Call, kind: &str, rest: &[&str]) -> Outcome {
    require_get(call)?;
    call.require_scope(&["Sites.Read.All"], denied)?;
    let mut files = all_visible_to(call.grant.user);
    files.retain(|file| kind == "used" || !is_callers(call, file.drive));
    files.sort_by_key(|file| file.age);
    files.truncate(INSIGHTS);
    match rest {
        [] => {}
        [id, "resource"] => {
            let found = files.iter().find(|file| file.id().eq_ignore_ascii_case(id));
            return one(call, found.ok_or_else(not_found)?);
        }
        _ => return Err(error::unknown_path(rest)),
    }
    call.allow_options(&["$top", "$skiptoken", "$filter"])?;
    let filterable = Filterable {
        texts: "resourceReference/type",
        text_lists: "",
        flags: "",
        times: "",
    };
    let filter = Filter::of(call, &filterable)?;
    let insight = |file: &File| {
        json!({
            "id": file.id(),
            "resourceVisualization": { "title": file.name },
            "resourceReference": {
                "id": format!("drives/{}/items/{}", file.drive.id(), file.id()),
                "type": "microsoft.graph.driveItem",
                "webUrl": file.json(call.tenant.anchor)["webUrl"],
            },
        })
    };
    let mut records: Vec<_> = files.iter().map(insight).collect();
    records.retain(|record| filter.as_ref().is_none_or(|filter| filter.matches(record)));
    Ok(Page::of_drive(call)?.reply(call, "insights", &records, Value::clone))
}

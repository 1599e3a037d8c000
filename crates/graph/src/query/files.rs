use serde_json::Value;

use crate::{
    ErrorKind, GraphError, Loader, Page, Path, Request, Window, Write,
    model::{DriveItem, Resource},
};

/// What Graph gives in one page of children.
const PAGE_SIZE: usize = 200;

#[derive(Clone, Debug)]
pub enum Drive {
    Mine,
    Id(String),
    OfGroup(String),
    OfSite(String),
    OfUser(String),
}

/// A file or folder within a drive.
#[derive(Clone, Debug)]
pub enum InDrive {
    Id(String),
    /// Names between slashes. Without any, the root.
    Path(String),
}

#[derive(Clone, Copy, Debug)]
pub enum Insight {
    Trending,
    Used,
}

/// What an upload does when the folder has a file of that name.
#[derive(Clone, Copy, Debug, Default, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum IfTaken {
    #[default]
    Fail,
    Rename,
    Replace,
}

impl Drive {
    fn path(&self) -> Path {
        match self {
            Self::Mine => Path::new("/me/drive"),
            Self::Id(id) => Path::new("/drives").key(id),
            Self::OfGroup(id) => Path::new("/groups").key(id).then("/drive"),
            Self::OfSite(id) => Path::new("/sites").key(id).then("/drive"),
            Self::OfUser(id) => Path::new("/users").key(id).then("/drive"),
        }
    }

    fn item(&self, item: &InDrive) -> Result<Path, GraphError> {
        match item {
            // Graph decodes a path before it reads it, so such an id would lead elsewhere.
            InDrive::Id(id) if id.contains(['/', '\\', ':']) => Err(ErrorKind::BadPath.into()),
            InDrive::Id(id) => Ok(self.path().then("/items").key(id)),
            InDrive::Path(names) => {
                let names = names.split('/').filter(|name| !name.is_empty());
                self.path().then("/root").below(names)
            }
        }
    }
}

impl Insight {
    fn path(self) -> Path {
        Path::new(match self {
            Self::Trending => "/me/insights/trending",
            Self::Used => "/me/insights/used",
        })
    }
}

impl Write {
    /// Puts a file in a folder. Graph takes up to 250 MB this way.
    pub fn upload(
        (drive, folder): (&str, &str),
        name: &str,
        if_taken: IfTaken,
        length: u64,
        content: reqwest::Body,
    ) -> Result<Self, GraphError> {
        let folder = Drive::Id(drive.into()).item(&InDrive::Id(folder.into()))?;
        let behaviour = match if_taken {
            IfTaken::Fail => "fail",
            IfTaken::Rename => "rename",
            IfTaken::Replace => "replace",
        };
        let path = folder.below([name])?.then("/content");
        let path = path.option("@microsoft.graph.conflictBehavior", behaviour);
        Ok(
            Self::put_stream(path, "application/octet-stream", length, content)
                .clears(&["drive", "drives"]),
        )
    }
}

impl Loader {
    pub async fn drive_item(
        &self,
        drive: &Drive,
        item: &InDrive,
    ) -> Result<Resource<DriveItem>, GraphError> {
        self.one(Request::get(drive.item(item)?)).await
    }

    pub async fn drive_children(
        &self,
        drive: &Drive,
        folder: &InDrive,
        window: Window,
    ) -> Result<Page<DriveItem>, GraphError> {
        let path = drive.item(folder)?.then("/children");
        self.page(Request::get(path.option("$top", PAGE_SIZE)), window)
            .await
    }

    pub async fn file_in_list(
        &self,
        site: &str,
        list: &str,
        item: &str,
    ) -> Result<Resource<DriveItem>, GraphError> {
        let list = Path::new("/sites").key(site).then("/lists").key(list);
        self.one(Request::get(
            list.then("/items").key(item).then("/driveItem"),
        ))
        .await
    }

    pub async fn file_of_insight(
        &self,
        insight: Insight,
        id: &str,
    ) -> Result<Resource<DriveItem>, GraphError> {
        self.one(Request::get(insight.path().key(id).then("/resource")))
            .await
    }

    /// Insights name sites and pages too, and files that have gone since. Those are left out.
    pub async fn files_of_insights(
        &self,
        insight: Insight,
        window: Window,
    ) -> Result<Page<DriveItem>, GraphError> {
        let only_files = "resourceReference/type eq 'microsoft.graph.driveItem'";
        let request = Request::get(insight.path().option("$filter", only_files));
        let page = self.page::<Value>(request, window).await?;
        let ids = page.items.iter().filter_map(|item| item["id"].as_str());
        let files = futures::future::join_all(ids.map(|id| self.file_of_insight(insight, id)));
        Ok(Page {
            items: still_there(files.await)?,
            more: page.more,
            total: None,
        })
    }

    /// The file for a path that an author wrote.
    pub async fn written_file(&self, request: Request) -> Result<Resource<DriveItem>, GraphError> {
        self.one(request).await
    }

    pub async fn written_files(
        &self,
        requests: Vec<Request>,
    ) -> Result<Vec<Resource<DriveItem>>, GraphError> {
        let files = requests.into_iter().map(|one| self.written_file(one));
        still_there(futures::future::join_all(files).await)
    }
}

fn still_there<T>(files: Vec<Result<T, GraphError>>) -> Result<Vec<T>, GraphError> {
    let is_gone = |file: &Result<T, GraphError>| matches!(file, Err(error) if error.kind == ErrorKind::NotFound);
    files.into_iter().filter(|file| !is_gone(file)).collect()
}

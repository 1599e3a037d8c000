use super::DIRECTORY_LIFE;
use crate::{
    GraphError, Loader, Page, Path, Request, Window,
    model::{MailFolder, MailboxSettings, Message, Resource},
    path::search_clause,
};

const LIST_FIELDS: &str = "id,subject,bodyPreview,from,sender,receivedDateTime,isRead,isDraft,\
    hasAttachments,importance,webLink";
const FOLDER_FIELDS: &str = "id,displayName,unreadItemCount,childFolderCount";
/// Larger pages risk a gateway timeout.
const LARGEST_PAGE: usize = 250;
/// Graph returns no more for a search.
const MOST_SEARCH_RESULTS: usize = 1000;

#[derive(Clone, Copy, Debug, Default)]
pub struct MailQuery<'a> {
    /// An id or a well-known name. `None` is the whole mailbox.
    pub folder: Option<&'a str>,
    pub unread_only: bool,
    pub search: Option<&'a str>,
}

impl Loader {
    pub async fn mailbox_settings(&self) -> Result<Resource<MailboxSettings>, GraphError> {
        let request = Request::get(Path::new("/me/mailboxSettings")).cached_for(DIRECTORY_LIFE);
        self.aside().one(request).await
    }

    pub async fn mail_folder(&self, folder: &str) -> Result<Resource<MailFolder>, GraphError> {
        self.one(Request::get(
            Path::new("/me/mailFolders")
                .key(folder)
                .option("$select", FOLDER_FIELDS),
        ))
        .await
    }

    /// The folders in `parent`, or those at the top.
    pub async fn mail_folders(
        &self,
        parent: Option<&str>,
    ) -> Result<Vec<Resource<MailFolder>>, GraphError> {
        let mut path = Path::new("/me/mailFolders");
        if let Some(parent) = parent {
            path = path.key(parent).then("/childFolders");
        }
        let path = path.option("$select", FOLDER_FIELDS).option("$top", 100);
        self.items(Request::get(path), Window::ALL).await
    }

    /// Newest first.
    pub async fn messages(
        &self,
        query: MailQuery<'_>,
        window: Window,
    ) -> Result<Page<Message>, GraphError> {
        let holder = query.folder.map_or(Path::new("/me"), |folder| {
            Path::new("/me/mailFolders").key(folder)
        });
        let mut path = holder.then("/messages").option("$select", LIST_FIELDS);
        // Later windows are reached by walking from the start, so they take long strides.
        let page_size = if window.skip == 0 {
            window.take.clamp(1, LARGEST_PAGE)
        } else {
            LARGEST_PAGE
        };
        match query.search.map(with_balanced_quotes).as_deref() {
            Some(text) if query.unread_only => {
                return self
                    .unread_among(path.option("$search", search_clause(text)), window)
                    .await;
            }
            Some(text) => path = path.option("$search", search_clause(text)),
            None => {
                if query.unread_only {
                    // The property sorted by must lead the filter.
                    path = path.option(
                        "$filter",
                        "receivedDateTime ge 1900-01-01T00:00:00Z and isRead eq false",
                    );
                }
                path = path.option("$orderby", "receivedDateTime desc");
            }
        }
        self.page(Request::get(path.option("$top", page_size)), window)
            .await
    }

    /// `$search` cannot be combined with `$filter`, so its results are filtered here.
    async fn unread_among(
        &self,
        search: Path,
        window: Window,
    ) -> Result<Page<Message>, GraphError> {
        let request = Request::get(search.option("$top", LARGEST_PAGE));
        let mut found = self
            .items::<Message>(request, Window::first(MOST_SEARCH_RESULTS))
            .await?;
        found.retain(|message| message.is_unread());
        let total = found.len();
        Ok(Page {
            items: found
                .into_iter()
                .skip(window.skip)
                .take(window.take)
                .collect(),
            more: total > window.skip.saturating_add(window.take),
            total: Some(total),
        })
    }

    pub async fn messages_from(
        &self,
        address: &str,
        count: usize,
    ) -> Result<Vec<Resource<Message>>, GraphError> {
        // An address is data. These characters would make it more than one search term.
        if address.contains(|letter: char| letter.is_whitespace() || "\"():*".contains(letter)) {
            return Ok(Vec::new());
        }
        let search = format!("from:{address}");
        let query = MailQuery {
            search: Some(&search),
            ..MailQuery::default()
        };
        Ok(self.messages(query, Window::first(count)).await?.items)
    }

    pub async fn message(&self, id: &str) -> Result<Resource<Message>, GraphError> {
        let fields = format!("{LIST_FIELDS},body,toRecipients,ccRecipients");
        self.one(Request::get(
            Path::new("/me/messages").key(id).option("$select", fields),
        ))
        .await
    }
}

/// Quotes mark a phrase, and Outlook refuses one that is left open.
fn with_balanced_quotes(text: &str) -> String {
    match text.matches('"').count() % 2 {
        0 => text.to_owned(),
        _ => text.replace('"', " "),
    }
}

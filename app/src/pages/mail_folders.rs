//! The mail page's folder tree.

use dayboard_graph::model::{MailFolder, Resource};
use dayboard_locale::Formats;
use futures::{
    FutureExt,
    future::{BoxFuture, join3},
};

use crate::{
    Cx, Html,
    app::MAIL,
    html::together,
    ui::{Icon, IconName},
};

/// Each level costs a round trip.
const DEEPEST_LEVEL: usize = 4;

struct Tree<'a> {
    cx: &'a Cx,
    formats: &'a Formats,
    inbox: Option<&'a str>,
    current: Option<&'a str>,
}

pub(super) async fn folders(cx: Cx, chosen: Option<String>) -> Html {
    let (top, inbox, formats) = join3(
        cx.graph.mail_folders(None),
        cx.graph.mail_folder("inbox"),
        cx.formats(),
    )
    .await;
    let inbox = inbox.as_ref().ok().and_then(|inbox| inbox.id.as_deref());
    let mut top = match top {
        Ok(top) => top,
        Err(error) if error.kind.is_passing() => {
            return html! { <p class="db-quiet">"Folders could not be loaded."</p> <a href="">"Try again"</a> };
        }
        // The message list beside it fails the same way, and says why.
        Err(_) => return Html::default(),
    };
    top.sort_by_key(|folder| folder.id.as_deref() != inbox);
    let tree = Tree {
        cx: &cx,
        formats,
        inbox,
        current: chosen.as_deref().or(inbox),
    };
    tree.level(top, 1).await
}

impl Tree<'_> {
    fn level(&self, folders: Vec<Resource<MailFolder>>, depth: usize) -> BoxFuture<'_, Html> {
        async move {
            if folders.is_empty() {
                return Html::default();
            }
            let items = together(folders.iter().map(|folder| self.folder(folder, depth))).await;
            html! { <ul>{items}</ul> }
        }
        .boxed()
    }

    async fn folder(&self, folder: &MailFolder, depth: usize) -> Html {
        let id = folder.id.as_deref();
        let children = match id.filter(|_| folder.child_folder_count > 0 && depth < DEEPEST_LEVEL) {
            Some(id) => self
                .cx
                .graph
                .mail_folders(Some(id))
                .await
                .unwrap_or_default(),
            None => Vec::new(),
        };
        let children = self.level(children, depth + 1).await;
        let unread =
            (folder.unread_item_count > 0).then(|| self.formats.count(folder.unread_item_count));
        html! {
            <li>
                <a href=MAIL.link().with_some("folder", id).href() aria-current=(id == self.current).then_some("true")>
                    <Icon name={if id == self.inbox { IconName::Inbox } else { IconName::Folder }} />
                    <bdi>{folder.display_name.clone()}</bdi>
                    {unread.map(|count| view! { <span class="db-unread-count">{count} <span class="db-visually-hidden">" unread"</span></span> })}
                </a>
                {children}
            </li>
        }
    }
}

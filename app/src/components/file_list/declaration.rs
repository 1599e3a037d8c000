use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part};

use crate::{
    components::{
        file::{VIEWS, locator},
        role,
    },
    markup::{ERROR, LOADING, NO_DATA},
};

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-file-list",
    summary: "The files in a folder, by default the root of the viewer's drive. It needs the feature `files`, and `sharepoint` beyond that drive. A folder opens in place, and a file in Microsoft 365. The upload attributes only guide people in the browser; the server enforces `max_upload_mb`. `dayboard check` notes the paths that Microsoft has withdrawn, such as `/me/drive/recent`.",
    attributes: &[
        Attribute::new("files", Json, "Drive items to show, without a call"),
        Attribute::new(
            "file-list-query",
            GraphPath,
            "The path of a collection of drive items",
        ),
        Attribute::new(
            "file-queries",
            GraphPath,
            "The paths of single drive items, separated by commas",
        ),
        Attribute::new("item-id", Text, "The folder's id"),
        Attribute::new(
            "item-path",
            Text,
            "The folder's path from the root, as plain text",
        ),
        locator::DRIVE_ID,
        locator::GROUP_ID,
        locator::SITE_ID,
        locator::USER_ID,
        locator::INSIGHT_TYPE,
        Attribute::new("item-view", Choice(VIEWS), "Default `threelines`"),
        Attribute::new(
            "page-size",
            Number,
            "How many to show at first, and how many more each time. Default 10",
        ),
        Attribute::new(
            "file-extensions",
            List,
            "Shows only files with one of these, among the first 1,000 items",
        ),
        Attribute::new("hide-more-files-button", Flag, "Shows only the first page"),
        Attribute::new(
            "disable-open-on-click",
            Flag,
            "A click only fires `itemClick`",
        ),
        Attribute::new(
            "enable-file-upload",
            Flag,
            "Offers upload to the folder shown, with the feature `file-upload`. Saved templates cannot",
        ),
        Attribute::new(
            "max-upload-file",
            Number,
            "How many files can be chosen at once. Default 10",
        ),
        Attribute::new(
            "max-file-size",
            Number,
            "In KB. It can only lower the deployment's limit",
        ),
        Attribute::new(
            "excluded-file-extensions",
            List,
            "Files with one of these are not uploaded",
        ),
    ],
    parts: &[
        Part::new(
            "default",
            &["files"],
            "The whole list, in place of folders, paging and upload",
        ),
        Part::new("file", &["file"], "Each file or folder"),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[Child {
        tag: "mgt-file",
        roles: role::NONE,
    }],
    passes_roles: false,
    events: &[("itemClick", "A file or folder is clicked; the drive item")],
    scopes: &[
        "Files.Read",
        "Files.Read.All and Sites.Read.All for other drives and insights",
        "Files.ReadWrite to upload",
    ],
};

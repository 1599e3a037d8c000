use dayboard_template::{Attribute, AttributeKind::*, Child, Declaration, Part, Variables};

use crate::{
    components::role,
    markup::{ERROR, LOADING, NO_DATA},
};

const fn result(name: &'static str, help: &'static str) -> Part {
    Part {
        name,
        variables: Variables::FieldsOf("the hit: `hitId`, `rank`, `summary`, `resource`"),
        help,
    }
}

pub(crate) static DECLARATION: Declaration = Declaration {
    tag: "mgt-search-results",
    summary: "Results from Microsoft Search, in pages. Script can set its `queryString`, or the attribute, and call `refresh()`. Files, lists and sites take the `sharepoint` feature.",
    attributes: &[
        Attribute::new(
            "query-string",
            Text,
            "In KQL, up to 1,000 characters. Without it nothing is searched",
        ),
        Attribute::new(
            "query-template",
            Text,
            "KQL in which `{searchTerms}` stands for the query",
        ),
        Attribute::new(
            "entity-types",
            List,
            "Default `driveItem,listItem,site`. `message`, `event` and `person` each go alone",
        ),
        Attribute::new(
            "size",
            Number,
            "Results on a page: up to 25 of mail or events, else 200. Default 10",
        ),
        Attribute::new(
            "paging-max",
            Number,
            "How many page numbers to offer, up to 20. Default 7",
        ),
        Attribute::new("version", Choice(&["v1.0", "beta"]), "Default `v1.0`"),
        Attribute::new("fields", List, "The properties to ask for"),
        Attribute::new(
            "content-sources",
            List,
            "The connections to search for `externalItem`",
        ),
        Attribute::new(
            "enable-top-results",
            Flag,
            "Puts the most relevant messages first",
        ),
        Attribute::new(
            "scopes",
            List,
            "Accepted and ignored; the deployment's permissions apply",
        ),
        Attribute::new(
            "fetch-thumbnail",
            Flag,
            "Accepted and ignored; a file shows its icon",
        ),
        Attribute::new(
            "cache-enabled",
            Flag,
            "Lets `cache-invalidation-period` apply. Without it a reply is kept for a minute",
        ),
        Attribute::new(
            "cache-invalidation-period",
            Number,
            "Milliseconds to keep a reply, up to an hour. Default 30,000",
        ),
    ],
    parts: &[
        Part {
            name: "default",
            variables: Variables::FieldsOf("the reply"),
            help: "All results of a page, which are in `value[0].hitsContainers[0].hits`",
        },
        Part {
            name: "header",
            variables: Variables::FieldsOf("the reply"),
            help: "Above the results",
        },
        result("result-driveItem", "A file or folder"),
        result("result-listItem", "An item of a SharePoint list"),
        result("result-list", "A SharePoint list"),
        result("result-drive", "A document library"),
        result("result-site", "A SharePoint site"),
        result("result-message", "A mail message"),
        result("result-event", "An event"),
        result("result-person", "A person"),
        result("result-chatMessage", "A Teams message"),
        result("result-externalItem", "An item from a Graph connector"),
        result("result-bookmark", "A bookmark"),
        result("result-acronym", "An acronym"),
        result("result-qna", "A question with its answer"),
        LOADING,
        NO_DATA,
        ERROR,
    ],
    children: &[
        Child {
            tag: "mgt-person",
            roles: role::NONE,
        },
        Child {
            tag: "mgt-file",
            roles: role::NONE,
        },
    ],
    passes_roles: false,
    events: &[(
        "dataChange",
        "Each load; `response` and `error`. It bubbles",
    )],
    scopes: &[
        "Files.Read.All",
        "Sites.Read.All",
        "Mail.Read",
        "Calendars.Read",
        "People.Read",
    ],
};

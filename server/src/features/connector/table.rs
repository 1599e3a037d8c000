//! Every action of the connector. The router and the definition are both made from this.

use axum::routing::{MethodRouter, get};
use serde_json::{Value, json};

use super::{lists, meetings, shapes};
use crate::features::api::{ApiState, DEFAULT_TOP, SKIP, TOP};

pub(super) struct Action {
    pub path: &'static str,
    pub handler: MethodRouter<ApiState>,
    pub description: Value,
}

const MEETINGS: &str = "ListMeetingChoices";
const SHAPES: &str = "ListShapeChoices";
const GROUPS: &str = "ListGroupChoices";
const FOLDERS: &str = "ListFolderChoices";
const MEETING_SCHEMA: &str = "GetMeetingSchema";

pub(super) fn actions() -> Vec<Action> {
    let lookup = |path, handler, id, summary| {
        Action::new(path, handler, id, summary)
            .replies("Fills a pick-list.", shapes::choices())
            .internal()
    };
    vec![
        Action::new("/me", get(lists::profile), "GetProfile", "Get my profile")
            .replies("Your name, title and contact details.", shapes::person()),
        Action::new(
            "/agenda",
            get(lists::agenda),
            "ListMeetings",
            "List my meetings",
        )
        .takes([
            text(
                "start",
                "From",
                "A date or time, in UTC unless it has an offset. The default is now.",
            ),
            text(
                "end",
                "Until",
                "At most 92 days later. The default is 7 days later.",
            ),
        ])
        .paged(
            "Your meetings in a period, earliest first.",
            shapes::fixed_meeting(),
        ),
        Action::new("/meeting", get(meetings::read), "GetMeeting", "Get meeting")
            .takes(meeting_parameters())
            .replies(
                "One meeting, with each role as a property.",
                dynamic_meeting(),
            ),
        Action::new(
            "/messages",
            get(lists::mail),
            "ListMessages",
            "List my mail",
        )
        .takes([
            picked(
                FOLDERS,
                text("folder", "Folder", "The default is the whole mailbox."),
            ),
            switch(
                "unread",
                "Only unread",
                "Leaves out messages that you have read.",
            ),
            text("search", "Search", "Words to search for."),
        ])
        .paged(
            "Your messages without bodies, newest first.",
            shapes::message(),
        ),
        Action::new("/people", get(lists::people), "ListPeople", "Find people")
            .takes([text(
                "search",
                "Search",
                "A name or address. Without one, the people you work with.",
            )])
            .paged("People in your organisation.", shapes::person()),
        Action::new("/person", get(lists::person), "GetPerson", "Get person")
            .takes([required(text(
                "person",
                "Person",
                "A mail address, sign-in name or object ID.",
            ))])
            .replies(
                "A colleague's name, title and contact details.",
                shapes::person(),
            ),
        Action::new(
            "/groups/{group}/members",
            get(lists::members),
            "ListGroupMembers",
            "List group members",
        )
        .takes([
            picked(
                GROUPS,
                in_path(text(
                    "group",
                    "Group",
                    "One of your groups, or any group's object ID.",
                )),
            ),
            switch(
                "nested",
                "Include nested",
                "Also lists the members of groups within it.",
            ),
        ])
        .paged("A group's members, by name.", shapes::member()),
        Action::new(
            "/meeting/schema",
            get(meetings::describe),
            MEETING_SCHEMA,
            "Get a meeting's schema",
        )
        .takes(meeting_parameters())
        .replies(
            "The JSON Schema of what Get meeting returns.",
            shapes::schema_holder(),
        )
        .internal(),
        lookup(
            "/choices/meetings",
            get(lists::meeting_choices),
            MEETINGS,
            "List meetings to pick",
        ),
        lookup(
            "/choices/shapes",
            get(meetings::shape_choices),
            SHAPES,
            "List shapes to pick",
        ),
        lookup(
            "/choices/groups",
            get(lists::group_choices),
            GROUPS,
            "List groups to pick",
        ),
        lookup(
            "/choices/folders",
            get(lists::folder_choices),
            FOLDERS,
            "List folders to pick",
        ),
    ]
}

impl Action {
    fn new(path: &'static str, handler: MethodRouter<ApiState>, id: &str, summary: &str) -> Self {
        let description = json!({ "operationId": id, "summary": summary, "parameters": [] });
        Self {
            path,
            handler,
            description,
        }
    }

    fn takes(mut self, parameters: impl IntoIterator<Item = Value>) -> Self {
        if let Some(list) = self.description["parameters"].as_array_mut() {
            list.extend(parameters);
        }
        self
    }

    fn replies(mut self, meaning: &str, schema: Value) -> Self {
        self.description["description"] = meaning.into();
        self.description["responses"] = json!({
            "200": { "description": meaning, "schema": schema },
            "default": { "description": "An error, as RFC 9457 problem details." },
        });
        self
    }

    fn paged(mut self, meaning: &str, item: Value) -> Self {
        self.description["x-ms-pageable"] = json!({ "nextLinkName": "nextLink" });
        let numbers = [
            (
                "top",
                "Page size",
                "How many items to return.",
                TOP,
                DEFAULT_TOP,
            ),
            ("skip", "Skip", "How many items to pass over.", SKIP, 0),
        ];
        let paging = numbers.map(|(name, title, meaning, range, default)| {
            let mut number = parameter("integer", name, title, meaning);
            number["minimum"] = (*range.start()).into();
            number["maximum"] = (*range.end()).into();
            number["default"] = default.into();
            number["x-ms-visibility"] = "advanced".into();
            number
        });
        self.takes(paging).replies(meaning, shapes::page_of(item))
    }

    fn internal(mut self) -> Self {
        self.description["x-ms-visibility"] = "internal".into();
        self
    }
}

/// The ID is in the query, since a gateway may decode a slash in a path. Both are required,
/// since the designer makes a lookup only when it has every argument.
fn meeting_parameters() -> [Value; 2] {
    let meeting = text("meeting", "Meeting", "One of your meetings, or its ID.");
    let mut shape = text(
        "shape",
        "Shape",
        "Decides which properties the meeting has.",
    );
    shape["default"] = meetings::DEFAULT_SHAPE.into();
    [picked(MEETINGS, meeting), picked(SHAPES, shape)].map(required)
}

fn dynamic_meeting() -> Value {
    let arguments =
        |form: &str| json!({ "meeting": { form: "meeting" }, "shape": { form: "shape" } });
    json!({
        "type": "object",
        "title": "Meeting",
        "description": "Its properties depend on the meeting and the shape.",
        "x-ms-dynamic-schema": {
            "operationId": MEETING_SCHEMA,
            "parameters": arguments("parameter"),
            "value-path": "schema",
        },
        "x-ms-dynamic-properties": {
            "operationId": MEETING_SCHEMA,
            "parameters": arguments("parameterReference"),
            "itemValuePath": "schema",
        },
    })
}

fn parameter(kind: &str, name: &str, title: &str, meaning: &str) -> Value {
    json!({ "name": name, "in": "query", "type": kind, "x-ms-summary": title, "description": meaning })
}

fn text(name: &str, title: &str, meaning: &str) -> Value {
    parameter("string", name, title, meaning)
}

fn switch(name: &str, title: &str, meaning: &str) -> Value {
    parameter("boolean", name, title, meaning)
}

fn required(mut parameter: Value) -> Value {
    parameter["required"] = true.into();
    parameter
}

fn in_path(mut parameter: Value) -> Value {
    parameter["in"] = "path".into();
    parameter["x-ms-url-encoding"] = "single".into();
    required(parameter)
}

fn picked(lookup: &str, mut parameter: Value) -> Value {
    parameter["x-ms-dynamic-values"] = json!({
        "operationId": lookup,
        "value-collection": "value",
        "value-path": "id",
        "value-title": "title",
    });
    parameter["x-ms-dynamic-list"] = json!({
        "operationId": lookup,
        "itemsPath": "value",
        "itemValuePath": "id",
        "itemTitlePath": "title",
    });
    parameter
}

//! The data that expressions and templates run against. The names are those that the seeds use.

use std::sync::{Arc, LazyLock};

use dayboard_expression::{Budget, Env, Scope, Value};
use dayboard_locale::{Formats, find_zone};
use serde_json::json;

/// Far below a real render's, so that work or memory that is not charged for stands out.
const STEPS: usize = 50_000;
pub const BYTES: usize = 512 * 1024;

/// It is in the data, and so must be in no error.
pub const SECRET: &str = "Quarterly";

const HOSTILE: &str = "\"'></style></title></svg>--><script>a()</script><img src=//a.example onerror=a()>\
    <iframe></iframe><form><input></form>{{ title }}";

static DATA: LazyLock<Value> = LazyLock::new(|| {
    let person = json!({ "displayName": HOSTILE, "mail": "\tjava\nscript:a()", "personImage": "//a.example" });
    let when =
        json!({ "dateTime": "2021-03-28T02:30:00.0000000", "timeZone": "W. Europe Standard Time" });
    let event = json!({ "subject": HOSTILE, "start": when, "end": when, "attendees": [person] });
    Value::from(&json!({
        "title": format!("{SECRET} review"),
        "risky": HOSTILE,
        "url": "javascript:a()",
        "css": "red;}*{background:url(//a.example)}",
        "padded": " \t Zoë İ ß 😀\u{0}\n",
        "blank": "",
        "count": 3,
        "zero": 0,
        "ratio": 0.25,
        "size": 1e308,
        "yes": true,
        "no": false,
        "nothing": null,
        "when": "9999-12-30T22:00:00Z",
        "none": [],
        "tags": ["red", "<b>", "", "url"],
        "mixed": [1, "2", null, true, [3, [4]], { "a": 1 }],
        "owner": { "name": "Siobhán O'Neil", "10": "ten", "2": "two" },
        "teams": [{ "name": "North", "people": [person] }, { "name": HOSTILE, "people": [] }],
        "person": person,
        "event": event,
        "value": [event],
    }))
});

pub fn scope() -> Scope {
    Scope::default().with_fields(&DATA)
}

/// With a fresh budget.
pub fn env() -> Env {
    Env {
        formats: Formats {
            zone: find_zone("Europe/Stockholm").expect("a zone"),
            locale: Default::default(),
        },
        now: "2031-03-03T20:00:00Z".parse().expect("a time"),
        budget: Arc::new(Budget::new(STEPS, BYTES)),
        globals: Scope::default(),
    }
}

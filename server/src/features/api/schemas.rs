//! The shapes of the API's replies. Most are Graph's JSON passed on, so no struct describes them.

use std::collections::BTreeMap;

use dayboard_graph::USER_FIELDS;
use utoipa::openapi::schema::{ArrayBuilder, SchemaType};
use utoipa::openapi::{self, ObjectBuilder, Ref, RefOr, Type};
use utoipa::{PartialSchema, ToSchema};

type Shape = RefOr<openapi::Schema>;

/// Gives each shape a type, for handlers to name.
macro_rules! schemas {
    ($($name:ident: $shape:expr;)*) => {
        $(
            pub(super) struct $name;
            impl ToSchema for $name {}
            impl PartialSchema for $name {
                fn schema() -> Shape { $shape }
            }
        )*
        pub(super) fn all() -> BTreeMap<String, Shape> {
            [$(($name::name().into_owned(), $name::schema())),*].into()
        }
    };
}

schemas! {
    User: object(USER_FIELDS, [("businessPhones", list(text()))]);
    Member: object(&format!("{USER_FIELDS},description,operatingSystem,@odata.type"),
        [("businessPhones", list(text()))]);
    Members: object("nextLink", [("value", list(named::<Member>()))]);
    Recipient: object("type", [("emailAddress", object("name,address", []))]);
    Message: object("id,subject,bodyPreview,receivedDateTime,importance,webLink", [
        ("from,sender", named::<Recipient>()),
        ("isRead,isDraft,hasAttachments", nullable(Type::Boolean).into()),
    ]);
    Messages: object("nextLink", [("value", list(named::<Message>()))]);
    Time: object("dateTime,timeZone", []);
    Event: object("id,subject,type,showAs,webLink", [
        ("start,end", named::<Time>()),
        ("isAllDay,isCancelled,isOnlineMeeting", nullable(Type::Boolean).into()),
        ("location", object("displayName", [])),
        ("onlineMeeting", object("joinUrl", [])),
        ("responseStatus", object("response,time", [])),
        ("organizer", named::<Recipient>()),
        ("categories", list(text())),
        ("attendees", list(named::<Recipient>())),
    ]);
    Events: object("nextLink", [("value", list(named::<Event>()))]);
    Version: object("name,savedBy,savedById,savedAt",
        [("version", number()), ("deleted", nullable(Type::Boolean).into())]);
    Versions: object("", [("value", list(named::<Version>()))]);
    Finding: object("reason,advice", [("line,column", number())]);
    Saved: object("name,savedBy,savedAt",
        [("version", number()), ("warnings", list(named::<Finding>()))]);
    Problem: object("type,title,detail,code,claims,reference",
        [("status,currentVersion", number()), ("errors", list(named::<Finding>()))]);
    Category: object("category,savedById,savedAt", []);
    Categories: object("", [("value", list(named::<Category>()))]);
    Schema: ObjectBuilder::new().into();
    Description: ObjectBuilder::new().into();
}

/// Graph gives null for whatever is not set or may not be read.
fn nullable(kind: Type) -> ObjectBuilder {
    ObjectBuilder::new().schema_type(SchemaType::from_iter([kind, Type::Null]))
}

fn text() -> Shape {
    nullable(Type::String).into()
}

fn number() -> Shape {
    nullable(Type::Integer).into()
}

fn list(items: Shape) -> Shape {
    ArrayBuilder::new().items(items).into()
}

fn named<T: ToSchema>() -> Shape {
    Ref::from_schema_name(T::name()).into()
}

/// Names are separated by commas. Those in `others` win over those in `texts`.
fn object<const N: usize>(texts: &str, others: [(&str, Shape); N]) -> Shape {
    let mut object = nullable(Type::Object);
    for (names, shape) in [(texts, text())].into_iter().chain(others) {
        for name in names.split_terminator(',') {
            object = object.property(name, shape.clone());
        }
    }
    object.into()
}

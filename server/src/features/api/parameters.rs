//! The parameters that the OpenAPI description gives to operations.

use std::ops::RangeInclusive;

use utoipa::openapi::path::ParameterIn::{self, Header, Path, Query};
use utoipa::openapi::path::{Parameter, ParameterBuilder};
use utoipa::openapi::{ObjectBuilder, Required, Type};

use super::query::{DEFAULT_TOP, SKIP, TOP};

macro_rules! parameters {
    ($($set:ident in $place:ident { $($name:literal: $schema:expr, $meaning:literal;)* })*) => {$(
        pub(super) struct $set;

        impl utoipa::IntoParams for $set {
            fn into_params(_: impl Fn() -> Option<ParameterIn>) -> Vec<Parameter> {
                let required = if $place == Path { Required::True } else { Required::False };
                let one = || ParameterBuilder::new().parameter_in($place).required(required.clone());
                vec![$(one().name($name).description(Some($meaning)).schema(Some($schema)).build()),*]
            }
        }
    )*};
}

parameters! {
    Group in Path { "id": text(), "The group's object id"; }
    Category in Path { "category": text(), "An Outlook category's name"; }
    InLayer in Path { "layer": text(), "personal, organisation, or group:{object id}"; }
    Name in Path { "name": text(), "Up to 64 of a-z, 0-9, - and _"; }
    Number in Path { "number": ObjectBuilder::new().schema_type(Type::Integer), "A version"; }
    Paging in Query {
        "top": number(TOP, DEFAULT_TOP), "Items in a page";
        "skip": number(SKIP, 0), "Items to pass over";
    }
    Mail in Query {
        "folder": text(), "An id, or a name such as inbox. The default is the whole mailbox";
        "unread": switch(), "Only unread messages";
        "search": text(), "Words to search for";
    }
    Period in Query {
        "start": text(), "A date or a time, in UTC unless it has an offset. The default is now";
        "end": text(), "At most 92 days after start. The default is 7 days after it";
    }
    Nesting in Query { "nested": switch(), "Also members by nesting"; }
    ETags in Header {
        "If-Match": text(), "ETags, or *";
        "If-None-Match": text(), "ETags, or *";
    }
}

fn text() -> ObjectBuilder {
    ObjectBuilder::new().schema_type(Type::String)
}

fn switch() -> ObjectBuilder {
    let flag = ObjectBuilder::new().schema_type(Type::Boolean);
    flag.default(Some(false.into()))
}

fn number(range: RangeInclusive<usize>, default: usize) -> ObjectBuilder {
    let (least, most) = range.into_inner();
    let number = ObjectBuilder::new().schema_type(Type::Integer);
    let bounded = number.minimum(Some(least)).maximum(Some(most));
    bounded.default(Some(default.into()))
}

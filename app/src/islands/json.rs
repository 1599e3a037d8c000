//! JSON for server functions, which the browser reads with its own parser. `serde_json`'s, with its
//! tables for numbers and error messages, would add a fifth to the WebAssembly.

use std::fmt;

use leptos::server_fn::{
    Bytes, ContentType, Decodes, Encodes, Format, FormatType,
    codec::{JsonEncoding, Post},
};
use serde::{
    Deserializer, Serialize,
    de::{self, DeserializeOwned, IntoDeserializer, Visitor, value::MapDeserializer},
};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::js_sys::{Array, JSON, Object};

/// For a server function's `input` and `output`.
pub type Json = Post<JsonCodec>;

pub struct JsonCodec;

impl ContentType for JsonCodec {
    const CONTENT_TYPE: &'static str = JsonEncoding::CONTENT_TYPE;
}

impl FormatType for JsonCodec {
    const FORMAT_TYPE: Format = Format::Text;
}

impl<T: Serialize> Encodes<T> for JsonCodec {
    type Error = Unreadable;

    fn encode(value: &T) -> Result<Bytes, Unreadable> {
        JsonEncoding::encode(value).map_err(|_| Unreadable)
    }
}

impl<T: DeserializeOwned> Decodes<T> for JsonCodec {
    type Error = Unreadable;

    fn decode(bytes: Bytes) -> Result<T, Unreadable> {
        match cfg!(feature = "hydrate") {
            true => from_json(str::from_utf8(&bytes).map_err(|_| Unreadable)?).ok_or(Unreadable),
            false => JsonEncoding::decode(bytes).map_err(|_| Unreadable),
        }
    }
}

/// Only in the browser, and only for what the server sends: objects, text and whole numbers.
pub fn from_json<T: DeserializeOwned>(text: &str) -> Option<T> {
    T::deserialize(Parsed(JSON::parse(text).ok()?)).ok()
}

#[derive(Debug)]
pub struct Unreadable;

impl fmt::Display for Unreadable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("unexpected JSON")
    }
}

impl std::error::Error for Unreadable {}

impl de::Error for Unreadable {
    fn custom<T>(_: T) -> Self {
        Self
    }
}

struct Parsed(JsValue);

impl<'de> Deserializer<'de> for Parsed {
    type Error = Unreadable;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        let member = |entry: JsValue| entry.unchecked_into::<Array>();
        match (self.0.as_string(), self.0.as_f64()) {
            (Some(text), _) => visitor.visit_string(text),
            (_, Some(number)) => visitor.visit_u64(number as u64),
            _ if self.0.is_object() => {
                let members = Object::entries(self.0.unchecked_ref())
                    .into_iter()
                    .map(member);
                visitor.visit_map(MapDeserializer::new(
                    members.map(|one| (Self(one.get(0)), Self(one.get(1)))),
                ))
            }
            _ => visitor.visit_unit(),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Unreadable> {
        match self.0.is_null() {
            true => visitor.visit_none(),
            false => visitor.visit_some(self),
        }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Unreadable> {
        visitor.visit_enum(self.0.as_string().ok_or(Unreadable)?.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct seq tuple tuple_struct map struct identifier ignored_any
    }
}

impl IntoDeserializer<'_, Unreadable> for Parsed {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

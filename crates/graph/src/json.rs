//! JSON held as its text. Parsed into a tree, a reply takes about twelve times as much.

use std::borrow::Cow;

use bytes::Bytes;
use serde::{Deserialize, Serialize, Serializer, ser::Error};
use serde_json::{Value, value::RawValue};

use crate::{ErrorKind, Meter, json_scan::parts};

/// What a value takes in a tree beside its text: its place in its parent, its key, and slack.
const TREE_NODE_BYTES: usize = 192;
const USUAL_FIELDS: usize = 24;

/// One valid JSON value. Clones and parts share the text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Json(Bytes);

impl Default for Json {
    fn default() -> Self {
        Self(Bytes::from_static(b"null"))
    }
}

impl Json {
    /// `None` unless the bytes are JSON.
    pub(crate) fn checked(bytes: Bytes) -> Option<Self> {
        let value: &RawValue = serde_json::from_slice(&bytes).ok()?;
        Some(Self(bytes.slice_ref(value.get().as_bytes())))
    }

    /// For bytes that came from [`Self::as_bytes`].
    pub(crate) fn unchecked(bytes: Bytes) -> Self {
        Self(bytes)
    }

    pub fn of(value: &(impl Serialize + ?Sized)) -> Self {
        let text = serde_json::to_vec(value).map(Vec::into_boxed_slice);
        text.map_or_else(|_| Self::default(), |text| Self(text.into()))
    }

    pub fn object<'a>(fields: impl IntoIterator<Item = (&'a str, &'a Self)>) -> Self {
        let named: Vec<_> = (fields.into_iter())
            .map(|(name, value)| (Self::of(name), value))
            .collect();
        let fields = named
            .iter()
            .map(|(name, value)| [name.as_bytes(), b":", value.as_bytes()]);
        Self::joined(b'{', fields, b'}')
    }

    pub fn array(items: &[Self]) -> Self {
        Self::joined(b'[', items.iter().map(|item| [item.as_bytes()]), b']')
    }

    fn joined<'a, const N: usize>(
        open: u8,
        entries: impl Iterator<Item = [&'a [u8]; N]> + Clone,
        close: u8,
    ) -> Self {
        let length = |entry: [&[u8]; N]| 1 + entry.iter().map(|piece| piece.len()).sum::<usize>();
        let mut text = Vec::with_capacity(2 + entries.clone().map(length).sum::<usize>());
        text.push(open);
        for entry in entries {
            if text.len() > 1 {
                text.push(b',');
            }
            entry.iter().for_each(|piece| text.extend_from_slice(piece));
        }
        text.push(close);
        Self(text.into())
    }

    /// For text that we have just written. It counts until its last part is dropped.
    pub(crate) fn charged_to(self, meter: &Meter) -> Result<Self, ErrorKind> {
        Ok(Self(meter.charge(self.size())?.covering(self.0)))
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    /// Of the text, in bytes.
    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn is_null(&self) -> bool {
        self.as_bytes() == b"null"
    }

    pub fn is_string(&self) -> bool {
        self.0.starts_with(b"\"")
    }

    pub fn is_array(&self) -> bool {
        self.0.starts_with(b"[")
    }

    pub fn is_object(&self) -> bool {
        self.0.starts_with(b"{")
    }

    /// `None` if it is not of that type. Serde's message is left out, since it quotes the value.
    pub fn parse<'a, T: Deserialize<'a>>(&'a self) -> Option<T> {
        // Checking the encoding once is quicker than for each string.
        serde_json::from_str(str::from_utf8(&self.0).ok()?).ok()
    }

    /// For one item. Charge [`Self::tree_size`] first for more than that, or to keep the tree.
    pub fn to_tree(&self) -> Value {
        self.parse().unwrap_or_default()
    }

    /// At least what [`Self::to_tree`] takes.
    pub fn tree_size(&self) -> usize {
        tree_size(&self.0)
    }

    /// None unless it is an object.
    pub fn fields(&self) -> Fields<'_> {
        let mut parts = parts(if self.is_object() { &self.0 } else { &[] });
        let mut entries = Vec::with_capacity(USUAL_FIELDS);
        while let Some((name, value)) = parts.next().zip(parts.next()) {
            entries.extend(unquoted(name).map(|name| (name, value)));
        }
        Fields {
            owner: self,
            entries,
        }
    }

    pub fn field(&self, name: &str) -> Option<Self> {
        self.fields().get(name)
    }

    /// `None` unless it is an array.
    pub fn items(&self) -> Option<Vec<Self>> {
        self.is_array()
            .then(|| parts(&self.0).map(|item| self.part(item)).collect())
    }

    fn part(&self, part: &[u8]) -> Self {
        Self(self.0.slice_ref(part))
    }
}

/// `None` unless it is a string.
fn unquoted(text: &[u8]) -> Option<Cow<'_, [u8]>> {
    match text {
        [b'"', content @ .., b'"'] if !content.contains(&b'\\') => Some(content.into()),
        _ => Some(
            serde_json::from_slice::<String>(text)
                .ok()?
                .into_bytes()
                .into(),
        ),
    }
}

/// At least what JSON text takes once it is parsed into a tree.
pub fn tree_size(text: &[u8]) -> usize {
    let (mut nodes, mut in_string, mut escaped) = (1, false, false);
    for byte in text {
        match byte {
            _ if escaped => escaped = false,
            b'\\' => escaped = true,
            b'"' => in_string = !in_string,
            _ if in_string => {}
            b',' => nodes += 1,
            // The first entry, and the room for three more that comes with it.
            b'[' | b'{' => nodes += 3,
            _ => {}
        }
    }
    text.len() + nodes * TREE_NODE_BYTES
}

impl Serialize for Json {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let text: &RawValue = self.parse().ok_or_else(|| S::Error::custom("not JSON"))?;
        text.serialize(serializer)
    }
}

/// An object's fields in their order, with the values still as text.
pub struct Fields<'a> {
    owner: &'a Json,
    entries: Vec<(Cow<'a, [u8]>, &'a [u8])>,
}

impl Fields<'_> {
    pub fn has(&self, name: &str) -> bool {
        self.raw(name).is_some()
    }

    pub fn get(&self, name: &str) -> Option<Json> {
        self.raw(name).map(|value| self.owner.part(value))
    }

    pub fn text(&self, name: &str) -> Option<String> {
        let value = self.raw(name).filter(|value| value.starts_with(b"\""))?;
        String::from_utf8(unquoted(value)?.into_owned()).ok()
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Json)> {
        (self.entries.iter())
            .filter_map(|(name, value)| Some((str::from_utf8(name).ok()?, self.owner.part(value))))
    }

    /// The object with these fields in place of its own, or after them.
    pub fn with(&self, changes: &[(&str, Json)]) -> Json {
        let mut all: Vec<_> = self.iter().collect();
        for (name, value) in changes {
            match all.iter_mut().rev().find(|(own, _)| own == name) {
                Some((_, own)) => *own = value.clone(),
                None => all.push((name, value.clone())),
            }
        }
        Json::object(all.iter().map(|(name, value)| (*name, value)))
    }

    /// Of a repeated name the last counts, as in JavaScript.
    fn raw(&self, name: &str) -> Option<&[u8]> {
        let mut last_first = self.entries.iter().rev();
        last_first.find_map(|(own, value)| (**own == *name.as_bytes()).then_some(*value))
    }
}

#[cfg(test)]
pub(crate) mod tests {
    use proptest::prelude::*;

    use super::*;

    pub fn any_json() -> impl Strategy<Value = Value> {
        let scalar = prop_oneof![
            Just(Value::Null),
            any::<bool>().prop_map(Value::from),
            any::<i64>().prop_map(Value::from),
            any::<u64>().prop_map(Value::from),
            any::<f64>().prop_map(Value::from),
            any::<String>().prop_map(Value::from),
        ];
        scalar.prop_recursive(4, 40, 6, |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..6).prop_map(Value::from),
                prop::collection::vec((any::<String>(), inner), 0..6).prop_map(Value::from_iter),
            ]
        })
    }

    fn taken_apart_and_rebuilt(json: &Json) -> Json {
        if let Some(items) = json.items() {
            return Json::array(&Vec::from_iter(items.iter().map(taken_apart_and_rebuilt)));
        }
        if !json.is_object() {
            return json.clone();
        }
        let fields = json.fields();
        let rebuilt = |(name, value)| (name, taken_apart_and_rebuilt(&value));
        let fields: Vec<_> = fields.iter().map(rebuilt).collect();
        Json::object(fields.iter().map(|(name, value)| (*name, value)))
    }

    fn nodes(tree: &Value) -> usize {
        1 + match tree {
            Value::Array(items) => items.iter().map(nodes).sum(),
            Value::Object(fields) => fields.values().map(nodes).sum(),
            _ => 0,
        }
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn the_parts_of_spaced_text_make_up_the_same_value(tree in any_json()) {
            let json = Json::checked(format!(" {tree:#}\n").into()).unwrap();
            prop_assert_eq!(taken_apart_and_rebuilt(&json), Json::of(&tree));
            prop_assert_eq!(serde_json::to_value(&json).unwrap(), tree.clone());
            prop_assert!(json.tree_size() >= nodes(&tree) * TREE_NODE_BYTES);
        }

        #[test]
        fn only_json_is_taken(text in r#"[\[\]{}",:\\a1 ]{0,12}"#) {
            let is_json = serde_json::from_str::<Value>(&text).is_ok();
            prop_assert_eq!(Json::checked(text.into()).is_some(), is_json);
        }
    }
}

//! Makes a value straight from JSON text, so that a budget can stop it before it is all there.

use std::{cell::Cell, fmt, sync::Arc};

use serde::de::{DeserializeSeed, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use crate::{Budget, EvalError, Value, error::failed, value::Fields};

/// Charging for each value by itself would take longer than reading it.
const CHARGE_STEP: usize = 4096;

impl Value {
    /// Charges for each value and its text as it is read.
    pub fn from_json_text(text: &[u8], budget: &Budget) -> Result<Self, EvalError> {
        let owed = Cell::new(0);
        let read = |text| {
            Reader {
                budget,
                owed: &owed,
            }
            .deserialize(&mut serde_json::Deserializer::from_str(text))
            .ok()
        };
        let value = str::from_utf8(text).ok().and_then(read);
        // A spent budget refuses every later charge, and names its limit.
        budget.bytes(owed.get())?;
        value.ok_or_else(|| failed("the data is malformed, or nested too deeply"))
    }
}

#[derive(Clone, Copy)]
struct Reader<'a> {
    budget: &'a Budget,
    owed: &'a Cell<usize>,
}

impl Reader<'_> {
    fn charge<E: Error>(self, bytes: usize) -> Result<(), E> {
        self.owed.set(self.owed.get() + bytes);
        match self.owed.get() {
            ..CHARGE_STEP => Ok(()),
            _ => self.budget.bytes(self.owed.take()).map_err(E::custom),
        }
    }
}

#[derive(serde::Deserialize)]
struct Name<'a>(#[serde(borrow)] std::borrow::Cow<'a, str>);

impl<'de> DeserializeSeed<'de> for Reader<'_> {
    type Value = Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Value, D::Error> {
        self.charge::<D::Error>(size_of::<Value>())?;
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Reader<'_> {
    type Value = Value;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("JSON")
    }

    fn visit_unit<E: Error>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_bool<E: Error>(self, flag: bool) -> Result<Value, E> {
        Ok(flag.into())
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Value, E> {
        self.visit_f64(number as f64)
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Value, E> {
        self.visit_f64(number as f64)
    }

    fn visit_f64<E: Error>(self, number: f64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Value, E> {
        self.charge::<E>(text.len())?;
        Ok(text.into())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = source.next_element_seed(self)? {
            items.push(item);
        }
        items.shrink_to_fit();
        Ok(items.into())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut source: A) -> Result<Value, A::Error> {
        let mut fields = Vec::new();
        while let Some(Name(name)) = source.next_key()? {
            self.charge::<A::Error>(name.len())?;
            fields.push((Arc::from(&*name), source.next_value_seed(self)?));
        }
        Ok(Value::from_fields(Fields::from_iter(fields)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_gives_what_its_tree_gives() {
        let text = r#"{"b":[1,-2,1.5,true,null,"\u00e9"],"2":{},"a":1,"a":2}"#;
        let tree: serde_json::Value = serde_json::from_str(text).unwrap();
        let read = Value::from_json_text(text.as_bytes(), &Budget::default()).unwrap();
        assert_eq!(format!("{read:?}"), format!("{:?}", Value::from(&tree)));
    }

    #[test]
    fn it_stops_at_the_budget_and_not_before() {
        let read = |bytes| Value::from_json_text(br#"{"ab":"cde"}"#, &Budget::new(0, bytes));
        let exact = 2 * size_of::<Value>() + 5;
        assert!(read(exact).is_ok());
        assert!(matches!(read(exact - 1), Err(EvalError::Limit(_))));
    }
}

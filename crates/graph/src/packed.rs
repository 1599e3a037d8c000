//! A reply as the cache keeps it. Parsed JSON takes five to eight times its text, and the text of
//! a list shrinks several times more, so replies are kept compressed and parsed when they are read.

use std::{collections::HashMap, sync::Arc};

use parking_lot::Mutex;
use serde_json::Value;

use crate::{ErrorKind, reply::Outcome};

/// The two counts at the start of an `Arc`'s allocation.
const COUNTS: usize = 2 * size_of::<usize>();

#[derive(Clone)]
pub(crate) enum Packed {
    Compressed(Arc<[u8]>),
    /// Mostly a photo or the lack of one, which would gain nothing.
    Scalar(Arc<Value>),
}

impl Packed {
    pub fn new(json: &Arc<Value>) -> Self {
        let is_nested = json.is_object() || json.is_array();
        match is_nested.then(|| serde_json::to_vec(json)) {
            Some(Ok(text)) => Self::Compressed(lz4_flex::compress_prepend_size(&text).into()),
            _ => Self::Scalar(json.clone()),
        }
    }

    pub fn unpack(&self) -> Outcome {
        match self {
            Self::Scalar(json) => Ok(json.clone()),
            Self::Compressed(bytes) => {
                let text = lz4_flex::decompress_size_prepended(bytes).ok();
                let json = text.and_then(|text| serde_json::from_slice(&text).ok());
                Ok(Arc::new(json.ok_or(ErrorKind::Unreadable)?))
            }
        }
    }

    pub fn heap(&self) -> usize {
        match self {
            Self::Compressed(bytes) => block(COUNTS + bytes.len()),
            Self::Scalar(json) => {
                block(COUNTS + size_of::<Value>()) + block(json.as_str().map_or(0, str::len))
            }
        }
    }
}

/// What one request has unpacked, so that a reply is parsed once however many components read it.
///
/// Entries go by address, and each holds its bytes so that the address stays theirs.
#[derive(Default)]
pub(crate) struct Unpacked(Mutex<HashMap<usize, (Packed, Outcome)>>);

impl Unpacked {
    pub fn get(&self, packed: &Packed) -> Outcome {
        let Packed::Compressed(bytes) = packed else {
            return packed.unpack();
        };
        let mut known = self.0.lock();
        let (_, outcome) = known
            .entry(bytes.as_ptr().addr())
            .or_insert_with(|| (packed.clone(), packed.unpack()));
        outcome.clone()
    }
}

/// An estimate of one allocation: a word of bookkeeping, rounded up to 16 bytes, and never under 32.
pub(crate) fn block(bytes: usize) -> usize {
    match bytes {
        0 => 0,
        _ => (bytes + size_of::<usize>()).next_multiple_of(16).max(32),
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    use super::*;

    fn any_json() -> impl Strategy<Value = Value> {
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

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

        #[test]
        fn a_reply_comes_back_as_it_was_with_its_fields_in_order(json in any_json()) {
            let back = Packed::new(&Arc::new(json.clone())).unpack().unwrap();
            prop_assert_eq!(back.to_string(), json.to_string());
            prop_assert_eq!(&*back, &json);
        }
    }
}

//! A reply as the cache keeps it. The text of a list shrinks several times, so it is compressed.

use std::{collections::HashMap, sync::Arc};

use bytes::Bytes;
use parking_lot::Mutex;

use crate::{ErrorKind, Json, Meter, reply::Outcome};

/// What sharing adds to an allocation.
const COUNTS: usize = 4 * size_of::<usize>();

#[derive(Clone)]
pub(crate) enum Packed {
    Compressed(Arc<[u8]>),
    /// Mostly a photo or the lack of one, which would gain nothing.
    Scalar(Json),
}

impl Packed {
    /// Always a copy, so that the cache holds on to neither a batch nor a request's charge.
    pub fn new(json: &Json) -> Self {
        let text = json.as_bytes();
        match json.is_object() || json.is_array() {
            true => Self::Compressed(lz4_flex::compress_prepend_size(text).into()),
            false => Self::Scalar(Json::unchecked(Bytes::copy_from_slice(text))),
        }
    }

    fn unpack(&self, meter: &Meter) -> Outcome {
        let bytes = match self {
            Self::Scalar(json) => return Ok(json.clone()),
            Self::Compressed(bytes) => bytes,
        };
        let unreadable = |_| ErrorKind::Unreadable;
        let (size, block) = lz4_flex::block::uncompressed_size(bytes).map_err(unreadable)?;
        let charge = meter.charge(size)?;
        let text = lz4_flex::decompress(block, size).map_err(unreadable)?;
        Ok(Json::unchecked(charge.covering(text)))
    }

    pub fn heap(&self) -> usize {
        match self {
            Self::Compressed(bytes) => block(COUNTS + bytes.len()),
            Self::Scalar(json) => block(COUNTS) + block(json.size()),
        }
    }
}

/// What one request has unpacked, so that it holds a reply once however many components read it.
///
/// Entries go by address, and each holds its bytes so that the address stays theirs.
#[derive(Default)]
pub(crate) struct Unpacked(Mutex<HashMap<usize, (Packed, Json)>>);

impl Unpacked {
    pub fn get(&self, packed: &Packed, meter: &Meter) -> Outcome {
        let Packed::Compressed(bytes) = packed else {
            return packed.unpack(meter);
        };
        let (mut known, address) = (self.0.lock(), bytes.as_ptr().addr());
        if let Some((_, json)) = known.get(&address) {
            return Ok(json.clone());
        }
        let json = packed.unpack(meter)?;
        known.insert(address, (packed.clone(), json.clone()));
        Ok(json)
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
    use proptest::prelude::*;

    use super::*;
    use crate::{UserKey, json::tests::any_json, memory::Pool};

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_reply_comes_back_as_it_was_with_its_fields_in_order(json in any_json()) {
            let user = UserKey { tenant_id: "tenant".into(), object_id: "ana".into() };
            let meter = Pool::new(Default::default()).meter(&user);
            let back = Packed::new(&Json::of(&json)).unpack(&meter).unwrap().to_tree();
            prop_assert_eq!(back.to_string(), json.to_string());
            prop_assert_eq!(&back, &json);
        }
    }
}

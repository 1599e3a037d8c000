//! What parsed JSON takes from the allocator, which is several times its text.

use serde_json::Value;

/// One allocation: a word of bookkeeping, rounded up to 16 bytes, and never under 32.
pub(crate) fn block(bytes: usize) -> usize {
    match bytes {
        0 => 0,
        _ => (bytes + size_of::<usize>()).next_multiple_of(16).max(32),
    }
}

/// Beyond the `Value` itself.
pub(crate) fn of_json(value: &Value) -> usize {
    match value {
        Value::String(text) => block(text.capacity()),
        Value::Array(items) => {
            block(items.capacity() * size_of::<Value>()) + items.iter().map(of_json).sum::<usize>()
        }
        Value::Object(fields) => {
            let contents = fields
                .iter()
                .map(|(name, value)| block(name.capacity()) + of_json(value));
            ordered_map(fields.len()) + contents.sum::<usize>()
        }
        _ => 0,
    }
}

/// A hash table of indices, at most seven eighths full, and a list with room for as many fields.
fn ordered_map(fields: usize) -> usize {
    let (buckets, room) = match fields {
        0 => return 0,
        1..=3 => (4, 3),
        _ => {
            let buckets = (fields * 8).div_ceil(7).next_power_of_two();
            (buckets, buckets / 8 * 7)
        }
    };
    block(buckets * (size_of::<usize>() + 1) + 16)
        + block(room * size_of::<(usize, String, Value)>())
}

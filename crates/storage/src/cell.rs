//! A value from any column, for work that goes through whole tables.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use crate::query::Value;

#[derive(Clone, Deserialize, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Integer(i64),
    Text(String),
    Bytes {
        #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
        base64: Vec<u8>,
    },
}

#[derive(Deserialize, Serialize)]
pub struct Cells(pub Vec<Option<Cell>>);

impl FromRow<'_, AnyRow> for Cells {
    fn from_row(row: &AnyRow) -> sqlx::Result<Self> {
        let cell = |index: usize| {
            let integer = row.try_get::<Option<i64>, _>(index);
            integer
                .map(|number| number.map(Cell::Integer))
                .or_else(|_| row.try_get(index).map(Cell::Text).map(Some))
                .or_else(|_| {
                    row.try_get(index)
                        .map(|base64| Some(Cell::Bytes { base64 }))
                })
        };
        let cells: sqlx::Result<_> = (0..row.len()).map(cell).collect();
        cells.map(Self)
    }
}

impl From<Cell> for Value {
    fn from(cell: Cell) -> Self {
        match cell {
            Cell::Integer(number) => number.into(),
            Cell::Text(text) => text.into(),
            Cell::Bytes { base64 } => base64.into(),
        }
    }
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

fn to_base64<S: Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&STANDARD.encode(bytes))
}

fn from_base64<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<u8>, D::Error> {
    let text = String::deserialize(deserializer)?;
    STANDARD.decode(text).map_err(de::Error::custom)
}

//! A backup is lines of JSON: a header, each table followed by its rows, and a checksum.

use std::io::{BufRead, Read, Write};

use anyhow::{Context, bail, ensure};
use aws_lc_rs::digest::{self, SHA256};
use serde::{Deserialize, Serialize};

use crate::cell::{Cells, hex};
use crate::schema;

const FORMAT: u32 = 1;
const LONGEST_LINE: u64 = 16 * 1024 * 1024;

#[derive(Deserialize, Serialize)]
struct Header {
    /// The version of this format.
    dayboard_backup: u32,
    #[serde(default)]
    schema: i64,
    #[serde(default)]
    release: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Entry {
    Table {
        name: String,
        columns: Vec<String>,
    },
    Row(Cells),
    /// Of every line before it.
    Sha256(String),
}

pub struct Writer<W> {
    output: W,
    digest: digest::Context,
}

impl<W: Write> Writer<W> {
    pub fn start(output: W, schema: i64) -> anyhow::Result<Self> {
        let digest = digest::Context::new(&SHA256);
        let mut writer = Self { output, digest };
        writer.write(&Header {
            dayboard_backup: FORMAT,
            schema,
            release: env!("CARGO_PKG_VERSION").into(),
        })?;
        Ok(writer)
    }

    pub fn write(&mut self, entry: &impl Serialize) -> anyhow::Result<()> {
        let mut line = serde_json::to_vec(entry)?;
        self.digest.update(&line);
        line.push(b'\n');
        Ok(self.output.write_all(&line)?)
    }

    pub fn finish(mut self) -> anyhow::Result<()> {
        self.write(&Entry::Sha256(checksum(&self.digest)))?;
        Ok(self.output.flush()?)
    }
}

pub struct Reader<R> {
    input: R,
    digest: digest::Context,
    pub line_number: u64,
    pub schema: i64,
}

impl<R: BufRead> Reader<R> {
    pub fn start(input: R) -> anyhow::Result<Self> {
        let mut reader = Self {
            input,
            digest: digest::Context::new(&SHA256),
            line_number: 0,
            schema: 0,
        };
        let header = serde_json::from_slice::<Header>(&reader.line()?).ok();
        let header = header.context("it is not a file from `dayboard backup`")?;
        ensure!(
            header.dayboard_backup <= FORMAT && header.schema <= schema::latest_version(),
            "a newer Dayboard ({}) made it; restore it with that release or a later one",
            header.release.escape_debug()
        );
        ensure!(header.schema > 0, "its first line is damaged");
        reader.schema = header.schema;
        Ok(reader)
    }

    /// `None` only at the end of a backup that is whole.
    pub fn next_entry(&mut self) -> anyhow::Result<Option<Entry>> {
        let before = self.digest.clone();
        let line = self.line()?;
        // The parser's message could quote what is stored.
        match serde_json::from_slice(&line) {
            Ok(Entry::Sha256(stated)) => {
                ensure!(
                    stated == checksum(&before) && self.line()?.is_empty(),
                    "it has been changed or damaged, since its checksum does not match"
                );
                Ok(None)
            }
            Ok(entry) => Ok(Some(entry)),
            Err(error) if error.is_eof() => bail!("it is cut short at line {}", self.line_number),
            Err(_) => bail!("line {} is damaged", self.line_number),
        }
    }

    /// Without its line end, which a transfer may have turned into CRLF.
    fn line(&mut self) -> std::io::Result<Vec<u8>> {
        let mut line = Vec::new();
        let mut limited = self.input.by_ref().take(LONGEST_LINE);
        limited.read_until(b'\n', &mut line)?;
        line.truncate(line.trim_ascii_end().len());
        self.digest.update(&line);
        self.line_number += 1;
        Ok(line)
    }
}

fn checksum(digest: &digest::Context) -> String {
    hex(digest.clone().finish().as_ref())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::cell::Cell;

    fn read(file: &[u8]) -> anyhow::Result<Vec<String>> {
        let (mut reader, mut entries) = (Reader::start(file)?, Vec::new());
        while let Some(entry) = reader.next_entry()? {
            entries.push(serde_json::to_string(&entry)?);
        }
        Ok(entries)
    }

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn a_backup_is_read_whole_or_refused(
            number: i64, text in "(?s).*", base64: Vec<u8>, place: usize, flip in 1..=u8::MAX,
        ) {
            let cells = [Cell::Integer(number), Cell::Text(text), Cell::Bytes { base64 }];
            let row = Entry::Row(Cells(cells.map(Some).into_iter().chain([None]).collect()));
            let mut file = Vec::new();
            let mut writer = Writer::start(&mut file, 1).unwrap();
            writer.write(&row).unwrap();
            writer.finish().unwrap();
            prop_assert_eq!(read(&file).unwrap(), [serde_json::to_string(&row).unwrap()]);

            let place = place % (file.len() - 1);
            prop_assert!(read(&file[..place]).is_err());
            file[place] ^= flip;
            prop_assert!(read(&file).is_err());
        }
    }
}

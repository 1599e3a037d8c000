//! Reads files that people edit, however their editor or shell saved them.

use std::io;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Returns the file's text without a byte-order mark and with `\n` line ends.
///
/// It may be UTF-8 or UTF-16. Bytes that are neither are read as Windows-1252, with a warning,
/// since a file does not say which code page it is in.
pub fn read(path: &Path) -> io::Result<String> {
    let decoded = decode(&std::fs::read(path)?).ok_or_else(|| {
        let message = "it is not text in a known encoding; save it as UTF-8";
        io::Error::new(io::ErrorKind::InvalidData, message)
    })?;
    if let Some(line) = decoded.first_guessed_line {
        tracing::warn!(
            "{}:{line}: not UTF-8, so read as Windows-1252; save the file as UTF-8 if that is wrong",
            path.display()
        );
    }
    Ok(decoded.text)
}

#[derive(Default)]
pub struct Decoded {
    pub text: String,
    pub first_guessed_line: Option<usize>,
}

/// As [`read`], for a caller that has the bytes and reports a guess in its own way.
pub fn decode(bytes: &[u8]) -> Option<Decoded> {
    let mut decoded = match bytes {
        // Without a mark, the sign is a first ASCII character, which UTF-16 pairs with a zero.
        [0xfe, 0xff, ..] | [0, _, ..] => from_utf16(UTF_16BE, bytes)?,
        [0xff, 0xfe, ..] | [_, 0, ..] => from_utf16(UTF_16LE, bytes)?,
        _ => from_utf8_or_code_page(bytes),
    };
    let text = decoded.text.trim_start_matches('\u{feff}');
    decoded.text = text.replace("\r\n", "\n").replace('\r', "\n");
    (!decoded.text.contains('\0')).then_some(decoded)
}

fn from_utf16(encoding: &'static Encoding, bytes: &[u8]) -> Option<Decoded> {
    let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
    Some(Decoded {
        text: text.into_owned(),
        first_guessed_line: None,
    })
}

/// Piece by piece, so that one stray byte does not garble the UTF-8 around it.
fn from_utf8_or_code_page(bytes: &[u8]) -> Decoded {
    let mut decoded = Decoded::default();
    for chunk in bytes.utf8_chunks() {
        decoded.text += chunk.valid();
        if !chunk.invalid().is_empty() {
            let line = || decoded.text.matches('\n').count() + 1;
            decoded.first_guessed_line.get_or_insert_with(line);
            decoded.text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
        }
    }
    decoded
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "a = 'Malmö'\nb = 1\n";

    fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
        text.encode_utf16().flat_map(to_bytes).collect()
    }

    #[test]
    fn every_way_of_saving_reads_the_same() {
        let marked = format!("\u{feff}{TEXT}");
        for bytes in [
            TEXT.into(),
            marked.clone().into_bytes(),
            TEXT.replace('\n', "\r\n").into_bytes(),
            TEXT.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(TEXT, u16::to_le_bytes),
            utf16(TEXT, u16::to_be_bytes),
            b"a = 'Malm\xf6'\nb = 1\n".to_vec(),
        ] {
            assert_eq!(decode(&bytes).unwrap().text, TEXT, "{bytes:?}");
        }
    }

    #[test]
    fn a_stray_byte_is_placed_and_spoils_nothing_else() {
        let decoded = decode(&[TEXT.as_bytes(), b"# caf\xe9"].concat()).unwrap();
        assert_eq!(decoded.text, format!("{TEXT}# café"));
        assert_eq!(decoded.first_guessed_line, Some(3));
    }

    #[test]
    fn what_is_not_text_is_refused() {
        for bytes in [&b"PK\x03\x04\0\0"[..], b"\xff\xfea", b"\xff\xfe\0\0a\0\0\0"] {
            assert!(decode(bytes).is_none(), "{bytes:?}");
        }
    }
}

//! A certificate's dates and public key (RFC 5280, section 4.1). Nothing here establishes trust:
//! Entra compares the certificate with the one that was uploaded.

use jiff::Timestamp;
use yasna::tags::TAG_UTCTIME;
use yasna::{ASN1Result, BERReader, Tag};

pub(crate) struct Fields {
    pub not_before: Timestamp,
    pub not_after: Timestamp,
    pub public_key: Vec<u8>,
}

pub(crate) fn fields(der: &[u8]) -> Option<Fields> {
    let parts = yasna::parse_der(der, |whole| {
        whole.collect_sequence_of(|part| part.read_der())
    });
    yasna::parse_der(parts.ok()?.first()?, signed_part).ok()
}

fn signed_part(reader: BERReader) -> ASN1Result<Fields> {
    reader.read_sequence(|fields| {
        let _version = fields
            .read_optional(|field| field.read_tagged(Tag::context(0), |tag| tag.read_u8()))?;
        for _ in ["serial", "signature", "issuer"] {
            fields.next().read_der()?;
        }
        let validity = fields.next();
        let (not_before, not_after) =
            validity.read_sequence(|times| Ok((time(times.next())?, time(times.next())?)))?;
        let _subject = fields.next().read_der()?;
        let (public_key, _bits) = fields.next().read_sequence(|key_info| {
            let _algorithm = key_info.next().read_der()?;
            key_info.next().read_bitvec_bytes()
        })?;
        while fields.read_optional(|other| other.read_der())?.is_some() {}
        Ok(Fields {
            not_before,
            not_after,
            public_key,
        })
    })
}

fn time(reader: BERReader) -> ASN1Result<Timestamp> {
    let second = match reader.lookahead_tag()? {
        TAG_UTCTIME => reader.read_utctime()?.datetime().unix_timestamp(),
        _ => reader.read_generalized_time()?.datetime().unix_timestamp(),
    };
    // "Never expires" is written as the last second of 9999, a day beyond jiff's range.
    Ok(Timestamp::from_second(second).unwrap_or(Timestamp::MAX))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn element(tag: u8, content: &[&[u8]]) -> Vec<u8> {
        let content = content.concat();
        [vec![tag, content.len().try_into().unwrap()], content].concat()
    }

    fn certificate(version: &[u8], not_after: &[u8]) -> Vec<u8> {
        let (serial, nothing) = (element(0x02, &[&[1; 24]]), element(0x30, &[]));
        let validity = element(0x30, &[b"\x17\x0d691231000000Z", not_after]);
        let key = element(0x30, &[&nothing, b"\x03\x04\x00key"]);
        let signed = [
            version, &serial, &nothing, &nothing, &validity, &nothing, &key,
        ];
        element(0x30, &[&element(0x30, &signed), &nothing, b"\x03\x01\x00"])
    }

    #[test]
    fn both_kinds_of_time_are_read_with_or_without_a_version() {
        let at = |text: &str| text.parse::<Timestamp>().unwrap();
        for version in [&b""[..], b"\xa0\x03\x02\x01\x02"] {
            for (written, meant) in [
                (&b"\x17\x0d491231235959Z"[..], at("2049-12-31T23:59:59Z")),
                (b"\x18\x0f20500101000000Z", at("2050-01-01T00:00:00Z")),
                (b"\x18\x0f99991231235959Z", Timestamp::MAX),
            ] {
                let read = fields(&certificate(version, written)).unwrap();
                assert_eq!(read.not_before, at("1969-12-31T00:00:00Z"));
                assert_eq!(read.not_after, meant);
                assert_eq!(read.public_key, b"key");
            }
        }
    }

    #[test]
    fn a_cut_certificate_is_refused_and_no_changed_byte_panics() {
        let whole = certificate(b"", b"\x18\x0f99991231235959Z");
        for place in 0..whole.len() {
            assert!(fields(&whole[..place]).is_none(), "{place}");
            for byte in 0..=u8::MAX {
                let mut changed = whole.clone();
                changed[place] = byte;
                fields(&changed);
            }
        }
    }
}

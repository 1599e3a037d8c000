//! Reads `multipart/form-data` from a form whose only field is a file.

pub(super) struct Upload<'a> {
    pub name: String,
    pub content: &'a [u8],
}

/// RFC 2046's limit, which also keeps the search for it cheap.
const LONGEST_BOUNDARY: usize = 70;

pub(super) fn only_file<'a>(content_type: &str, body: &'a [u8]) -> Option<Upload<'a>> {
    let (_, boundary) = content_type
        .strip_prefix("multipart/form-data")?
        .split_once("boundary=")?;
    let boundary = boundary.split(';').next()?.trim().trim_matches('"');
    if boundary.len() > LONGEST_BOUNDARY {
        return None;
    }
    let part = body.strip_prefix(format!("--{boundary}\r\n").as_bytes())?;
    let (headers, rest) = split_at(part, b"\r\n\r\n")?;
    let (content, _) = split_at(rest, format!("\r\n--{boundary}").as_bytes())?;
    let headers = String::from_utf8_lossy(headers);
    let (name, _) = headers.split_once("filename=\"")?.1.split_once('"')?;
    (!name.is_empty()).then(|| Upload {
        name: name.to_owned(),
        content,
    })
}

fn split_at<'a>(bytes: &'a [u8], mark: &[u8]) -> Option<(&'a [u8], &'a [u8])> {
    let at = bytes
        .windows(mark.len())
        .position(|window| window == mark)?;
    Some((&bytes[..at], &bytes[at + mark.len()..]))
}

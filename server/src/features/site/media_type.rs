//! The `Content-Type` of a site's file.

pub(super) const PDF: &str = "application/pdf";
const DOWNLOAD: &str = "application/octet-stream";

/// `name` is in lower case.
pub(super) fn media_type(name: &str) -> &'static str {
    match name.rsplit_once('.').map_or("", |(_, extension)| extension) {
        // What a browser runs or shows as a document is listed here, and never guessed.
        "css" => "text/css; charset=utf-8",
        "csv" => "text/csv; charset=utf-8",
        "htm" | "html" => "text/html; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "json" | "map" => "application/json",
        "md" | "txt" => "text/plain; charset=utf-8",
        "pdf" => PDF,
        "svg" => "image/svg+xml",
        "wasm" => "application/wasm",
        // The library has outdated names for these.
        "otf" => "font/otf",
        "woff" => "font/woff",
        other => {
            let guess = mime_guess::from_ext(other).first_raw();
            guess.filter(|guess| is_passive(guess)).unwrap_or(DOWNLOAD)
        }
    }
}

/// XML can hold script, and a playlist makes a player fetch other addresses.
fn is_passive(media_type: &str) -> bool {
    let (kind, format) = media_type.split_once('/').unwrap_or_default();
    matches!(kind, "audio" | "font" | "image" | "video")
        && !["xml", "mpegurl", "pls"]
            .iter()
            .any(|end| format.ends_with(end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pictures_sound_and_fonts_get_their_usual_types() {
        let types = "image/avif image/bmp image/gif image/png image/webp font/otf font/ttf \
                     font/woff font/woff2 video/mp4 video/webm audio/wav";
        let named_after_type = types
            .split(' ')
            .map(|one| (one.split_once('/').unwrap().1, one));
        let others = [
            ("ico", "image/x-icon"),
            ("jfif", "image/jpeg"),
            ("jpeg", "image/jpeg"),
            ("jpg", "image/jpeg"),
            ("mp3", "audio/mpeg"),
        ];
        for (extension, expected) in named_after_type.chain(others) {
            assert_eq!(media_type(&format!("a.{extension}")), expected);
        }
    }

    #[test]
    fn other_documents_and_scripts_are_only_downloaded() {
        for extension in "xml xhtml xsl shtml mht svgz jsm es swf m3u pls xyz".split(' ') {
            let name = format!("a.{extension}");
            assert_eq!(media_type(&name), DOWNLOAD, "{name}");
        }
        assert_eq!(media_type("png"), DOWNLOAD);
    }
}

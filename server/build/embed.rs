//! Writes each static file in three encodings, and the Rust table that `src/http/assets.rs` includes.

use std::{
    fs,
    hash::{DefaultHasher, Hash, Hasher},
    io::Write,
    path::Path,
};

use anyhow::{Context, Result};

pub fn write(mut files: Vec<(String, Vec<u8>)>, hydrates: bool, out: &Path) -> Result<()> {
    files.sort();
    let folder = out.join("assets");
    fs::create_dir_all(&folder)?;
    let mut table = String::new();
    for (name, bytes) in &files {
        let [plain, gzip, brotli] =
            ["", ".gz", ".br"].map(|ending| folder.join(format!("{name}{ending}")));
        // Compressing at full strength is slow, and most rebuilds change one file.
        if fs::read(&plain).ok().as_ref() != Some(bytes) {
            fs::write(&gzip, with_gzip(bytes)?)?;
            fs::write(&brotli, with_brotli(bytes)?)?;
            fs::write(&plain, bytes)?;
        }
        table += &format!(
            "Asset {{ name: {name:?}, media_type: {:?}, plain: include_bytes!({plain:?}), \
             gzip: include_bytes!({gzip:?}), brotli: include_bytes!({brotli:?}) }},\n",
            media_type(name)?
        );
    }
    let mut version = DefaultHasher::new();
    files.hash(&mut version);
    let source = format!(
        "pub const PREFIX: &str = \"/assets/{:016x}\";\n\
         pub const HYDRATES: bool = {hydrates};\n\
         static ASSETS: &[Asset] = &[\n{table}];\n",
        version.finish()
    );
    Ok(fs::write(out.join("assets.rs"), source)?)
}

fn media_type(name: &str) -> Result<String> {
    let guess = mime_guess::from_path(name).first_raw();
    let guess = guess.with_context(|| format!("public/{name} is of no known media type"))?;
    Ok(match guess.starts_with("text/") {
        true => format!("{guess}; charset=utf-8"),
        false => guess.to_owned(),
    })
}

fn with_gzip(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
    encoder.write_all(bytes)?;
    Ok(encoder.finish()?)
}

fn with_brotli(mut bytes: &[u8]) -> Result<Vec<u8>> {
    let mut compressed = Vec::new();
    brotli::BrotliCompress(&mut bytes, &mut compressed, &Default::default())?;
    Ok(compressed)
}

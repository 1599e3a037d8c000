//! Chooses the app's credential among the four settings that can give one.

use std::fs;
use std::path::Path;

use dayboard_entra::{Certificate, Credential};

use crate::reader::Reader;
use crate::setting::*;
use crate::{parse, text_file};

pub const SETTINGS: [&Setting; 4] = [
    CLIENT_SECRET,
    CLIENT_SECRET_FILE,
    CLIENT_CERTIFICATE_PATH,
    FEDERATED_TOKEN_FILE,
];

/// The strongest source decides. Two in one source are refused, since either could be meant.
pub fn read(reader: &mut Reader) -> Option<Credential> {
    match reader.strongest(&SETTINGS)[..] {
        [] => {
            reader.require_one_of(CLIENT_SECRET, CLIENT_SECRET_FILE);
            None
        }
        [only] if only == CLIENT_CERTIFICATE_PATH => {
            from_file(reader, only, certificate).map(Credential::Certificate)
        }
        [only] if only == FEDERATED_TOKEN_FILE => from_file(reader, only, |path| {
            contents(path).map(|_| Credential::FederatedFile(path.to_owned()))
        }),
        [_] => reader
            .secret(CLIENT_SECRET, CLIENT_SECRET_FILE, parse::client_secret)
            .map(Credential::Secret),
        [first, second, ..] => {
            let (first, second) = (reader.name_of(first), reader.name_of(second));
            reader.problems.add(format!(
                "{second} is set, and so is {first}. Remove one of them."
            ));
            None
        }
    }
}

fn from_file<T>(
    reader: &mut Reader,
    setting: &Setting,
    load: fn(&Path) -> Result<T, String>,
) -> Option<T> {
    let path = reader.path(setting)?;
    let name = path.display().to_string();
    // Problems quote the path, which must not turn out to be a key or a token.
    let loaded = if name.contains("-----BEGIN") || name.starts_with("eyJ") {
        Err("holds a file's content, not its path".into())
    } else {
        load(&path).map_err(|fault| format!("names {name}, which {fault}"))
    };
    reader.or_report(setting, loaded)
}

fn contents(path: &Path) -> Result<Vec<u8>, String> {
    fs::read(path).map_err(|error| format!("cannot be read: {error}"))
}

fn certificate(path: &Path) -> Result<Certificate, String> {
    let bytes = contents(path)?;
    Certificate::refuse_binary(&bytes).map_err(|fault| fault.to_string())?;
    let pem = text_file::decode(&bytes).ok_or("is not text")?.text;
    Certificate::from_pem(&pem).map_err(|fault| fault.to_string())
}

//! The settings that say where the database is.

use std::fmt;
use std::path::{Path, PathBuf};

use secrecy::{ExposeSecret, SecretString};
use url::Url;

use crate::reader::Reader;
use crate::setting::{DATA_DIR, DATABASE_URL, DATABASE_URL_FILE, SECRET_KEY, SECRET_KEY_FILE};
use crate::{Config, ConfigError, Sources};

pub(crate) const DEFAULT_DATA_DIR: &str = "data";
pub const DATABASE_FILE: &str = "dayboard.db";
/// The driver would write any other to the log, with its value.
const PARAMETERS: [&str; 11] = [
    "sslmode",
    "sslrootcert",
    "sslcert",
    "sslkey",
    "host",
    "port",
    "dbname",
    "user",
    "password",
    "application_name",
    "options",
];
const SSL_MODES: [&str; 6] = [
    "disable",
    "allow",
    "prefer",
    "require",
    "verify-ca",
    "verify-full",
];

impl Config {
    pub fn database(&self) -> Location {
        locate(self.database_url.clone(), &self.data_dir)
    }

    /// The database alone, for what needs neither a tenant nor a key.
    pub fn load_database(sources: &Sources) -> Result<Location, ConfigError> {
        Reader::load(sources, |reader| {
            Some(locate(url(reader), &data_dir(reader)))
        })
    }
}

fn locate(url: Option<SecretString>, data_dir: &Path) -> Location {
    url.map_or_else(|| Location::Sqlite(data_dir.into()), Location::Postgres)
}

pub fn data_dir(reader: &mut Reader) -> PathBuf {
    let folder = reader
        .path(DATA_DIR)
        .unwrap_or_else(|| DEFAULT_DATA_DIR.into());
    if folder.is_file() {
        reader.or_report::<()>(DATA_DIR, Err("names a file".into()));
    }
    folder
}

fn url(reader: &mut Reader) -> Option<SecretString> {
    reader.secret(DATABASE_URL, DATABASE_URL_FILE, postgres_url)
}

/// Instances that each made a key of their own could not read each other's sessions.
pub fn url_for_serving(reader: &mut Reader) -> Option<SecretString> {
    let url = url(reader)?;
    if !reader.is_given(SECRET_KEY) && !reader.is_given(SECRET_KEY_FILE) {
        reader.problems.add(format!(
            "{} is not set, and PostgreSQL needs it. Give every instance the same key, such as \
             the output of `openssl rand -base64 32`, there or in {}.",
            SECRET_KEY.variable, SECRET_KEY_FILE.variable
        ));
    }
    Some(url)
}

/// No fault quotes the text, any part of which may be a misplaced password.
fn postgres_url(text: &str) -> Result<SecretString, String> {
    let url = Url::parse(text)
        .ok()
        .filter(|url| matches!(url.scheme(), "postgres" | "postgresql") && url.has_authority());
    let url = url.ok_or("is not a PostgreSQL URL")?;
    if url.path().contains('@') || url.fragment().is_some() || text.contains(['\n', '\r']) {
        return Err("has a character that must be percent-encoded".into());
    }
    for (name, value) in url.query_pairs() {
        if !PARAMETERS.contains(&&*name) {
            return Err(format!(
                "has a parameter other than {}",
                PARAMETERS.join(", ")
            ));
        }
        if name == "sslmode" && !SSL_MODES.contains(&&*value) {
            return Err(format!(
                "has an sslmode other than {}",
                SSL_MODES.join(", ")
            ));
        }
    }
    Ok(text.into())
}

/// Where the database is. A PostgreSQL URL holds a password, so it is never shown.
#[derive(Clone, Debug)]
pub enum Location {
    /// The data folder.
    Sqlite(PathBuf),
    Postgres(SecretString),
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Sqlite(folder) => folder.join(DATABASE_FILE).display().fmt(f),
            Self::Postgres(url) => {
                let Ok(url) = Url::parse(url.expose_secret()) else {
                    return f.write_str("PostgreSQL");
                };
                let port = url.port().map(|port| format!(":{port}"));
                let (host, port) = (url.host_str().unwrap_or_default(), port.unwrap_or_default());
                write!(f, "postgres://{host}{port}{}", url.path())
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(dayboard_testing::seeded(256))]

        #[test]
        fn no_password_shows_however_it_is_written(
            before in "[0-9/?#@:&=% ]{0,4}", after in "[0-9/?#@:&=% ]{0,4}",
        ) {
            let text = format!("postgres://day:{before}hunter{after}@127.0.0.1/day");
            let shown = match postgres_url(&text).map(Location::Postgres) {
                Ok(location) => format!("{location} {location:?}"),
                Err(fault) => fault,
            };
            prop_assert!(!shown.contains("hunter"), "{text}: {shown}");
        }
    }
}

//! The settings for proxies, TLS, limits, logs and metrics.

use std::net::SocketAddr;
use std::num::NonZeroU32;
use std::path::PathBuf;
use std::time::Duration;

use dayboard_graph::MemoryLimits;
use jiff::SignedDuration;
use url::Url;

use crate::reader::Reader;
use crate::setting::*;
use crate::{LogFormat, TlsError, TlsFiles, TrustedProxies, parse};

pub const DEFAULT_USER_RATE_LIMIT: &str = "1200";
/// 4,000 people who all sign in within one minute, at three requests each.
pub const DEFAULT_ADDRESS_RATE_LIMIT: &str = "12000";
const HIGHEST_LIMIT: u32 = 10_000_000;
const LONGEST_WAIT: Duration = Duration::from_secs(3600);

/// These may be numbers in the config file.
pub const LIMITS: [&Setting; 5] = [
    MAX_UPLOAD_MB,
    USER_RATE_LIMIT,
    ADDRESS_RATE_LIMIT,
    RENDERS_PER_USER,
    MAX_REQUESTS,
];

/// A limit of `None` is switched off.
#[derive(Clone, Debug)]
pub struct HttpConfig {
    pub trusted_proxies: TrustedProxies,
    pub tls: Option<TlsFiles>,
    /// Requests a minute.
    pub user_rate_limit: Option<NonZeroU32>,
    pub address_rate_limit: Option<NonZeroU32>,
    pub renders_per_user: Option<NonZeroU32>,
    pub max_requests: Option<NonZeroU32>,
    pub memory: MemoryLimits,
    /// In bytes.
    pub largest_upload: u64,
    pub request_timeout: Duration,
    /// How long to go on accepting requests once `/readyz` says that the server is stopping.
    pub shutdown_delay: Duration,
    pub log_format: LogFormat,
    pub metrics_listen: Option<SocketAddr>,
}

pub fn read(
    reader: &mut Reader,
    public_url: Option<&Url>,
    listen: Option<SocketAddr>,
) -> Option<HttpConfig> {
    let trusted_proxies = reader.optional(TRUSTED_PROXIES, TrustedProxies::parse);
    let tls = tls_files(reader, public_url);
    let user_rate_limit = reader.or_default(USER_RATE_LIMIT, limit);
    let address_rate_limit = reader.or_default(ADDRESS_RATE_LIMIT, limit);
    let renders_per_user = reader.or_default(RENDERS_PER_USER, limit);
    let max_requests = reader.or_default(MAX_REQUESTS, limit);
    let memory = memory_limits(reader);
    let largest_upload = reader.or_default(MAX_UPLOAD_MB, upload_size);
    let request_timeout = reader.or_default(REQUEST_TIMEOUT, timeout);
    let shutdown_delay = reader.or_default(SHUTDOWN_DELAY, wait);
    let log_format = reader.or_default(LOG_FORMAT, LogFormat::parse);
    let metrics_listen = reader.optional(METRICS_LISTEN, parse::socket_address);
    if metrics_listen.zip(listen).is_some_and(overlap) {
        let fault = format!("is an address that {} has already", LISTEN.variable);
        reader.or_report::<()>(METRICS_LISTEN, Err(fault));
    }
    Some(HttpConfig {
        trusted_proxies: trusted_proxies.unwrap_or_default(),
        tls,
        user_rate_limit: user_rate_limit?,
        address_rate_limit: address_rate_limit?,
        renders_per_user: renders_per_user?,
        max_requests: max_requests?,
        memory: memory?,
        largest_upload: largest_upload?,
        request_timeout: request_timeout?,
        shutdown_delay: shutdown_delay?,
        log_format: log_format?,
        metrics_listen,
    })
}

fn memory_limits(reader: &mut Reader) -> Option<MemoryLimits> {
    let size = |text: &str| parse::size(text).map(|bytes| bytes.try_into().unwrap_or(usize::MAX));
    let per_request = reader.or_default(REQUEST_MEMORY, size);
    let in_all = reader.or_default(TOTAL_REQUEST_MEMORY, size);
    let (per_request, in_all) = per_request.zip(in_all)?;
    let limits = (per_request <= in_all).then_some(MemoryLimits {
        per_request,
        in_all,
    });
    let fault = || format!("is less than {}", REQUEST_MEMORY.variable);
    reader.or_report(TOTAL_REQUEST_MEMORY, limits.ok_or_else(fault))
}

/// Graph takes no more than 250 MB in one request.
fn upload_size(text: &str) -> Result<u64, String> {
    match text.parse::<u64>() {
        Ok(megabytes @ 1..=250) => Ok(megabytes << 20),
        _ => Err("is not a number from 1 to 250".into()),
    }
}

fn overlap((one, other): (SocketAddr, SocketAddr)) -> bool {
    let is_any = one.ip().is_unspecified() || other.ip().is_unspecified();
    one.port() != 0 && one.port() == other.port() && (is_any || one.ip() == other.ip())
}

fn tls_files(reader: &mut Reader, public_url: Option<&Url>) -> Option<TlsFiles> {
    let both = [TLS_CERTIFICATE_PATH, TLS_KEY_PATH];
    if !both.iter().any(|setting| reader.is_given(setting)) {
        return None;
    }
    if public_url.is_some_and(|url| url.scheme() != "https") {
        let fault = "starts with http://, but a TLS certificate is set".to_owned();
        reader.or_report::<()>(PUBLIC_URL, Err(fault));
    }
    let [certificate, key] = both.map(|setting| pem_path(reader, setting));
    let files = TlsFiles {
        certificate: certificate?,
        key: key?,
    };
    let (setting, path, fault) = match files.load() {
        Ok(_) => return Some(files),
        Err(TlsError::Certificate(fault)) => (TLS_CERTIFICATE_PATH, files.certificate, fault),
        Err(TlsError::Key(fault)) => (TLS_KEY_PATH, files.key, fault),
    };
    let fault = format!("names {}, which {fault}", path.display());
    reader.or_report(setting, Err(fault))
}

fn pem_path(reader: &mut Reader, setting: &Setting) -> Option<PathBuf> {
    reader.require_one_of(setting, setting);
    let path = reader.path(setting)?;
    // Problems quote the path, which must not turn out to be a key.
    if path.to_string_lossy().contains("-----BEGIN") {
        let fault = "holds a file's content, not its path".to_owned();
        return reader.or_report(setting, Err(fault));
    }
    Some(path)
}

/// `0` is refused, since it could mean "none at all" as well as "no limit".
fn limit(text: &str) -> Result<Option<NonZeroU32>, String> {
    if text.eq_ignore_ascii_case("off") {
        return Ok(None);
    }
    match text.parse::<NonZeroU32>() {
        Ok(number) if number.get() <= HIGHEST_LIMIT => Ok(Some(number)),
        _ => Err(format!(
            "is neither off nor a whole number from 1 to {HIGHEST_LIMIT}"
        )),
    }
}

fn wait(text: &str) -> Result<Duration, String> {
    let duration: SignedDuration = text.parse().map_err(|_| "is not a length of time")?;
    let duration = Duration::try_from(duration).ok();
    let duration = duration.filter(|duration| *duration <= LONGEST_WAIT);
    duration.ok_or_else(|| "is negative, or longer than an hour".into())
}

fn timeout(text: &str) -> Result<Duration, String> {
    let duration = Some(wait(text)?).filter(|duration| duration.as_secs() >= 1);
    duration.ok_or_else(|| "is shorter than a second".into())
}

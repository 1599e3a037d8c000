//! Logs go to standard error. They hold no tokens and nothing about a person, at any level.

use std::backtrace::{Backtrace, BacktraceStatus};
use std::io::{self, IsTerminal};
use std::panic::PanicHookInfo;
use std::sync::OnceLock;

use dayboard_config::LogFormat;
use dayboard_config::setting::LOG_FORMAT;
use tracing::{Level, Metadata};
use tracing_subscriber::filter::filter_fn;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;
use tracing_subscriber::{EnvFilter, Layer, Registry, fmt, reload};

use crate::http::metrics::PANICS;

type Output = Box<dyn Layer<Registry> + Send + Sync>;

static OUTPUT: OnceLock<reload::Handle<Output, Registry>> = OnceLock::new();

/// Goes by the environment alone, since reading the settings can already log.
pub fn init() {
    let format = std::env::var(LOG_FORMAT.variable).ok();
    let format = format.and_then(|text| LogFormat::parse(&text).ok());
    let (layer, handle) = reload::Layer::new(output(format.unwrap_or_default()));
    OUTPUT.get_or_init(|| handle);
    tracing_subscriber::registry()
        .with(layer)
        .with(EnvFilter::try_from_default_env().unwrap_or_else(|_| "info".into()))
        .with(filter_fn(is_safe))
        .init();
}

/// Takes on the format from the settings, and sends panics to the log.
pub(crate) fn start_serving(format: LogFormat) -> Result<(), reload::Error> {
    std::panic::set_hook(Box::new(report_panic));
    let handle = OUTPUT.get();
    handle.map_or(Ok(()), |handle| handle.reload(output(format)))
}

/// Below warnings, libraries log addresses, headers and the text that they parse. `RUST_LOG`
/// cannot turn that on.
fn is_safe(metadata: &Metadata) -> bool {
    let most_verbose = match metadata.target() {
        ours if ours.starts_with("dayboard") => Level::TRACE,
        // It warns of "suspicious activity" at every expired cookie.
        sessions if sessions.starts_with("tower_sessions") => Level::ERROR,
        _ => Level::WARN,
    };
    *metadata.level() <= most_verbose
}

/// A message that was put together at run time can quote data, so only a literal one is kept.
fn report_panic(panic: &PanicHookInfo) {
    PANICS.inc();
    let literal = panic.payload().downcast_ref::<&'static str>();
    let place = panic.location().map(ToString::to_string);
    let backtrace = Backtrace::capture();
    let is_wanted = backtrace.status() == BacktraceStatus::Captured;
    let backtrace = is_wanted.then(|| backtrace.to_string());
    tracing::error!(place, reason = literal.copied(), backtrace, "panicked");
}

fn output(format: LogFormat) -> Output {
    let layer = fmt::layer().with_writer(io::stderr).with_target(false);
    match format {
        LogFormat::Text => layer.with_ansi(io::stderr().is_terminal()).boxed(),
        LogFormat::Json => {
            let layer = layer.json().flatten_event(true);
            layer.with_span_list(false).boxed()
        }
    }
}

#[cfg(test)]
mod tests {
    use std::panic;
    use std::sync::Arc;

    use super::*;

    #[test]
    fn a_panic_is_counted_and_logged_by_its_place_without_the_data_it_quotes() {
        // The hook is shared with the other tests, which still need their messages.
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            report_panic(panic);
            usual(panic);
        }));
        let file = tempfile::NamedTempFile::new().unwrap();
        let subscriber = fmt().with_writer(Arc::new(file.reopen().unwrap()));
        let before = PANICS.get();
        tracing::subscriber::with_default(subscriber.finish(), || {
            let subject = String::from("Salary review");
            panic::catch_unwind(|| panic!("cannot show {subject}")).unwrap_err();
            panic::catch_unwind(|| panic!("a fixed reason")).unwrap_err();
        });

        let log = std::fs::read_to_string(file.path()).unwrap();
        assert!(log.contains("logging.rs:") && log.contains("a fixed reason"));
        assert!(!log.contains("Salary"), "{log}");
        assert!(PANICS.get() >= before + 2);
    }
}

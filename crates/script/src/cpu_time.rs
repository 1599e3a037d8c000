//! The clock that a script's time is counted on.

use std::time::Duration;

/// How long this thread has run. It stands still while the machine is busy with other work.
#[cfg(any(target_os = "linux", target_os = "macos"))]
pub(crate) fn of_this_thread() -> Duration {
    use rustix::time::{ClockId, clock_gettime};

    let reading = clock_gettime(ClockId::ThreadCPUTime);
    Duration::try_from(reading).expect("time spent is never negative")
}

/// Elsewhere, elapsed time stands in for it.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
pub(crate) fn of_this_thread() -> Duration {
    use std::{sync::LazyLock, time::Instant};

    static FIRST_READING: LazyLock<Instant> = LazyLock::new(Instant::now);
    FIRST_READING.elapsed()
}

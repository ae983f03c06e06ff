//! The options that say how long, and how, a command may search.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use jiff::SignedDuration;
use signal_hook::{consts::SIGINT, flag};

use crate::solving::Budget;

const USUAL_LIMIT: Duration = Duration::from_secs(5);
const LONGEST_LIMIT: Duration = Duration::from_hours(24 * 366);
/// What a shell reports for a command ended by Ctrl-C.
const INTERRUPTED: i32 = 130;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

/// The first Ctrl-C ends the search, and the best so far is printed. A second ends the command.
static CANCELLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(|| {
    let cancelled: Arc<AtomicBool> = Arc::default();
    // If a handler cannot be set, Ctrl-C just keeps its usual meaning.
    let _ = flag::register_conditional_shutdown(SIGINT, INTERRUPTED, cancelled.clone());
    let _ = flag::register(SIGINT, cancelled.clone());
    cancelled
});

pub fn start_clock() {
    LazyLock::force(&STARTED);
}

/// Time since the command started.
pub fn elapsed() -> Duration {
    STARTED.elapsed()
}

#[derive(Clone, Debug, clap::Args)]
pub struct Effort {
    /// The longest the command may take, such as 500ms, 10s or 2m [default: 5s, or none with --work]
    #[arg(long, value_name = "TIME", value_parser = parse_time)]
    pub time_limit: Option<Duration>,
    /// A limit on the steps of the search, in place of time: with one seed, the same plan every time. 1000000 is about a second
    #[arg(long, value_name = "N")]
    pub work: Option<u64>,
    /// Another seed may find another plan
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub seed: u64,
    /// How many cores to use [default: all]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=256))]
    pub threads: Option<u16>,
}

impl Effort {
    pub fn limit(&self) -> Option<Duration> {
        self.time_limit.or(self.work.is_none().then_some(USUAL_LIMIT))
    }

    /// Its deadline is counted from the start of the command, and Ctrl-C cancels it.
    pub fn budget(&self) -> Budget {
        let cores = || std::thread::available_parallelism().map_or(1, NonZeroUsize::get);
        Budget {
            deadline: self.limit().map(|limit| *STARTED + limit),
            work: self.work,
            seed: self.seed,
            threads: self.threads.map_or_else(cores, usize::from),
            cancelled: CANCELLED.clone(),
        }
    }
}

/// A bare number is seconds.
pub fn parse_time(text: &str) -> Result<Duration, String> {
    let time: Option<SignedDuration> = text.parse().or_else(|_| format!("{text}s").parse()).ok();
    time.and_then(|time| Duration::try_from(time).ok())
        .filter(|&time| time <= LONGEST_LIMIT)
        .ok_or_else(|| "write a time such as 500ms, 10s or 2m, of at most a year".to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn times_are_read_with_or_without_a_unit() {
        for (text, millis) in [("500ms", 500), ("1.5s", 1_500), ("2m", 120_000), ("1m30s", 90_000), ("0.25", 250)] {
            assert_eq!(parse_time(text), Ok(Duration::from_millis(millis)));
        }
        for text in ["", "-1s", "soon", "99999999h"] {
            assert!(parse_time(text).is_err(), "{text}");
        }
    }
}

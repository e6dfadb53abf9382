//! The limits under which work runs, and the record of how large it grew.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::Thresholds;

/// Why work stopped before it had an answer.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[non_exhaustive]
pub enum Limit {
    /// A graph or a table would have more states than this.
    #[error("the limit of {0} states was reached")]
    States(usize),
    /// The process would use more bytes than this.
    #[error("the memory limit of {} MB was reached", .0 >> 20)]
    Memory(usize),
    /// This much time has passed.
    #[error("the time limit of {} s was reached", .0.as_secs_f64())]
    Time(Duration),
    /// The user asked to stop.
    #[error("the run was interrupted")]
    Interrupted,
}

/// Watches the clock and the memory on behalf of code that must not touch the outside world.
pub trait Monitor: Send + Sync {
    /// Called often, with the size of the table being filled, if that is known, and the bytes about to be allocated.
    fn poll(&self, states: Option<usize>, wanted: usize) -> Result<(), Limit>;

    /// Says whether some of the time is to be kept for later, so that the limit comes early.
    fn hold_back(&self, _holds_back: bool) {}
}

/// Threads, which are started only when there is enough work for them.
pub struct Workers {
    threads: Option<usize>,
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    /// So many threads, or one for each core.
    pub fn new(threads: Option<usize>) -> Self {
        Workers { threads, pool: OnceLock::new() }
    }

    fn pool(&self) -> Option<&ThreadPool> {
        self.pool.get_or_init(|| self.start()).as_ref()
    }

    fn start(&self) -> Option<ThreadPool> {
        let threads = self.threads.or_else(|| std::thread::available_parallelism().ok().map(usize::from))?;
        if threads <= 1 {
            return None;
        }
        // If the system refuses the threads, the work is done without them.
        ThreadPoolBuilder::new().num_threads(threads).build().ok()
    }
}

/// The limits of one piece of work.
pub struct Budget<'a> {
    max_states: usize,
    monitor: Option<Arc<dyn Monitor>>,
    workers: Option<&'a Workers>,
    thresholds: Thresholds,
    peak: AtomicUsize,
    latest: AtomicUsize,
}

impl<'a> Budget<'a> {
    /// The index of a table of states has at most 2^32 entries, and must stay half empty.
    pub(crate) const MAX_STATES: usize = (1 << 31) - 2;

    /// A budget of so many states in any one table, and whatever the monitor allows.
    pub fn new(max_states: usize, monitor: Option<Arc<dyn Monitor>>) -> Self {
        let max_states = max_states.min(Self::MAX_STATES);
        Budget {
            max_states,
            monitor,
            workers: None,
            thresholds: Thresholds::default(),
            peak: AtomicUsize::new(0),
            latest: AtomicUsize::new(0),
        }
    }

    /// The same budget, with threads to work on.
    pub fn on(self, workers: &'a Workers) -> Self {
        Budget { workers: Some(workers), ..self }
    }

    /// The same budget, with other sizes at which the methods for large inputs take over.
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Budget { thresholds, ..self }
    }

    /// When the methods for large inputs take over.
    pub fn thresholds(&self) -> &Thresholds {
        &self.thresholds
    }

    /// How many threads there are for so many pieces of work. It is at least one.
    pub(crate) fn threads_for(&self, pieces: usize) -> usize {
        let pool = self.workers.filter(|_| pieces > 1).and_then(Workers::pool);
        pool.map_or(1, |pool| pool.current_num_threads().min(pieces))
    }

    /// Does some work on each item, on all threads.
    pub fn each<T: Send>(&self, items: Vec<T>, work: impl Fn(T) + Sync) {
        if items.len() > 1
            && let Some(pool) = self.workers.and_then(Workers::pool)
        {
            pool.install(|| items.into_par_iter().with_max_len(1).for_each(&work));
            return;
        }
        for item in items {
            work(item);
        }
    }

    /// No limit but the width of state ids.
    pub fn unlimited() -> Self {
        Self::new(usize::MAX, None)
    }

    /// A budget with the same clock and memory, for at most so many states.
    pub fn within(&self, max_states: usize) -> Budget<'a> {
        Budget {
            workers: self.workers,
            thresholds: self.thresholds,
            ..Self::new(max_states.min(self.max_states), self.monitor.clone())
        }
    }

    /// The same limits, for a table that outlives this budget.
    pub fn meter(&self) -> Meter {
        Meter { max_states: self.max_states, monitor: self.monitor.clone(), unpolled: 0 }
    }

    /// The most states that one table may hold.
    pub fn max_states(&self) -> usize {
        self.max_states
    }

    /// The most states that any one table has held.
    pub fn peak(&self) -> usize {
        self.peak.load(Relaxed)
    }

    /// Records that a table holds `states` states, and checks every limit.
    pub fn holding(&self, states: usize) -> Result<(), Limit> {
        if states > self.max_states {
            return Err(Limit::States(self.max_states));
        }
        self.peak.fetch_max(states, Relaxed);
        self.latest.store(states, Relaxed);
        self.poll()
    }

    /// Does some work that must leave a little of the time for what comes after it.
    pub fn leaving_time<T>(&self, work: impl FnOnce() -> T) -> T {
        self.monitor.iter().for_each(|monitor| monitor.hold_back(true));
        let done = work();
        self.monitor.iter().for_each(|monitor| monitor.hold_back(false));
        done
    }

    /// Checks the clock and the memory.
    pub fn poll(&self) -> Result<(), Limit> {
        self.reserve(0)
    }

    /// Checks that `bytes` more may be allocated.
    pub fn reserve(&self, bytes: usize) -> Result<(), Limit> {
        self.monitor.as_ref().map_or(Ok(()), |monitor| monitor.poll(Some(self.latest.load(Relaxed)), bytes))
    }
}

/// Counts small pieces of work, and checks the clock and the memory once enough have gathered.
pub struct Meter {
    max_states: usize,
    monitor: Option<Arc<dyn Monitor>>,
    unpolled: usize,
}

impl Meter {
    pub(crate) fn max_states(&self) -> usize {
        self.max_states
    }

    /// Counts some work. The error is the limit that has been reached.
    #[inline]
    pub fn count(&mut self, work: usize) -> Result<(), Limit> {
        const BETWEEN_POLLS: usize = 4096;
        self.unpolled += work;
        if self.unpolled < BETWEEN_POLLS {
            return Ok(());
        }
        // After a refusal the count stays high, so that each later piece of work is refused at once.
        if let Some(monitor) = &self.monitor {
            monitor.poll(None, 0)?;
        }
        self.unpolled = 0;
        Ok(())
    }
}

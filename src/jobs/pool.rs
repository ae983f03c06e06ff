//! Named background jobs. Starting one cancels the job of the same name, and only the newest waits.

use std::any::Any;
use std::collections::BTreeMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::solving::Budget;

/// A change to the state `S`, made on the thread that owns it.
pub type Update<S> = Box<dyn FnOnce(&mut S) + Send>;

type Work = Box<dyn FnOnce() + Send>;

pub struct Jobs<S> {
    updates: Sender<Update<S>>,
    /// Told the name of a job that panicked, and the panic's message.
    on_failure: fn(&mut S, &str, &str),
    /// When set, jobs run at once on the caller's thread, and their budgets count work, not time.
    work_per_second: Option<u64>,
    lanes: BTreeMap<&'static str, Lane>,
    /// While there is a list, jobs that are started wait in it.
    held: Option<Vec<(Arc<Mutex<Queue>>, Work)>>,
}

/// What a running job knows of itself.
pub struct Job<S> {
    updates: Sender<Update<S>>,
    work_per_second: Option<u64>,
    progress: Arc<Progress>,
}

pub struct Progress {
    /// Whether the user asked for the job, and so sees it and can stop it.
    pub is_asked_for: bool,
    pub started: Instant,
    cancelled: Arc<AtomicBool>,
    finished: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
}

struct Lane {
    queue: Arc<Mutex<Queue>>,
    newest: Arc<Progress>,
}

#[derive(Default)]
struct Queue {
    waiting: Option<Work>,
    has_thread: bool,
}

impl<S: 'static> Jobs<S> {
    pub fn new(updates: Sender<Update<S>>, on_failure: fn(&mut S, &str, &str), work_per_second: Option<u64>) -> Self {
        Self { updates, on_failure, work_per_second, lanes: BTreeMap::new(), held: None }
    }

    pub fn start(&mut self, name: &'static str, is_asked_for: bool, work: impl FnOnce(&Job<S>) + Send + 'static) {
        self.cancel(name);
        let progress: Arc<Progress> = Arc::new(Progress::new(is_asked_for));
        let queue: Arc<Mutex<Queue>> = self.lanes.remove(name).map(|lane| lane.queue).unwrap_or_default();
        self.lanes.insert(name, Lane { queue: queue.clone(), newest: progress.clone() });
        let job: Job<S> = Job { updates: self.updates.clone(), work_per_second: self.work_per_second, progress };
        let on_failure: fn(&mut S, &str, &str) = self.on_failure;
        let guarded = move || {
            if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(|| work(&job))) {
                let message: String = panic_message(&*panic);
                job.post(move |state| on_failure(state, name, &message));
            }
            let progress: Arc<Progress> = job.progress.clone();
            job.post(move |_| progress.finished.store(true, Ordering::Relaxed));
        };
        match &mut self.held {
            _ if self.work_per_second.is_some() => guarded(),
            Some(held) => held.push((queue, Box::new(guarded))),
            None => enqueue(queue, Box::new(guarded)),
        }
    }

    /// Until [`Self::release`], a new job cancels the old one but does not begin, so the caller has a core to itself.
    pub fn hold(&mut self) {
        self.held.get_or_insert_default();
    }

    pub fn release(&mut self) {
        self.held.take().into_iter().flatten().for_each(|(queue, work)| enqueue(queue, work));
    }

    /// Nothing that the job has posted, or posts later, takes effect.
    pub fn cancel(&self, name: &str) {
        if let Some(lane) = self.lanes.get(name) {
            lane.newest.cancelled.store(true, Ordering::Relaxed);
        }
    }

    /// Whether budgets count work, so that the clock says nothing about a job.
    pub fn counts_work(&self) -> bool {
        self.work_per_second.is_some()
    }

    pub fn cancel_all(&self) {
        self.lanes.keys().for_each(|name| self.cancel(name));
    }

    pub fn running(&self) -> impl Iterator<Item = (&'static str, &Progress)> {
        self.lanes.iter().map(|(&name, lane)| (name, &*lane.newest)).filter(|(_, progress)| progress.is_running())
    }

    pub fn is_running(&self, name: &str) -> bool {
        self.lanes.get(name).is_some_and(|lane| lane.newest.is_running())
    }
}

impl<S: 'static> Job<S> {
    /// A budget that ends `limit` from now, or when the job is cancelled.
    pub fn budget(&self, limit: Duration) -> Budget {
        let cancelled: Arc<AtomicBool> = self.progress.cancelled.clone();
        match self.work_per_second {
            Some(rate) => Budget { cancelled, ..Budget::of_work((limit.as_secs_f64() * rate as f64) as u64) },
            None => {
                let threads: usize = thread::available_parallelism().map_or(1, usize::from);
                Budget { deadline: Some(Instant::now() + limit), work: None, seed: 0, threads, cancelled }
            }
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.progress.cancelled.load(Ordering::Relaxed)
    }

    pub fn progress(&self, done: usize, total: usize) {
        self.progress.done.store(done, Ordering::Relaxed);
        self.progress.total.store(total, Ordering::Relaxed);
    }

    /// Applies `update` to the state, unless the job has been cancelled by then.
    pub fn post(&self, update: impl FnOnce(&mut S) + Send + 'static) {
        let cancelled: Arc<AtomicBool> = self.progress.cancelled.clone();
        // Sending fails only once the state is gone, and then nobody waits for the result.
        let _ = self.updates.send(Box::new(move |state| {
            if !cancelled.load(Ordering::Relaxed) {
                update(state);
            }
        }));
    }
}

impl Progress {
    fn new(is_asked_for: bool) -> Self {
        Self {
            is_asked_for,
            started: Instant::now(),
            cancelled: Arc::default(),
            finished: AtomicBool::new(false),
            done: AtomicUsize::new(0),
            total: AtomicUsize::new(0),
        }
    }

    fn is_running(&self) -> bool {
        !self.cancelled.load(Ordering::Relaxed) && !self.finished.load(Ordering::Relaxed)
    }

    /// Steps done and steps in all, if the job counts them.
    pub fn steps(&self) -> Option<(usize, usize)> {
        let total: usize = self.total.load(Ordering::Relaxed);
        (total > 0).then(|| (self.done.load(Ordering::Relaxed), total))
    }
}

fn lock(queue: &Mutex<Queue>) -> MutexGuard<'_, Queue> {
    queue.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The thread lives only while there is work, so an idle program has none.
fn enqueue(queue: Arc<Mutex<Queue>>, work: Work) {
    let mut state: MutexGuard<Queue> = lock(&queue);
    state.waiting = Some(work);
    if std::mem::replace(&mut state.has_thread, true) {
        return;
    }
    drop(state);
    thread::spawn(move || {
        while let Some(work) = next(&queue) {
            work();
        }
    });
}

fn next(queue: &Mutex<Queue>) -> Option<Work> {
    let mut state: MutexGuard<Queue> = lock(queue);
    state.has_thread = state.waiting.is_some();
    state.waiting.take()
}

fn panic_message(panic: &(dyn Any + Send)) -> String {
    let text: Option<&str> =
        panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
    text.unwrap_or("no reason given").to_owned()
}

#[cfg(test)]
mod tests {
    use std::sync::mpsc::{self, Receiver};

    use super::*;

    type Log = Vec<String>;

    fn threaded() -> (Jobs<Log>, Receiver<Update<Log>>) {
        let (sender, receiver) = mpsc::channel();
        (Jobs::new(sender, |log: &mut Log, name, why| log.push(format!("{name}: {why}")), None), receiver)
    }

    fn finish(jobs: &Jobs<Log>, updates: &Receiver<Update<Log>>) -> Log {
        let mut log: Log = Log::new();
        while jobs.running().next().is_some() {
            updates.recv().unwrap()(&mut log);
        }
        log
    }

    #[test]
    fn a_newer_job_cancels_the_running_one_and_replaces_the_waiting_one() {
        let (mut jobs, updates) = threaded();
        let (has_begun, begun) = mpsc::channel::<bool>();
        let (release, released) = mpsc::channel::<()>();
        let first_reports: Sender<bool> = has_begun.clone();
        jobs.start("solve", false, move |job| {
            first_reports.send(job.is_cancelled()).unwrap();
            released.recv().unwrap();
            first_reports.send(job.budget(Duration::from_secs(3600)).is_spent(0)).unwrap();
            job.post(|log| log.push("first".to_owned()));
        });
        assert!(!begun.recv().unwrap());
        jobs.start("solve", false, move |_| has_begun.send(false).unwrap());
        jobs.start("solve", false, |job| job.post(|log| log.push("third".to_owned())));
        release.send(()).unwrap();
        assert_eq!(finish(&jobs, &updates), ["third"]);
        assert_eq!(begun.iter().collect::<Vec<bool>>(), [true]);
    }

    #[test]
    fn a_held_job_begins_only_when_it_is_released() {
        let (mut jobs, updates) = threaded();
        jobs.hold();
        jobs.start("solve", false, |job| job.post(|log| log.push("first".to_owned())));
        jobs.start("solve", false, |job| job.post(|log| log.push("second".to_owned())));
        assert!(jobs.is_running("solve") && !lock(&jobs.lanes["solve"].queue).has_thread);
        jobs.release();
        assert_eq!(finish(&jobs, &updates), ["second"]);
    }

    #[test]
    fn a_panic_becomes_a_message_and_the_next_job_runs() {
        let (mut jobs, updates) = threaded();
        jobs.start("solve", false, |_| panic!("out of range"));
        assert_eq!(finish(&jobs, &updates), ["solve: out of range"]);
        jobs.start("solve", false, |job| job.post(|log| log.push("again".to_owned())));
        assert_eq!(finish(&jobs, &updates), ["again"]);
    }
}

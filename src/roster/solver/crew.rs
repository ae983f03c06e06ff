//! Threads that work on one plan together. Each runs the same steps, and they meet where one needs what another has.

use std::any::Any;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};

type Parcel = Arc<dyn Any + Send + Sync>;

/// One thread's place in a crew.
pub struct Crew {
    pub rank: usize,
    /// By rank, its own included.
    senders: Vec<Sender<Parcel>>,
    receivers: Vec<Receiver<Parcel>>,
}

impl Crew {
    pub fn of(size: usize) -> Vec<Self> {
        let mut all: Vec<Self> =
            (0..size).map(|rank| Self { rank, senders: Vec::new(), receivers: Vec::new() }).collect();
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            let (sender, receiver) = channel();
            all[from].senders.push(sender);
            all[to].receivers.push(receiver);
        }
        all
    }

    pub fn alone() -> Self {
        Self::of(1).remove(0)
    }

    pub fn size(&self) -> usize {
        self.senders.len()
    }

    /// Its part of a list that the crew deals out.
    pub fn share<T: Copy>(&self, all: &[T]) -> Vec<T> {
        all.iter().copied().skip(self.rank).step_by(self.size()).collect()
    }

    /// Waits for everyone, and returns what each brought.
    pub fn gather<T: Any + Send + Sync>(&self, own: T) -> Vec<Arc<T>> {
        self.send(Arc::new(own));
        (0..self.size()).map(|from| self.receive(from)).collect()
    }

    /// Waits for everyone, and returns what the first of them then decides.
    pub fn agree<T: Any + Send + Sync>(&self, decide: impl FnOnce() -> T) -> Arc<T> {
        self.gather(());
        if self.rank == 0 {
            self.send(Arc::new(decide()));
        }
        self.receive(0)
    }

    fn send(&self, parcel: Parcel) {
        self.senders.iter().for_each(|sender| drop(sender.send(parcel.clone())));
    }

    /// A thread leaves early only by a panic, which this passes on so that no one waits for ever.
    fn receive<T: Any + Send + Sync>(&self, from: usize) -> Arc<T> {
        let parcel = self.receivers[from].recv().ok().and_then(|parcel| parcel.downcast().ok());
        parcel.expect("the threads of a crew keep in step")
    }
}

//! The threads that do the app's tasks.

use std::any::Any;
use std::collections::HashMap;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, Sender};
use std::thread;

use rayon::{ThreadPool, ThreadPoolBuilder};

use super::message::Message;
use crate::console::event::{Event, Lane, Task};

pub struct Lanes {
    threads: HashMap<Lane, Sender<Task>>,
    results: Sender<Message>,
}

impl Lanes {
    pub fn new(results: Sender<Message>) -> Self {
        Self {
            threads: HashMap::new(),
            results,
        }
    }

    pub fn run(&mut self, lane: Lane, task: Task) {
        let thread = self
            .threads
            .entry(lane)
            .or_insert_with(|| start(lane, self.results.clone()));
        let _ = thread.send(task);
    }
}

fn start(lane: Lane, results: Sender<Message>) -> Sender<Task> {
    let (sender, tasks) = mpsc::channel::<Task>();
    thread::spawn(move || {
        // These two are short, and further keys may be waiting for them.
        if !matches!(lane, Lane::Read | Lane::Edit) {
            give_way();
        }
        let send = |event| _ = results.send(Message::App(event));
        while let Ok(task) = tasks.recv() {
            let newest = tasks.try_iter().last().unwrap_or(task);
            // A pool that ends with its task gives its memory back.
            let pool = match lane {
                Lane::Spare(_) => spare_pool(),
                _ => None,
            };
            let run = || match &pool {
                Some(pool) => pool.install(|| newest(&send)),
                None => newest(&send),
            };
            if let Err(panic) = panic::catch_unwind(AssertUnwindSafe(run)) {
                send(Event::Crashed(lane, message_of(&*panic)));
            }
        }
    });
    sender
}

/// Threads that give way to the planners too. In the planners' own pool, a long survey would hold
/// up every short task behind it.
fn spare_pool() -> Option<ThreadPool> {
    // One core stays free for the keys.
    let threads = (rayon::current_num_threads() - 1).max(1);
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    builder.start_handler(|_| give_way()).build().ok()
}

/// On Linux each thread has its own priority, and the planners' pool inherits that of the lane that
/// starts it.
fn give_way() {
    #[cfg(target_os = "linux")]
    let _ = rustix::process::nice(10);
}

fn message_of(panic: &dyn Any) -> String {
    let formatted = panic.downcast_ref::<String>().map(String::as_str);
    formatted
        .or(panic.downcast_ref::<&str>().copied())
        .unwrap_or("no message")
        .to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_is_reported_and_the_lane_lives_on() {
        let (results, received) = mpsc::channel();
        let mut lanes = Lanes::new(results);
        lanes.run(Lane::Read, Box::new(|_| panic!("slot {}", 7)));
        let Ok(Message::App(Event::Crashed(Lane::Read, why))) = received.recv() else {
            panic!("the crash was not reported");
        };
        assert_eq!(why, "slot 7");
        lanes.run(Lane::Read, Box::new(|send| send(Event::FileChanged)));
        assert!(matches!(
            received.recv(),
            Ok(Message::App(Event::FileChanged))
        ));
    }
}

//! What a program uses that the library has to model. The library leaves out the steps that serve only the others.

/// Something that a program uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Feature {
    /// It asks whether a thread is alive.
    Alive,
    /// It cancels a task.
    Cancel,
    /// It suspends or stops a thread.
    Control,
    /// It has a fair lock or semaphore.
    Fair,
    /// It makes a box with `new`.
    FreshBox,
    /// It keeps a string that it has computed.
    FreshString,
    /// It can end while threads still run.
    Halt,
    /// It has a handler for uncaught exceptions.
    Handler,
    Interrupt,
    /// It has an iterator that must notice changes.
    Iterator,
    /// It synchronises on a stream that it prints to.
    PrintMonitor,
    /// A wait may end for no reason.
    Spurious,
    /// The initialiser of a class may start a thread.
    ThreadInInitialiser,
    /// It synchronises on a thread.
    ThreadMonitor,
    /// It has a raw type or an unchecked cast.
    Unchecked,
}

impl Feature {
    /// The feature that the library means by a word in `$.uses` or `$.enable`.
    pub(crate) fn named(word: &str) -> Option<Feature> {
        Some(match word {
            "alive" => Feature::Alive,
            "cancel" => Feature::Cancel,
            "control" => Feature::Control,
            "fair" => Feature::Fair,
            "fresh box" => Feature::FreshBox,
            "fresh string" => Feature::FreshString,
            "halt" => Feature::Halt,
            "handler" => Feature::Handler,
            "interrupt" => Feature::Interrupt,
            "iterator" => Feature::Iterator,
            "spurious" => Feature::Spurious,
            "thread monitor" => Feature::ThreadMonitor,
            _ => return None,
        })
    }
}

//! Standard output for results, and standard error for everything else.

use std::io::{self, IsTerminal, Write};
use std::sync::Mutex;
use std::time::Duration;

use codespan_reporting::diagnostic::Severity;

use crate::files;
use crate::message::{Context, Failure};

/// More warnings and notes than this are only counted.
const MOST_MESSAGES: usize = 20;

pub(super) struct Console {
    /// How many of the context's messages have been dealt with.
    seen: usize,
}

/// Whether a stream is to be coloured: only a terminal, and not under `NO_COLOR`.
pub(super) fn colours(stream: &impl IsTerminal) -> bool {
    let unset = |name: &str| std::env::var_os(name).is_none_or(|value| value.is_empty());
    stream.is_terminal() && unset("NO_COLOR") && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

/// When the line of progress was last written, in tenths of a second from the start, and whether it is still there.
static PROGRESS: Mutex<(u128, bool)> = Mutex::new((0, false));

/// Rewrites one line on standard error, from the first second on.
pub(super) fn show_progress(elapsed: Duration, states: usize, bytes: usize) {
    let tenths = elapsed.as_millis() / 100;
    if let Ok(mut last) = PROGRESS.lock()
        && tenths >= 10.max(last.0 + 2)
    {
        *last = (tenths, true);
        let rate = states as f64 / elapsed.as_secs_f64();
        let _ = write!(io::stderr(), "\r\x1b[K{states} states, {rate:.0} a second, {} MB", bytes >> 20);
    }
}

fn clear_progress() {
    if PROGRESS.lock().is_ok_and(|mut last| std::mem::take(&mut last.1)) {
        let _ = write!(io::stderr(), "\r\x1b[K");
    }
}

impl Console {
    pub(super) fn new() -> Self {
        Console { seen: 0 }
    }

    /// Writes part of the result. A reader that has gone away is no error, and does not change the exit status.
    pub(super) fn print(text: &str) -> Result<(), Failure> {
        clear_progress();
        let mut out = io::stdout().lock();
        match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::input(format!("cannot write to standard output: {}", files::reason(&error))))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn tell(text: &str) {
        clear_progress();
        // There is nowhere left to report a failure of this.
        let _ = io::stderr().write_all(text.as_bytes());
    }

    pub(super) fn flush_messages(&mut self, context: &Context) {
        clear_progress();
        let mut skipped = 0;
        for (number, message) in context.messages.iter().enumerate().skip(self.seen) {
            if number - self.seen < MOST_MESSAGES || message.severity == Severity::Error {
                Self::tell(&context.render(message, colours(&io::stderr())));
            } else {
                skipped += 1;
            }
        }
        if skipped > 0 {
            Self::tell(&format!("note: {skipped} more warnings and notes are not shown\n"));
        }
        self.seen = context.messages.len();
    }
}

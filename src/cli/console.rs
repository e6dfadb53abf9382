//! Standard output for results, and standard error for everything else.

use std::io::{self, Write};
use std::sync::Mutex;
use std::time::Duration;

use anstream::stream::{AsLockedWrite, RawStream};
use anstream::{AutoStream, ColorChoice};
use checker::{Context, Failure, Severity};
use indicatif::{ProgressBar, ProgressStyle};

use crate::files;
use crate::render::{Colour, printable, render};

/// More warnings and notes than this are only counted.
const MOST_MESSAGES: usize = 20;

pub(super) struct Console {
    /// How many of the context's messages have been dealt with.
    seen: usize,
}

/// Whether a stream is to be coloured: only a terminal, unless `NO_COLOR` or `CLICOLOR_FORCE` says otherwise.
pub(super) fn colours(stream: &impl RawStream) -> bool {
    AutoStream::choice(stream) != ColorChoice::Never
}

/// Writes a text as it is, except that a console which has no escape codes gets the colours in its own way.
fn write(mut stream: impl RawStream + AsLockedWrite, text: &str) -> io::Result<()> {
    if colours(&stream) {
        let mut stream = AutoStream::auto(stream);
        return stream.write_all(text.as_bytes()).and_then(|()| stream.flush());
    }
    stream.write_all(text.as_bytes()).and_then(|()| stream.flush())
}

/// The line of progress, while there is one.
static PROGRESS: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Rewrites one line on standard error, from the first second on.
pub(super) fn show_progress(elapsed: Duration, states: usize, bytes: usize) {
    if elapsed >= Duration::from_secs(1)
        && let Ok(mut progress) = PROGRESS.lock()
    {
        let line = progress.get_or_insert_with(plain_line);
        let rate = states as f64 / elapsed.as_secs_f64();
        line.set_message(format!("{states} states, {rate:.0} a second, {} MB", bytes >> 20));
    }
}

fn plain_line() -> ProgressBar {
    ProgressBar::no_length().with_style(ProgressStyle::with_template("{msg}").expect("the template is valid"))
}

fn clear_progress() {
    if let Some(line) = PROGRESS.lock().ok().and_then(|mut progress| progress.take()) {
        line.finish_and_clear();
    }
}

/// Shows what the engine logs: its plans for one `-v`, and their details for two.
pub(super) fn start_logging(verbosity: u8) {
    let level = match verbosity {
        0 => return,
        1 => log::LevelFilter::Info,
        _ => log::LevelFilter::Debug,
    };
    let started = std::time::Instant::now();
    env_logger::Builder::new()
        .filter_level(level)
        .format(move |out, record| log_line(out, started.elapsed(), record))
        .init();
}

fn log_line(out: &mut impl Write, elapsed: Duration, record: &log::Record<'_>) -> io::Result<()> {
    clear_progress();
    writeln!(out, "{:8.3} s  {}", elapsed.as_secs_f64(), printable(&record.args().to_string()))
}

impl Console {
    pub(super) fn new() -> Self {
        Console { seen: 0 }
    }

    /// Writes part of the result. A reader that has gone away is no error, and does not change the exit status.
    pub(super) fn print(text: &str) -> Result<(), Failure> {
        clear_progress();
        match write(io::stdout().lock(), text) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                Err(Failure::input(format!("cannot write to standard output: {}", files::reason(&error))))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn tell(text: &str) {
        clear_progress();
        // There is nowhere left to report a failure of this.
        let _ = write(io::stderr().lock(), text);
    }

    pub(super) fn flush_messages(&mut self, context: &Context) {
        clear_progress();
        let colour = if colours(&io::stderr()) { Colour::Ansi } else { Colour::None };
        let mut skipped = 0;
        for (number, message) in context.messages.iter().enumerate().skip(self.seen) {
            if number - self.seen < MOST_MESSAGES || message.severity == Severity::Error {
                Self::tell(&render(context, message, colour));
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

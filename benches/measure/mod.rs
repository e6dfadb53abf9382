//! Times commands, and takes their peak memory.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

pub(crate) type Outcome<T> = Result<T, Box<dyn Error>>;

/// The best of this many runs counts, since noise only ever adds time.
const RUNS: usize = 3;

pub(crate) struct Measured {
    pub(crate) seconds: f64,
    pub(crate) megabytes: f64,
    pub(crate) output: String,
}

/// Runs a command once, under GNU `time`.
pub(crate) fn run(folder: &Path, command: &[&str]) -> Outcome<Measured> {
    let started = Instant::now();
    let ended = Command::new("time").args(["-f", "%M", "-o", "memory"]).args(command).current_dir(folder).output();
    let (seconds, ended) =
        (started.elapsed().as_secs_f64(), ended.map_err(|error| format!("cannot run GNU time: {error}"))?);
    // A verdict of "fails" or "unknown" is a result too.
    if !matches!(ended.status.code(), Some(0 | 1 | 3)) {
        return Err(format!("{command:?} failed: {}", String::from_utf8_lossy(&ended.stderr)).into());
    }
    let kilobytes: f64 = std::fs::read_to_string(folder.join("memory"))?.lines().last().unwrap_or_default().parse()?;
    Ok(Measured { seconds, megabytes: kilobytes / 1024.0, output: String::from_utf8(ended.stdout)? })
}

/// Runs the commands in turn, so that a slow spell of the machine falls on all of them.
pub(crate) fn best<const N: usize>(folder: &Path, commands: [&[&str]; N]) -> Outcome<[Measured; N]> {
    let mut best = commands.map(|_| Measured { seconds: f64::MAX, megabytes: 0.0, output: String::new() });
    for _ in 0..RUNS {
        for (command, best) in commands.iter().zip(&mut best) {
            let measured = run(folder, command)?;
            if measured.seconds < best.seconds {
                *best = measured;
            }
        }
    }
    Ok(best)
}

/// The number before some words.
pub(crate) fn number_before(text: &str, words: &str) -> Option<u64> {
    text.split(words).next()?.split_whitespace().last()?.parse().ok()
}

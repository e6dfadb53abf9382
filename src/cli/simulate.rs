//! The dialogue of `simulate`.

use std::io::{IsTerminal, stdin};
use std::path::Path;

use checker::{Ending, Failure, Simulation, StoredStep, TraceStep};

use super::arguments::Simulate;
use super::commands::Ended;
use super::console::Console;
use super::text::counted;
use super::{Invocation, Status};
use crate::files;
use crate::render::printable;

const HELP: &str =
    "NUMBER takes that step; `undo [N]`; `random N [SEED]`; `load FILE`, from check --json; `trace`; `quit`";

fn line(step: &TraceStep) -> String {
    let mut line = String::new();
    if let Some(scheduled) = &step.scheduled {
        let (place, source) = &scheduled.source;
        line = format!("{}  {place}  {source}  ", scheduled.thread);
    }
    line += &format!("{}  {}", step.describe(), step.by.join(" -> "));
    printable(line.trim_end())
}

/// As much of the output of `check --json` as is needed.
#[derive(serde::Deserialize)]
struct Stored {
    #[serde(default)]
    results: Vec<StoredResult>,
}

#[derive(serde::Deserialize)]
struct StoredResult {
    kind: Option<String>,
    trace: Option<Vec<StoredStep>>,
}

/// Loads the first trace in a file.
fn load(simulation: &mut Simulation<'_>, path: &Path) -> Result<(), Failure> {
    let refusal = |why: String| Failure::input(format!("cannot load `{}`: {why}", path.display()));
    let text = files::read(path).map_err(|error| refusal(files::reason(&error)))?.text;
    let stored: Stored = serde_json::from_str(&text).map_err(|error| refusal(error.to_string()))?;
    let (trace, kind) = (stored.results.into_iter())
        .find_map(|result| Some((result.trace?, result.kind)))
        .ok_or_else(|| refusal("it has no trace".to_owned()))?;
    simulation
        .load(&trace, if kind.as_deref() == Some("deadlock") { Ending::Stuck } else { Ending::Anywhere })?
        .map_err(|at| refusal(format!("this system cannot take its step {}", at + 1)))
}

/// Carries out one command, and says which of the steps taken are to be shown.
fn obey(simulation: &mut Simulation<'_>, command: &str, seed: &mut u64) -> Result<usize, Failure> {
    let (word, rest) = command.split_once(char::is_whitespace).unwrap_or((command, ""));
    let numbers: Option<Vec<u64>> = rest.split_whitespace().map(|number| number.parse().ok()).collect();
    match (word, word.parse::<usize>(), numbers.as_deref()) {
        (_, Ok(number), Some([])) => match number > 0 && simulation.take(|_| number - 1)? {
            true => Ok(1),
            false => Err(Failure::input(format!("there is no step {number}"))),
        },
        ("undo" | "u", _, Some(count @ ([] | [_]))) => {
            for _ in 0..count.first().copied().unwrap_or(1) {
                if !simulation.undo() {
                    break;
                }
            }
            Ok(0)
        }
        ("random" | "r", _, Some([100_001..=u64::MAX, ..])) => {
            Err(Failure::input("`random` takes at most 100000 steps at a time"))
        }
        ("random" | "r", _, Some([count, given @ ..])) if given.len() <= 1 => {
            let mut random = fastrand::Rng::with_seed(given.first().copied().unwrap_or(*seed));
            let mut taken = 0;
            while taken < *count as usize && simulation.take(|enabled| random.u32(..enabled as u32) as usize)? {
                taken += 1;
            }
            *seed = random.get_seed();
            Ok(taken)
        }
        ("load", ..) if !rest.is_empty() => load(simulation, Path::new(rest.trim())).map(|()| usize::MAX),
        ("trace" | "t", _, Some([])) => Ok(usize::MAX),
        _ => Err(Failure::input(format!("`{command}` is not a command\n{HELP}"))),
    }
}

/// The last steps taken, up to some number of them, and the steps that can come next.
fn situation(simulation: &mut Simulation<'_>, shown: usize) -> Result<String, Failure> {
    let history = simulation.history();
    let enabled = simulation.enabled()?;
    let mut text = String::new();
    for step in &history[history.len().saturating_sub(shown)..] {
        text += &format!("took {}\n", line(step));
    }
    let ending = if enabled.is_empty() { ", nothing can move" } else { ":" };
    text += &format!("after {}{ending}\n", counted(history.len() as u64, "step"));
    for (number, step) in (1..).zip(&enabled) {
        text += &format!("{number:4}  {}\n", line(step));
    }
    Ok(text)
}

/// Reads and carries out the next command. Says how many steps are to be shown, or `None` to quit.
fn next_command(simulation: &mut Simulation<'_>, seed: &mut u64) -> Result<Option<usize>, Failure> {
    let terminal = stdin().is_terminal();
    loop {
        Console::tell(if terminal { "> " } else { "" });
        let command = stdin()
            .lines()
            .next()
            .transpose()
            .map_err(|error| Failure::input(format!("cannot read a command: {error}")))?;
        let outcome = match command.as_deref().map(str::trim) {
            None | Some("quit" | "q") => return Ok(None),
            Some("") => continue,
            Some(command) => obey(simulation, command, seed),
        };
        // A script that has gone wrong must not go on, but a person can try again.
        match outcome {
            Err(Failure::Input(error)) if terminal => Console::tell(&printable(&format!("{}\n", error.what))),
            outcome => return outcome.map(Some),
        }
    }
}

impl Invocation {
    pub(super) fn simulate(&mut self, arguments: &Simulate) -> Ended {
        let model = self.model(&arguments.spec)?;
        let budget = self.limits.budget();
        let mut simulation = Simulation::new(&model, &budget)?;
        if let Some(path) = &arguments.trace {
            load(&mut simulation, path)?;
        }
        self.console.flush_messages(&self.context);
        if stdin().is_terminal() {
            Console::tell(&format!("{HELP}\n"));
        }
        let mut seed = arguments.seed;
        let mut to_show = Some(usize::MAX);
        while let Some(shown) = to_show {
            let text = situation(&mut simulation, shown)?;
            let whole = self.watchdog.progress();
            Console::print(&text)?;
            drop(whole);
            to_show = next_command(&mut simulation, &mut seed)?;
        }
        Ok(Status::Done)
    }
}

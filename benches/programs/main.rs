//! Checks Java programs of several sizes, and prints the tables in `docs/performance.md`.
//!
//! `cargo bench --bench programs`, with GNU `time` on the PATH. An argument names another folder, with programs of the same
//! names and constants. If `CCSRED_BASELINE` names another build of ccsred, that is timed in turn with this one.

#[path = "../measure/mod.rs"]
mod measure;

use std::path::{Path, PathBuf};

use measure::{Measured, Outcome, best, number_before, run};

const CCSRED: &str = env!("CARGO_BIN_EXE_ccsred");
/// The baseline gets so many seconds.
const PATIENCE: &str = "20";

struct Case {
    class: &'static str,
    /// Each as `NAME=VALUE`.
    constants: &'static [&'static str],
    /// What is changed in its text to put a fault in.
    edit: Option<(&'static str, &'static str)>,
}

const fn case(class: &'static str, constants: &'static [&'static str]) -> Case {
    Case { class, constants, edit: None }
}

const CASES: [Case; 11] = [
    case("Filter", &["N=4"]),
    case("Counter", &["THREADS=2", "TURNS=1000"]),
    case("Counter", &["THREADS=100", "TURNS=1000"]),
    Case { edit: Some(("static synchronized", "static")), ..case("Counter", &["THREADS=100", "TURNS=1000"]) },
    case("Pool", &["WORKERS=4", "TASKS=8"]),
    case("Pool", &["WORKERS=8", "TASKS=100"]),
    case("Buffer", &["PAIRS=25"]),
    Case { edit: Some(("notifyAll", "notify")), ..case("Buffer", &["PAIRS=25", "SIZE=10"]) },
    case("Loop", &["TURNS=30000000"]),
    case("Table", &["SEATS=60"]),
    case("Table", &["SEATS=60", "ORDERED=true"]),
];

impl Case {
    /// Writes its program, and gives the arguments that name it.
    fn prepare(&self, sources: &Path, folder: &Path) -> Outcome<Vec<String>> {
        let file = format!("{}.java", self.class);
        let text = std::fs::read_to_string(sources.join(&file))?;
        std::fs::write(folder.join(&file), self.edit.map_or(text.clone(), |(old, new)| text.replace(old, new)))?;
        let settings = self.constants.iter().map(|constant| format!("--set={}.{constant}", self.class));
        Ok([file].into_iter().chain(settings).collect())
    }

    fn name(&self) -> String {
        let edit = self.edit.map(|(old, new)| format!(", `{new}` for `{old}`")).unwrap_or_default();
        format!("{} {}{edit}", self.class, self.constants.join(" "))
    }
}

fn command<'a>(start: &[&'a str], arguments: &'a [String], end: &[&'a str]) -> Vec<&'a str> {
    start.iter().copied().chain(arguments.iter().map(String::as_str)).chain(end.iter().copied()).collect()
}

fn verdict(measured: &Measured) -> &str {
    measured.output.split(':').next().unwrap_or_default()
}

fn verdicts(sources: &Path, folder: &Path) -> Outcome<()> {
    let baseline = std::env::var("CCSRED_BASELINE").ok();
    println!(
        "| program | verdict | 1 thread | 2 threads | memory | baseline | baseline / 1 | baseline / 2 |\n|{}",
        " --- |".repeat(8)
    );
    for case in CASES {
        let arguments = case.prepare(sources, folder)?;
        let [one, two] = ["1", "2"].map(|threads| command(&[CCSRED, "check"], &arguments, &["--threads", threads]));
        let [one, two] = best(folder, [&one, &two])?;
        if one.output != two.output {
            return Err(format!("the outputs differ:\n{}{}", one.output, two.output).into());
        }
        let before = baseline
            .as_ref()
            .map(|program| run(folder, &command(&[program, "check"], &arguments, &["--timeout", PATIENCE])));
        let compared = match before.transpose()? {
            None => "| |".to_owned(),
            Some(before) if verdict(&before) != verdict(&one) => {
                format!("{} after {:.0} s | |", verdict(&before), before.seconds)
            }
            Some(Measured { seconds, .. }) => {
                format!("{seconds:.2} s | {:.1} | {:.1}", seconds / one.seconds, seconds / two.seconds)
            }
        };
        let (name, verdict) = (case.name(), verdict(&one));
        println!(
            "| {name} | {verdict} | {:.2} s | {:.2} s | {:.0} MB | {compared} |",
            one.seconds, two.seconds, one.megabytes
        );
    }
    Ok(())
}

/// What a state and a transition cost without the reductions.
fn costs(sources: &Path, folder: &Path) -> Outcome<()> {
    let table = case("Table", &["SEATS=12"]).prepare(sources, folder)?;
    run(folder, &command(&[CCSRED, "translate"], &table, &["-o", "printed.ccs"]))?;
    let [program, printed] = best(folder, [&command(&[CCSRED, "lts"], &table, &[]), &[CCSRED, "lts", "printed.ccs"]])?;
    let size = program.output.trim();
    println!(
        "\n`lts` of Table SEATS=12, with {size}: {:.2} times the time of its printed CCS.",
        program.seconds / printed.seconds
    );

    let counter = case("Counter", &["THREADS=4", "TURNS=1000"]).prepare(sources, folder)?;
    let limited = |states| command(&[CCSRED, "check"], &counter, &["--reduce", "none", "--max-states", states]);
    let [few, many] = best(folder, [&limited("1000"), &limited("5000000")])?;
    let states =
        number_before(many.output.lines().nth(1).unwrap_or_default(), "states").ok_or("no count of states")? as f64;
    let (bytes, rate) = ((many.megabytes - few.megabytes) * 1_048_576.0 / states, states / many.seconds / 1e6);
    println!(
        "`check --reduce none` of Counter THREADS=4 TURNS=1000: {bytes:.0} bytes a state, {rate:.1} million states a second."
    );
    Ok(())
}

fn main() -> Outcome<()> {
    let given = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).map(PathBuf::from);
    let sources = given.unwrap_or_else(|| Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs"));
    let folder = tempfile::tempdir()?;
    verdicts(&sources, folder.path())?;
    costs(&sources, folder.path())
}

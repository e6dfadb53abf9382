//! Checks the protocols in `examples/protocols`, and prints their tables in `docs/performance.md`.
//!
//! `cargo bench --bench protocols`, with GNU `time` on the PATH. An argument keeps only the protocols whose names contain it.

#[path = "../measure/mod.rs"]
mod measure;

use std::path::Path;

use measure::{Measured, Outcome, best, number_before, run};
use serde_json::Value;

const CCSRED: &str = env!("CARGO_BIN_EXE_ccsred");
const EXAMPLES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/examples");
const STRATEGIES: [&str; 4] = ["compose", "confluence", "stubborn", "symmetry"];

/// Each with its size, and the property that is checked.
const PROTOCOLS: [(&str, &str, &str); 9] = [
    ("coherence", "N=5", "safe"),
    ("commit", "N=5", "live"),
    ("echo", "N=5", "safe"),
    ("filter", "N=4", "safe"),
    ("leader", "N=10", "live"),
    ("readers", "N=9", "live"),
    ("retransmission", "N=9", "safe"),
    ("server", "N=8", "safe"),
    ("window", "N=10", "safe"),
];

/// The states that a command has held at most, if it has come to a verdict.
fn peak(measured: &Measured) -> Option<u64> {
    let json: Value = serde_json::from_str(&measured.output).ok()?;
    json["results"][0]["peak_states"].as_u64().filter(|_| json["results"][0]["verdict"] != "unknown")
}

/// The nanoseconds for each transition of `lts` on one thread, and the states.
fn pace(folder: &Path, model: &[&str]) -> Outcome<(f64, u64)> {
    let [counted] = best(folder, [&[&[CCSRED, "lts", "--threads", "1"], model].concat()])?;
    let count = |what: &str| number_before(&counted.output, what).ok_or("ccsred printed no count");
    Ok((counted.seconds * 1e9 / count("transitions")? as f64, count("states")?))
}

/// The strategy that is fastest by itself, and its time. It is the same graph as with none, if that is all it can do.
fn fastest(folder: &Path, check: &[&str], mut seconds: f64) -> Outcome<(&'static str, f64)> {
    let mut name = "none";
    for strategy in STRATEGIES {
        let patience = format!("{:.2}", seconds + 0.01);
        let measured = run(folder, &[check, &["--strategy", strategy, "--timeout", &patience]].concat())?;
        if peak(&measured).is_some() && measured.seconds < seconds && !measured.output.contains("\"explored\"") {
            (name, seconds) = (strategy, measured.seconds);
        }
    }
    Ok((name, seconds))
}

fn main() -> Outcome<()> {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let folder = tempfile::tempdir()?;
    let folder = folder.path();
    let philosophers = format!("{EXAMPLES}/philosophers.ccs");
    let (usual, _) = pace(folder, &[&philosophers, "--set", "N=9", "--set", "Ordered=true"])?;
    println!("Nine philosophers take {usual:.0} ns a transition.\n");
    println!("| protocol | property | states | a transition | `none` | `auto` | its peak | best alone |");
    println!("|{}", " --- |".repeat(8));
    for (name, size, property) in PROTOCOLS.into_iter().filter(|protocol| protocol.0.contains(&wanted)) {
        let [spec, properties] = ["ccs", "mu"].map(|ending| format!("{EXAMPLES}/protocols/{name}.{ending}"));
        let (nanoseconds, states) = pace(folder, &[&spec, "--set", size])?;
        let check = [CCSRED, "check", &spec, "--set", size, "--props", &properties, "--only", property, "--json"];
        let [none, auto] = best(folder, [&[&check[..], &["--reduce", "none"]].concat(), &check])?;
        let (strategy, alone) = fastest(folder, &check, none.seconds)?;
        println!(
            "| {name} {size} | {property} | {states} | {nanoseconds:.0} ns | {:.2} s | {:.2} s | {} | {strategy}, {alone:.2} s |",
            none.seconds,
            auto.seconds,
            peak(&auto).ok_or("there was no verdict")?
        );
    }
    memory_of_ltl(folder)
}

/// Checks a liveness property in each logic, with no reduction.
fn memory_of_ltl(folder: &Path) -> Outcome<()> {
    println!();
    for name in ["commit", "leader", "retransmission"] {
        let [spec, properties] = ["ccs", "mu"].map(|ending| format!("{EXAMPLES}/protocols/{name}.{ending}"));
        let check =
            |only| run(folder, &[CCSRED, "check", &spec, "--props", &properties, "--only", only, "--reduce", "none"]);
        let (linear, branching) = (check("eventually")?.megabytes, check("live")?.megabytes);
        println!("{name}: LTL takes {linear:.0} MB, {:.2} times as much as the mu-calculus.", linear / branching);
    }
    Ok(())
}

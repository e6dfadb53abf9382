//! Explores the same models with SPIN and with ccsred, checks that they count the same states, and prints ratios.
//!
//! `cargo bench --bench side_by_side`, with `spin`, a C compiler and GNU `time` on the PATH. An argument keeps only
//! the models whose names contain it. One run has a thread beside it that takes half a core.

#[path = "../measure/mod.rs"]
mod measure;
mod models;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use measure::{Outcome, best, number_before, run};
use models::Model;

/// Does some work while another thread computes for half of every 20 ms.
fn beside_half_a_core<T>(work: impl FnOnce() -> T) -> T {
    const HALF: Duration = Duration::from_millis(10);
    let is_done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            while !is_done.load(Relaxed) {
                let started = Instant::now();
                while started.elapsed() < HALF {}
                std::thread::sleep(HALF);
            }
        });
        let done = work();
        is_done.store(true, Relaxed);
        done
    })
}

fn main() -> Outcome<()> {
    let wanted = std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    let (folder, ccsred) = (tempfile::tempdir()?, env!("CARGO_BIN_EXE_ccsred"));
    let (folder, mut ratios) = (folder.path(), Vec::new());
    println!(
        "| model | states | SPIN | 1 thread | 2 threads | check | SPIN / 1 | SPIN / 2 | 1 / 2 | check / 2 | memory | busy / 2 |"
    );
    println!("|{}", " --- |".repeat(12));
    for (model, formula) in [
        (Model::scheduler(17), "nu Z. [a0]_{} (Z /\\ [a0]_{a1} ff)"),
        (Model::ordered(9), "nu Z. ['eat0]_{} (Z /\\ ['eat1]_{'done0} ff)"),
        (Model::pipeline(14), "AG <->tt"),
        (Model::tavern(10), "nu Z. ['drinking]_{} (Z /\\ ['drinking]_{'full} ff)"),
    ] {
        if !model.name.contains(&wanted) {
            continue;
        }
        std::fs::write(folder.join("model.ccs"), model.ccs())?;
        std::fs::write(folder.join("model.pml"), model.promela())?;
        run(folder, &["spin", "-a", "model.pml"])?;
        run(folder, &["cc", "-O2", "-DSAFETY", "-DNOREDUCE", "-DBFS", "-DNOBOUNDCHECK", "-o", "pan", "pan.c"])?;
        let explore = |threads: &'static str| [ccsred, "lts", "model.ccs", "--threads", threads];
        let check = [ccsred, "check", "model.ccs", formula, "--reduce", "none", "--threads", "2"];
        let [spin, one, two, check] = best(folder, [&["./pan", "-w24"], &explore("1"), &explore("2"), &check])?;
        let [busy] = beside_half_a_core(|| best(folder, [&explore("2")]))?;
        let states = number_before(&one.output, "states").ok_or("ccsred printed no count")?;
        if number_before(&spin.output, "states, stored") != Some(states) || one.output != two.output {
            return Err(format!("the counts differ:\n{}{}{}", spin.output, one.output, two.output).into());
        }
        let row = [
            spin.seconds / one.seconds,
            spin.seconds / two.seconds,
            one.seconds / two.seconds,
            check.seconds / two.seconds,
            two.megabytes / spin.megabytes,
            busy.seconds / two.seconds,
        ];
        let times = [&spin, &one, &two, &check].map(|run| format!("{:.2} s, {:.0} MB", run.seconds, run.megabytes));
        println!(
            "| {} | {states} | {} | {} |",
            model.name,
            times.join(" | "),
            row.map(|ratio| format!("{ratio:.2}")).join(" | ")
        );
        ratios.push(row);
    }
    let mean = |column: usize| (ratios.iter().map(|row| row[column].ln()).sum::<f64>() / ratios.len() as f64).exp();
    println!(
        "| geometric mean | | | | | | {} |",
        [0, 1, 2, 3, 4, 5].map(|column| format!("{:.2}", mean(column))).join(" | ")
    );
    Ok(())
}

//! Limits hold in every stage. Each input here would take minutes or gigabytes without its limit.

use std::process::Stdio;

use crate::harness::{Folder, Ran};

const WIDE_INPUT: &str = "P := a?x:0..4000000.b?y:0..4000000.c!(x + y).P\nP";

#[test]
fn a_range_is_not_unrolled_past_a_limit() {
    let folder = Folder::with(WIDE_INPUT);
    for command in ["lts", "check", "simulate"] {
        folder.run(&[command, "spec.ccs", "--max-states", "1000"]).ends(3).says("limit of 1000 states");
        folder.run(&[command, "spec.ccs", "--max-memory", "40M"]).ends(3).says("memory limit of 40 MB");
        folder.run(&[command, "spec.ccs", "--timeout", "0.05"]).ends(3).says("time limit");
    }
    let folder = Folder::with("P := sum (x : 0..4000000) a(x)!.P\nP");
    folder.run(&["export", "spec.ccs", "--to", "cwb-nc", "--max-memory", "40M"]).ends(3).says("memory limit");
}

#[test]
fn the_product_with_an_automaton_is_a_table_like_any_other() {
    let folder = Folder::with("proc P = a.P + b.P + c.Q\nproc Q = d.Q");
    let formula = format!("G (a => {}!d) || F c", "X ".repeat(12));
    assert_eq!(folder.verdicts(&["spec.ccs", "--ltl", &formula]), ["holds"]);
    folder.run(&["check", "spec.ccs", "--ltl", &formula, "--max-states", "8"]).ends(3).says("limit of 8 states");
    folder.run(&["check", "spec.ccs", "--ltl", "F c", "--max-states", "2"]).ends(1);
}

/// Runs a command whose input never comes.
fn starved(folder: &Folder, arguments: &[&str]) -> Ran {
    let mut command = folder.command(env!("CARGO_BIN_EXE_ccsred"));
    let mut child =
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let _open = child.stdin.take();
    Ran::from(child.wait_with_output().unwrap())
}

#[test]
fn a_limit_in_reading_gives_each_command_its_usual_unknown() {
    let folder = Folder::with("proc P = a.P");
    let results =
        starved(&folder, &["check", "-", "--ltl", "G a", "--deadlock", "--json", "--timeout", "0.05"]).ends(3).json();
    for (result, property) in results["results"].as_array().unwrap().iter().zip(["G a", "no deadlock"]) {
        assert_eq!((&result["property"], &result["verdict"]), (&property.into(), &"unknown".into()));
    }
    assert_eq!(starved(&folder, &["lts", "-", "--json", "--timeout", "0.05"]).ends(3).json()["verdict"], "unknown");
    starved(&folder, &["simulate", "spec.ccs", "--timeout", "0.05"]).ends(3).says("time limit");

    folder.write("long.ccs", format!("proc P = {}P", "a.b.".repeat(1_000_000))).write("out.ccs", "keep");
    folder
        .run(&["reduce", "long.ccs", "--rho", "a", "--max-memory", "30M", "-o", "out.ccs"])
        .ends(3)
        .says("memory limit");
    assert_eq!((folder.read("out.ccs"), std::fs::read_dir(folder.path("")).unwrap().count()), ("keep".to_owned(), 3));
}

#[test]
fn a_limit_holds_while_java_is_translated() {
    let folder = Folder::new();
    let statements: String =
        (0..40_000).map(|k| format!("if (x == {k}) {{ int y{k} = x; x = y{k} + 1; }}\n")).collect();
    folder
        .write("P.java", format!("class P {{ static int x; public static void main(String[] a) {{ {statements} }} }}"));
    folder.run(&["translate", "P.java", "--max-memory", "30M"]).ends(3).says("memory limit");
    assert_eq!(folder.verdicts(&["P.java", "--timeout", "0.05"]), ["unknown"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_chain_of_a_million_prefixes_needs_no_deep_stack() {
    let folder = Folder::with(format!("proc P = {}P", "a.b.".repeat(500_000)));
    let within = |kilobytes: u32, command: &str| {
        let script = format!("ulimit -v {kilobytes}; exec '{}' {command} --threads 1", env!("CARGO_BIN_EXE_ccsred"));
        Ran::of(folder.command("sh").args(["-c", &script]))
    };
    within(2_000_000, "lts spec.ccs").ends(0).says("1000000 states");
    within(200_000, "lts spec.ccs").ends(3).says("memory");
}

#[test]
fn what_is_past_a_stated_limit_is_refused_before_it_is_read() {
    let folder = Folder::with(format!("P = {}", "(".repeat(3_000_000)));
    folder.run(&["lts", "spec.ccs", "--max-memory", "40M"]).ends(2).says("nest");
    std::fs::File::create(folder.path("huge.ccs")).unwrap().set_len(300 << 20).unwrap();
    folder.run(&["lts", "huge.ccs", "--max-memory", "40M"]).ends(2).says("larger than 256 MB");
}

#[test]
fn calls_that_nest_too_deep_are_a_stated_limit() {
    let methods: String = (0..300).map(|n| format!("static void f{n}() {{ f{}(); }}\n", n + 1)).collect();
    let main = "new Thread(() -> x = 1).start(); f0();";
    let folder =
        crate::java::program(&format!("{methods} static int x; static void f300() {{ assert x == 0; }}"), main);
    folder.run(&["check", "P.java"]).ends(3).says("about 250 nested calls");
}

//! `simulate`, from a pipe; and Ctrl-C.

use crate::harness::{Folder, Ran, example};

fn simulate(folder: &Folder, spec: &str, commands: &str) -> Ran {
    folder.feed(&["simulate", spec], commands)
}

#[test]
fn steps_are_listed_taken_and_undone() {
    let folder = Folder::with("proc P = a.b.nil");
    let ran = simulate(&folder, "spec.ccs", "1\n1\nundo 2\nquit\n1\n").ends(0);
    assert_eq!(
        ran.out,
        "after 0 steps:\n   1  a\ntook a\nafter 1 step:\n   1  b\ntook b\nafter 2 steps, nothing can move\nafter 0 steps:\n   1  a\n"
    );
    simulate(&folder, "spec.ccs", "2\n").ends(2).says("no step 2");
    simulate(&folder, "spec.ccs", "load spec.ccs\n").ends(2).says("cannot load");
}

#[test]
fn a_random_walk_depends_only_on_its_seed() {
    let walk = |seed: u32| {
        simulate(&Folder::new(), &example("tavern.ccs"), &format!("random 40 {seed}\n"))
            .ends(0)
            .says("after 40 steps")
            .out
    };
    assert!(walk(1) == walk(1) && walk(1) != walk(2));
    simulate(&Folder::new(), &example("java/Cubbyhole.java"), "random 5000\n")
        .ends(0)
        .says("prints \"took 3\"")
        .says("nothing can move");
}

#[test]
fn a_trace_of_check_is_loaded_and_ends_where_it_did() {
    let folder = Folder::with("proc P = a.b.P + a.c.P + a.nil");
    for (spec, end) in [
        ("spec.ccs".to_owned(), "nothing can move"),
        (example("java/Philosophers.java"), "nothing can move"),
        (example("java/Adders.java"), "ends with AssertionError"),
    ] {
        folder.run(&["check", &spec, "--json", "-o", "t.json"]).ends(1);
        simulate(&folder, &spec, "load t.json\n").ends(0).says(end);
    }
    simulate(&folder, "spec.ccs", "load t.json\n").ends(2).says("cannot take its step 1");
}

#[cfg(unix)]
#[test]
fn an_interrupt_gives_unknown_and_says_what_was_covered() {
    use std::io::{BufRead, BufReader, Read};
    let folder = Folder::with("C[n] := up!.C[n + 1]\nC[0]");
    let mut command = folder.command(env!("CARGO_BIN_EXE_ccsred"));
    let mut child = command
        .args(["check", "spec.ccs", "<up!>tt", "--deadlock"])
        .stdout(std::process::Stdio::piped())
        .spawn()
        .unwrap();
    // The first verdict shows that the handler is in place.
    let (mut out, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
    out.read_line(&mut text).unwrap();
    Ran::of(folder.command("sh").args(["-c", &format!("kill -INT {}", child.id())])).ends(0);
    out.read_to_string(&mut text).unwrap();
    assert!(child.wait().unwrap().code() == Some(3) && text.contains("interrupted"), "{text}");
}

//! Exports for SPIN, which judges them, and for mCRL2.

use std::collections::BTreeMap;

use quickcheck::{Arbitrary, Gen, TestResult};

use crate::harness::{Folder, Ran, example, for_random, has_program};
use crate::ltl::{Pair, random_ltl};
use crate::naive::Lts;
use crate::naive::equivalence::equivalent;
use crate::naive::term::{Dialect, System};
use crate::random::graph_of;

/// What SPIN says of `m.pml`: first of its end states and assertions, and then of so many formulae.
fn spin(folder: &Folder, formulae: usize) -> Vec<String> {
    let run = |program: &str, arguments: &[&str]| Ran::of(folder.command(program).args(arguments)).ends(0).out;
    run("spin", &["-a", "m.pml"]);
    run("cc", &["-w", "-DNOCLAIM", "-o", "safety", "pan.c"]);
    let mut outputs = vec![run("./safety", &["-w16"])];
    if formulae > 0 {
        run("cc", &["-w", "-DNOREDUCE", "-o", "claims", "pan.c"]);
    }
    outputs.extend((1..=formulae).map(|number| run("./claims", &["-w16", "-a", "-N", &format!("property{number}")])));
    let finding = |output: &String| {
        assert!(output.contains("errors: ") && !output.contains("depth too small"), "{output}");
        if output.contains("errors: 0") { "holds" } else { "fails" }.to_owned()
    };
    outputs.iter().map(finding).collect()
}

#[derive(Clone, Debug)]
struct Formulae(Vec<String>);

impl Arbitrary for Formulae {
    fn arbitrary(random: &mut Gen) -> Self {
        Formulae((0..8).map(|_| random_ltl(random, 3).text()).collect())
    }
}

#[test]
fn spin_gives_the_same_verdicts_on_deadlock_and_ltl() {
    fn property(pair: Pair, Formulae(formulae): Formulae) {
        let (folder, asked) = (Folder::with(pair.text()), formulae.iter().flat_map(|text| ["--ltl", text]));
        let asked: Vec<&str> = ["spec.ccs", "--process", "Main", "--exact-names"].into_iter().chain(asked).collect();
        folder.run(&[&["export", "--to", "promela", "-o", "m.pml"], &asked[..]].concat()).ends(0);
        assert_eq!(
            spin(&folder, formulae.len()),
            folder.verdicts(&[&["--deadlock"], &asked[..]].concat()),
            "{}{formulae:?}",
            pair.text()
        );
    }
    if has_program("spin", "-V") {
        for_random(8, property as fn(Pair, Formulae));
    }
}

#[test]
fn spin_finds_the_faults_of_java_programs() {
    if !has_program("spin", "-V") {
        return;
    }
    let once = ["--ltl", "G (filling => (filling U (full U (!filling W empty))))"];
    for (name, asked, expected) in [
        ("Adders", &[][..], &["fails"][..]),
        ("LostResume", &[], &["fails"]),
        ("Cubbyhole", &[], &["holds"]),
        ("TavernFixed", &once, &["holds", "holds"]),
        ("Tavern", &once, &["holds", "fails"]),
    ] {
        let (folder, file) = (Folder::new(), example(&format!("java/{name}.java")));
        folder.run(&[&["export", &file, "--to", "promela", "-o", "m.pml"], asked].concat()).ends(0);
        assert_eq!(spin(&folder, asked.len() / 2), expected, "{name}");
        assert_eq!(folder.verdicts(&[&[&file, "--deadlock"], asked].concat()), expected, "{name}");
    }
}

/// The graph of a linear process, with its actions as CCS writes them.
fn explore(text: &str) -> Lts {
    let between =
        |text: &str, from: &str, to: &str| text.split_once(from).unwrap().1.split_once(to).unwrap().0.to_owned();
    let pairs = |list: String, separator: &str, relation: &str| -> Vec<(String, String)> {
        list.split(separator)
            .map(|pair| pair.split_once(relation).map(|(name, value)| (name.to_owned(), value.to_owned())).unwrap())
            .collect()
    };
    let names = pairs(between(text, "proc System(", ")"), ", ", ": ").into_iter().map(|pair| pair.0);
    let first: BTreeMap<String, String> =
        names.zip(between(text, "init System(", ")").split(", ").map(str::to_owned)).collect();
    let (mut states, mut graph) = (vec![first], Lts(Vec::new()));
    while let Some(state) = states.get(graph.0.len()).cloned() {
        let mut edges = Vec::new();
        for line in text.lines().filter(|line| line.contains(" -> ")) {
            if pairs(between(line, "(", ")"), " && ", " == ").iter().all(|(name, value)| state[name] == *value) {
                let next: BTreeMap<_, _> =
                    state.clone().into_iter().chain(pairs(between(line, "System(", ")"), ", ", " = ")).collect();
                let known = states.iter().position(|known| *known == next);
                let action = between(line, " -> ", " . ");
                edges.push((
                    action.strip_suffix("_out").map_or(action.replace("_in", ""), |name| format!("'{name}")),
                    known.unwrap_or(states.len()),
                ));
                states.extend(known.is_none().then_some(next));
            }
        }
        graph.0.push(edges);
    }
    graph
}

#[test]
fn an_mcrl2_export_has_the_graph_of_the_original() {
    fn property(system: System) -> TestResult {
        if system.valued || system.graph(60).is_none() {
            return TestResult::discard();
        }
        let folder = Folder::with(system.text(Dialect::CwbNc));
        let exported = folder.run(&["export", "spec.ccs", "--process", "Main", "--to", "mcrl2"]).ends(0).out;
        TestResult::from_bool(equivalent(
            &explore(&exported),
            &graph_of(&folder, &["spec.ccs", "--process", "Main"]),
            "strong",
        ))
    }
    for_random(150, property as fn(System) -> TestResult);
    let folder = Folder::with("proc P = a.'b.P");
    folder.run(&["export", "spec.ccs", "--to", "mcrl2", "--formula", "[b]_{a} ff", "-o", "m.mcrl2"]).ends(0);
    assert!(folder.read("m.mcf").starts_with("% [b]_{a} ff\n(nu X0. (([b_out]false) && ([!(a_in || b_out)]X0)))\n%"));
}

/// What each command in the header of an export prints.
fn run_header(spec: &str, arguments: &[&str]) -> Vec<String> {
    let folder = Folder::with(spec);
    folder.run(&[&["export", "spec.ccs", "--to", "promela", "-o", "m.pml"], arguments].concat()).ends(0);
    let text = folder.read("m.pml");
    let commands = text.lines().filter_map(|line| line.trim().strip_prefix("spin -run ")?.strip_suffix(" FILE"));
    // Compiling without optimisation is what keeps this quick.
    let run =
        |options: &str| Ran::of(folder.command("spin").args(["-run", "-O0"]).args(options.split(' ')).arg("m.pml")).out;
    commands.map(run).collect()
}

#[test]
fn the_commands_in_the_header_search_as_deep_and_as_wide_as_the_model_is() {
    if !has_program("spin", "-V") {
        return;
    }
    let counters = |top: usize| {
        format!(
            "A[n] := when (n < {top}) a!.A[n + 1] else go!.A[0]\nB[n] := when (n < {top}) go?.B[n + 1]\n(A[0] | B[0]) \\ {{go}}"
        )
    };
    let deep = run_header(&counters(110), &["--ltl", "G F a"]);
    assert!(deep[0].contains("invalid end state (at") && deep[1].contains("acceptance cycle (at"), "{deep:?}");
    // This one is too large to be counted first, and too deep for the stack that is kept in memory.
    let deeper = "A[k, n] := when (n < 40) a(k)!.A[k, n + 1] else c(k + 1)!.c(k)?.A[k, 0]\n";
    let deeper = format!("{deeper}(A[0, 0] | c(1)?.0 | par (k : 1..5) a(k)!.b!.b!.b!.b!.b!.b!.b!.b!.0) \\ {{c}}");
    let found = run_header(&deeper, &[]);
    assert!(found[0].contains("invalid end state (at"), "{found:?}");
    let wide = run_header("Run := tick!.Run\n(Run | par (k : 1..1100) idle(k)?.0) \\ {idle}", &[]);
    assert!(wide[0].contains("errors: 0") && !wide[0].contains("too small"), "{wide:?}");
}

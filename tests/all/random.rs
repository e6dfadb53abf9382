//! The engine against the naive reference, on seeded random systems and formulae.

use quickcheck::{Arbitrary, Gen, TestResult};
use serde_json::Value;

use crate::harness::{Folder, actions, for_random};
use crate::naive::equivalence::equivalent;
use crate::naive::logic::{Family, Formula, Formulae, formula};
use crate::naive::term::{Dialect, System};
use crate::naive::{Lts, some};

const MAIN: [&str; 4] = ["spec.ccs", "--process", "Main", "--exact-names"];

const WAYS: [[&str; 2]; 7] = [
    ["--reduce", "none"],
    ["--reduce", "rules"],
    ["--reduce", "auto"],
    ["--strategy", "compose"],
    ["--strategy", "confluence"],
    ["--strategy", "stubborn"],
    ["--strategy", "shortcuts"],
];

/// The graph that ccsred makes of a file.
pub(crate) fn graph_of(folder: &Folder, arguments: &[&str]) -> Lts {
    folder.run(&[&["lts", "-o", "graph.aut"], arguments].concat()).ends(0);
    Lts::from_aut(&folder.read("graph.aut"))
}

#[test]
fn the_graph_is_the_one_that_the_rules_of_ccs_give_in_every_dialect() {
    fn property(system: System, choice: u8) -> TestResult {
        let Some(expected) = system.graph(80) else { return TestResult::discard() };
        let dialect = [Dialect::CwbNc, Dialect::Caal, Dialect::Edinburgh][choice as usize % 3];
        let folder = Folder::with(if system.valued { system.source() } else { system.text(dialect) });
        let found = graph_of(&folder, &MAIN);
        assert_eq!(folder.size(&MAIN), (found.0.len() as u64, found.0.iter().map(Vec::len).sum::<usize>() as u64));
        assert!(
            found.0.iter().all(|edges| (0..edges.len()).all(|at| !edges[..at].contains(&edges[at]))),
            "equal transitions merge"
        );
        TestResult::from_bool(equivalent(&expected, &found, "strong"))
    }
    for_random(400, property as fn(System, u8) -> TestResult);
}

fn check_trace(result: &Value, graph: &Lts) {
    assert!(!result["remarks"].to_string().contains("No run"), "{result}");
    if !result["trace"].is_null() {
        assert!(
            graph.can_run(&actions(result), result["loop_from"].as_u64().map(|at| at as usize)),
            "{result} does not replay"
        );
    }
}

#[test]
fn every_reduction_gives_the_verdict_of_the_definitions_and_a_trace_that_replays() {
    fn property(system: System, Formulae(formulae): Formulae) -> TestResult {
        let Some(graph) = system.graph(150).filter(|graph| graph.0.len() > 2) else { return TestResult::discard() };
        let folder = Folder::with(system.source());
        let texts = formulae.iter().map(Formula::text).collect::<Vec<_>>();
        let mut expected: Vec<bool> = formulae.iter().map(|formula| formula.holds(&graph)).collect();
        expected.push(graph.0.iter().all(|edges| !edges.is_empty()));
        for way in WAYS {
            let results = folder.results(
                &[&MAIN[..], &way, &texts.iter().map(String::as_str).collect::<Vec<_>>(), &["--deadlock"]].concat(),
            );
            for (at, result) in results.iter().enumerate() {
                assert_eq!(result["verdict"], if expected[at] { "holds" } else { "fails" }, "{way:?}: {result}");
                check_trace(result, &graph);
                if !expected[at] && at < 2 {
                    let run = actions(result);
                    let line = Lts((0..=run.len())
                        .map(|step| run.get(step).map(|&action| (action.to_owned(), step + 1)).into_iter().collect())
                        .collect());
                    assert!(
                        !formulae[at].holds(&line),
                        "{way:?}: the trace alone must break a safety property: {result}"
                    );
                } else if !expected[at] && at == formulae.len() {
                    assert!(
                        graph.run(&[0], &actions(result)).iter().any(|&state| graph.0[state].is_empty()),
                        "{way:?}: {result}"
                    );
                }
            }
        }
        TestResult::passed()
    }
    for_random(250, property as fn(System, Formulae) -> TestResult);
}

#[test]
fn formulae_have_their_meaning_on_any_graph() {
    fn property(graph: Lts, first: Formulae, second: Formulae) {
        let formulae = [first.0, second.0].concat();
        let folder = Folder::with(graph.to_aut());
        let texts = formulae.iter().map(Formula::text).collect::<Vec<_>>();
        let results = folder.results(
            &[&["spec.ccs", "--exact-names"], &texts.iter().map(String::as_str).collect::<Vec<_>>()[..]].concat(),
        );
        for (result, formula) in results.iter().zip(&formulae) {
            assert_eq!(result["verdict"] == "holds", formula.holds(&graph), "{result}");
            check_trace(result, &graph);
        }
    }
    for_random(400, property as fn(Lts, Formulae, Formulae));
}

#[derive(Clone, Debug)]
struct Shallow(Formula);

impl Arbitrary for Shallow {
    fn arbitrary(random: &mut Gen) -> Self {
        Shallow(formula(random, Family::Finite, 4, 0..0))
    }
}

#[test]
fn the_first_steps_of_a_system_that_forks_without_end_are_right() {
    fn property(system: System, formulae: Vec<Shallow>) -> TestResult {
        let Some(start) = system.graph_to_depth(4, 600).filter(|_| !formulae.is_empty() && system.graph(300).is_none())
        else {
            return TestResult::discard();
        };
        let folder = Folder::with(system.source());
        TestResult::from_bool(formulae.iter().all(|Shallow(formula)| {
            folder.run(&[&["check"], &MAIN[..], &[&formula.text()]].concat()).status
                == i32::from(!formula.holds(&start))
        }))
    }
    for_random(60, property as fn(System, Vec<Shallow>) -> TestResult);
}

#[derive(Clone, Debug)]
struct Rho(Vec<&'static str>);

impl Arbitrary for Rho {
    fn arbitrary(random: &mut Gen) -> Self {
        let all = ["a", "'a", "b", "'b", "c", "'c", "d", "'d"];
        let half = some(random, &all);
        Rho(some(random, &half))
    }
}

#[test]
fn a_reduced_specification_reads_back_rho_equivalent_and_is_a_fixpoint() {
    fn property(system: System, Rho(rho): Rho, choice: u8) -> TestResult {
        let Some(graph) = system.graph(60) else { return TestResult::discard() };
        let channel = |action: &str| {
            format!("{}{}", if action.contains(['\'', '!']) { "'" } else { "" }, &action.trim_start_matches('\'')[..1])
        };
        let kept: Vec<String> = graph
            .0
            .iter()
            .flatten()
            .map(|(action, _)| action.clone())
            .filter(|action| rho.contains(&&*channel(action)))
            .collect();
        let dialect = [Dialect::CwbNc, Dialect::Caal, Dialect::Edinburgh][choice as usize % 3];
        let folder = Folder::with(if system.valued { system.source() } else { system.text(dialect) });
        let list = rho.join(",");
        for level in ["minimal", "rules"] {
            folder
                .run(&[&["reduce"], &MAIN[..], &["--rho", &list, "--level", level, "-o", "small.ccs"]].concat())
                .ends(0);
            let small = graph_of(&folder, &["small.ccs"]);
            let leaks =
                small.0.iter().flatten().any(|(action, _)| rho.contains(&&*channel(action)) && !kept.contains(action));
            assert!(
                !leaks && equivalent(&graph.hide(&kept), &small.hide(&kept), "rho"),
                "{level}:\n{}",
                folder.read("small.ccs")
            );
        }
        let again = folder.run(&["reduce", "small.ccs", "--rho", &list, "--exact-names", "--explain"]).ends(0);
        TestResult::from_bool(!again.err.contains("deleted") && !again.err.contains("compacted"))
    }
    for_random(400, property as fn(System, Rho, u8) -> TestResult);
}

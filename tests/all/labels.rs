//! Labels in the files that are written and read, and in those of other tools.

use quickcheck::{Arbitrary, Gen, TestResult};

use crate::harness::{Folder, for_random};
use crate::naive::term::System;
use crate::naive::{below, pick};

/// A ring of prefixes with every kind of index and value, and the actions in it that a formula can name exactly.
#[derive(Clone, Debug)]
struct Valued(String, Vec<String>);

fn value(random: &mut Gen, depth: usize) -> String {
    match below(random, if depth == 0 { 3 } else { 4 }) {
        0 => pick(random, &["0", "-7", "true", "9223372036854775807"]).to_owned(),
        1 | 2 => {
            let pieces = [
                "a",
                " ",
                ",",
                ")",
                "]",
                "!",
                "?",
                "'",
                "\\\"",
                "\\\\",
                "\\n",
                "é",
                "τ",
                "“",
                "\\\\u0041",
                "|",
                "%",
                "*",
            ];
            format!("\"{}\"", (0..below(random, 4)).map(|_| pick(random, &pieces)).collect::<String>())
        }
        _ => format!("[{}]", (0..below(random, 3)).map(|_| value(random, depth - 1)).collect::<Vec<_>>().join(", ")),
    }
}

impl Arbitrary for Valued {
    fn arbitrary(random: &mut Gen) -> Self {
        let (mut text, mut named) = (String::new(), Vec::new());
        for state in 0..3 {
            let mut branches = Vec::new();
            for _ in 0..3 {
                let index = if bool::arbitrary(random) { format!("({})", value(random, 2)) } else { String::new() };
                let channel = format!("{}{index}", pick(random, &["a", "b", "tau"]));
                let prefix = match below(random, 6) {
                    0 => channel,
                    1 => format!("{channel}{}", pick(random, &["!", "?"])),
                    2 => format!("$print!({})", value(random, 0)),
                    3 => "i".to_owned(),
                    _ => {
                        named.push(format!("{channel}{}({})", pick(random, &["!", "?"]), value(random, 2)));
                        named[named.len() - 1].clone()
                    }
                };
                branches.push(format!("{prefix}.P{}", below(random, 3)));
            }
            text += &format!("P{state} := {} + b!.P{}\n", branches.join(" + "), (state + 1) % 3);
        }
        Valued(text + "P0", named)
    }
}

#[test]
fn a_system_with_values_is_its_own_graph_and_its_own_smallest_specification() {
    fn property(Valued(spec, named): Valued, cadp: bool) {
        let folder = Folder::with(&spec);
        let labels = if cadp { "cadp" } else { "mcrl2" };
        let size = folder.size(&["spec.ccs", "-o", "own.aut", "--labels", labels]);
        assert!(!cadp || folder.read("own.aut").is_ascii());
        assert_eq!(folder.size(&["own.aut"]), size);
        folder.run(&["compare", "spec.ccs", "own.aut"]).ends(0);
        for file in ["spec.ccs", "own.aut"] {
            folder.run(&["reduce", file, "--rho=-", "--level", "minimal", "-o", "small.ccs"]).ends(0);
            folder.run(&["compare", file, "small.ccs", "--equiv", "rho"]).ends(0);
        }
        let mut formulae = vec!["<'b>tt".to_owned(), "<a, b>tt".to_owned(), "<'a><τ>tt".to_owned()];
        formulae.extend(named.iter().flat_map(|action| [format!("<{action}>tt"), format!("<true*.{action}>true")]));
        let formulae: Vec<&str> = formulae.iter().map(String::as_str).collect();
        let [on_spec, on_graph] =
            ["spec.ccs", "own.aut"].map(|file| folder.verdicts(&[&[file], &formulae[..]].concat()));
        assert_eq!(on_spec, on_graph);
        assert!(on_graph[3..].chunks(2).all(|pair| pair[1] == "holds"), "{formulae:?}");
    }
    for_random(150, property as fn(Valued, bool));
}

#[test]
fn a_random_system_is_bisimilar_to_its_own_graph() {
    fn property(system: System) -> TestResult {
        if !system.valued || system.graph(80).is_none() {
            return TestResult::discard();
        }
        let folder = Folder::with(system.source() + "\nMain");
        folder.run(&["lts", "spec.ccs", "-o", "own.aut"]).ends(0);
        TestResult::from_bool(folder.run(&["compare", "spec.ccs", "own.aut"]).status == 0)
    }
    for_random(100, property as fn(System) -> TestResult);
}

#[test]
fn names_that_look_like_values_stay_names() {
    let folder = Folder::with("P = a?1.'b!.a.P;");
    folder.run(&["lts", "spec.ccs", "-o", "own.aut"]).ends(0);
    assert_eq!(folder.verdicts(&["own.aut", "<a>tt", "<a?1><'b!><a>tt"]), ["fails", "holds"]);
    let printing = "class P { public static void main(String[] a) { System.out.println(\"f(1)\"); System.out.println(\"Got it\"); } }";
    folder.write("P.java", printing).run(&["lts", "P.java", "-o", "p.aut"]).ends(0);
    folder.run(&["compare", "P.java", "p.aut"]).ends(0);
    folder.run(&["check", "p.aut", "[\"f(*\"]_{} ff"]).ends(1);
    folder.run(&["reduce", "P.java", "--rho", "\"Got *\"", "--level", "minimal", "-o", "small.ccs"]).ends(0);
    folder.run(&["check", "small.ccs", "[\"Got *\"]_{} ff"]).ends(1);
}

#[test]
fn a_gate_covers_its_offers() {
    let cadp = Folder::with("des (0,4,3)\n(0,\"PUT !1\",1)\n(0,\"PUT !TRUE !2\",1)\n(1,i,2)\n(2,\"GET !1\",0)\n");
    let formulae =
        ["[GET]_{PUT} ff", "[PUT]ff", "<PUT !TRUE !2.tau.GET>true", "responds(PUT, GET)", "[true*.GET !1]false"];
    assert_eq!(cadp.verdicts(&[&["spec.ccs"], &formulae[..]].concat()), ["holds", "fails", "holds", "holds", "fails"]);
    assert_eq!(cadp.size(&["spec.ccs", "--rho", "GET", "--minimize", "weak"]), (1, 1));
    cadp.run(&["lts", "spec.ccs", "--labels", "cadp", "-o", "same.aut"]).ends(0).says("`i` is read as the internal");
    assert_eq!(cadp.read("same.aut"), cadp.read("spec.ccs").replace(",i,", ",\"i\","));
    cadp.run(&["export", "spec.ccs", "--to", "cwb-nc", "--formula", "[PUT]_{} [GET]_{} ff", "-o", "out.ccs"]).ends(0);
    cadp.run(&["check", "out.ccs", "--props", "out.mu"]).ends(1);

    let mcrl2 = Folder::with(
        "des (0,4,3)\n(0,\"r(1)\",1)\n(0,\"r(d2)\",2)\n(1,\"error(d1, true)\",1)\n(2,\"stop|tick(1, 2)\",2)\n",
    );
    let formulae = ["[true*.error]false", "[r(1).error(d1,true)]false", "[r]<error>true", "<r(d2).tick(1,2)|stop>true"];
    assert_eq!(mcrl2.verdicts(&[&["spec.ccs"], &formulae[..]].concat()), ["fails", "fails", "fails", "holds"]);
    mcrl2.run(&["check", "spec.ccs", "[true*.error(d2, true)]false"]).ends(2).says("no action");
    mcrl2.run(&["check", "spec.ccs", "[stop]ff"]).says("does not match the label `stop|tick(1, 2)`");
}

#[test]
fn a_wrong_header_is_reported() {
    let lts = |text: &str| Folder::with(text).run(&["lts", "spec.ccs"]);
    lts("des (0,1,2)\n(0,a,1)\n(1,b,0)\n")
        .ends(0)
        .says("promises 1 transitions, but the file has 2")
        .says("spec.ccs:1:1");
    lts("des (0,1,5)\n(0,a,1)\n").ends(0).says("promises 5 states, but the file mentions only 2");
    assert_eq!(lts("des (0,1,2)\n(0,a,1)\n").ends(0).err, "");
    lts("des (0 1/2 1,1,2)\n(0,a,1)\n").ends(2).says("probabilistic");
    lts("des (0,1,2)\n(0,\"a\",0 1/3 1)\n").ends(2).says("probabilistic").says("spec.ccs:2");
}

#[test]
fn no_action_is_taken_for_a_mark_of_the_engine() {
    Folder::with("$holds(0)!.0").run(&["check", "spec.ccs", "<->tt"]).ends(0);
    Folder::with("$by(99)![1].a!.0").run(&["check", "spec.ccs", "--ltl", "F a", "--fair"]).ends(0);
    assert!(!Folder::with("$fault!.0").run(&["export", "spec.ccs", "--to", "promela"]).ends(0).out.contains("assert("));
    for line in ["$fault", "$terminated", "$bound"] {
        let folder = Folder::new();
        folder.write(
            "P.java",
            format!("class P {{ public static void main(String[] a) {{ System.out.println(\"{line}\"); }} }}"),
        );
        assert_eq!(folder.verdicts(&["P.java", "--deadlock", &format!("[\"{line}\"]_{{}} ff")]), ["holds", "fails"]);
        assert!(
            !folder.run(&["export", "P.java", "--to", "promela", "--rho", "\"*\""]).ends(0).out.contains("assert(")
        );
    }
}

#[test]
fn other_tools_labels_are_the_same_in_any_order_and_spacing() {
    let graph =
        |labels: [&str; 4]| format!("des (0,4,2)\n{}", labels.map(|label| format!("(0,\"{label}\",1)\n")).concat());
    let folder = Folder::new();
    folder.write("one.aut", graph(["a|b(1)", "e(d1, true)", "PUT !+1", "G !1.5"]));
    folder.write("other.aut", graph(["b(1)|a", "e(d1,true)", "PUT !+1", "G !1.5"]));
    folder.run(&["compare", "one.aut", "other.aut"]).ends(0);
    for label in ["b(1)|a", "PUT !+1", "G !1.5"] {
        assert_eq!(folder.run(&["check", "one.aut", &format!("[{label}]false")]).ends(1).err, "");
    }
    folder.run(&["check", "one.aut", "[a|b]false"]).ends(2);
    folder.run(&["check", "one.aut", "AG [b]ff"]).says("a|b(1)");
}

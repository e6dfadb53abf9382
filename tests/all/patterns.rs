//! A pattern's arguments keep their meaning, and the formula that is shown is the one that was checked.

use quickcheck::{Arbitrary, Gen};

use crate::harness::{Folder, for_random, holds};
use crate::naive::{Lts, below, pick};

#[test]
fn no_operator_of_a_pattern_reaches_into_an_argument() {
    assert!(holds("proc P = req.(ack.P + nack.P)", "responds(req, ack || nack)"));
    assert!(!holds("proc P = a.nil + b.c.nil", "responds(a || b, c)"));
    assert!(
        !holds("proc P = b.P + a.P", "never(a && !a || b)") && holds("proc P = a.c.P + b.c.P", "precedes(a || b, c)")
    );
    let folder = Folder::new();
    folder
        .write("P.java", "class P { static int x, y; static char c; public static void main(String[] a) { y = 1; } }");
    let patterns = [
        "never({x == 1} || {y == 1})",
        "never(!{y == 0})",
        "precedes({x == 1}, {x == 2} || {y == 1})",
        "mutex({y == 1}, {x == 1} || {c != ')'})",
        "possible({x == 0} && {y == 0})",
    ];
    assert_eq!(folder.verdicts(&[&["P.java"], &patterns[..]].concat()), ["fails"; 5]);
}

#[test]
fn an_error_in_an_argument_is_shown_where_the_user_wrote_it() {
    let folder = Folder::with("proc P = a.P");
    folder.run(&["check", "spec.ccs", "precedes(a, bee)"]).ends(2).says("formula:1:13");
    folder.run(&["check", "spec.ccs", "never(a] tt \\/ [a)"]).ends(2);
    folder.run(&["check", "spec.ccs", "responds(a, )"]).ends(2).says("responds(request, answer)");
}

#[derive(Clone, Debug)]
struct Uses(Vec<String>);

impl Arbitrary for Uses {
    fn arbitrary(random: &mut Gen) -> Self {
        let patterns = [
            ("never", 1),
            ("precedes", 2),
            ("responds", 2),
            ("alternates", 2),
            ("mutex", 4),
            ("possible", 1),
            ("no_livelock", 2),
        ];
        let argument = |random: &mut Gen| match below(random, 3) {
            0 => pick(random, &["a", "b", "'b"]),
            _ => pick(random, &["a || b", "a && !b", "!a && 'b", "b || 'b && a"]),
        };
        let used =
            |(name, count)| format!("{name}({})", (0..count).map(|_| argument(random)).collect::<Vec<_>>().join(", "));
        Uses(patterns.map(used).into())
    }
}

#[test]
fn the_formula_that_is_shown_has_the_verdict_of_the_pattern() {
    fn property(graph: Lts, Uses(uses): Uses) {
        let folder = Folder::with(graph.to_aut());
        let start = ["spec.ccs", "--exact-names"];
        let results = folder.results(&[&start[..], &uses.iter().map(String::as_str).collect::<Vec<_>>()].concat());
        let shown = results.iter().map(|result| result["formula"].as_str().unwrap());
        let shown: Vec<&str> =
            shown.flat_map(|text| text.starts_with("G ").then_some("--ltl").into_iter().chain([text])).collect();
        let verdicts: Vec<&str> = results.iter().map(|result| result["verdict"].as_str().unwrap()).collect();
        assert_eq!(folder.verdicts(&[&start[..], &shown].concat()), verdicts, "{shown:?}");
    }
    for_random(60, property as fn(Lts, Uses));
}

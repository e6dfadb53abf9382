//! Seeded random concurrent programs against an interpreter that shares no code with the product.

use quickcheck::TestResult;

use crate::harness::{Folder, for_random};
use crate::java::{finding, program};
use crate::naive::threads::{Behaviour, Threads};

pub(crate) const STRATEGIES: [&str; 7] =
    ["slicing", "counts", "chains", "garbage", "symmetry", "compose-threads", "walks"];

/// A folder with the program, and with its naive graph as `naive.aut`.
fn prepared(threads: &Threads) -> Option<(Folder, Behaviour)> {
    let behaviour = threads.behaviour(4000)?;
    let (members, main) = threads.java();
    let folder = program(&members, &main);
    folder.write("naive.aut", &behaviour.aut);
    Some((folder, behaviour))
}

#[test]
fn each_reduction_alone_and_all_together_give_the_naive_verdicts() {
    fn property(threads: Threads) -> TestResult {
        let Some((folder, Behaviour { faults, .. })) = prepared(&threads) else { return TestResult::discard() };
        let formulae = ["['b]_{'a} ff", "['a]_{} <'b>_{'c} tt", "AG <'a,'b>_{} tt", "--exact-names", "--ltl", "G F 'a"];
        let expected = folder.verdicts(&[&["naive.aut"], &formulae[..]].concat());
        let ways =
            STRATEGIES.map(|only| ["--strategy", only]).into_iter().chain([["--reduce", "none"], ["--reduce", "auto"]]);
        for way in ways {
            let results = folder.results(&[&["P.java", "--deadlock"], &formulae[..], &way].concat());
            let found = ["kind", "verdict"].iter().find_map(|field| results[0][field].as_str()).unwrap();
            assert!(
                if faults.is_empty() { found == "holds" } else { faults.contains(found) },
                "{way:?}: {found}, {faults:?}"
            );
            let verdicts: Vec<&str> = results[1..].iter().map(|result| result["verdict"].as_str().unwrap()).collect();
            assert_eq!(verdicts, expected, "{way:?}");
        }
        TestResult::passed()
    }
    for_random(20, property as fn(Threads) -> TestResult);
}

#[test]
fn the_searched_graph_the_printed_ccs_and_the_export_are_the_naive_graph() {
    fn property(threads: Threads) -> TestResult {
        let Some((folder, Behaviour { faults, .. })) = prepared(&threads) else { return TestResult::discard() };
        folder.run(&["translate", "P.java", "-o", "printed.ccs"]).ends(0);
        assert!(!folder.read("printed.ccs").contains(": *)"), "{}", folder.read("printed.ccs"));
        folder.run(&["export", "P.java", "--to", "cwb-nc", "-o", "exported.ccs"]).ends(0);
        for file in ["P.java", "printed.ccs", "exported.ccs"] {
            folder
                .run(&["compare", file, "naive.aut", "--equiv", "div-branching", "--rho", "'a,'b,'c", "--exact-names"])
                .ends(0);
        }
        let [searched, printed] = ["P.java", "printed.ccs"].map(|file| folder.size(&[file]));
        assert_eq!(searched, printed);
        let may_fail = finding(&folder, &["printed.ccs", "['$fault]_{} ff", "--exact-names"]) != "holds";
        assert_eq!(may_fail, faults.contains("assertion"));
        TestResult::passed()
    }
    for_random(60, property as fn(Threads) -> TestResult);
}

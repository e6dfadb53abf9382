//! What users stored with format version 1 (`tests/released/v1`) still opens, and what they wrote against it still runs.

use ccsred::{Answer, Error, Property, Verdict, check};

use crate::harness::Folder;

fn version_1() -> Folder {
    let folder = Folder::new();
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/released/v1")).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), folder.path(entry.file_name().to_str().unwrap())).unwrap();
    }
    folder
}

#[test]
fn stored_specifications_and_graphs_keep_their_states() {
    let folder = version_1();
    assert_eq!(folder.size(&["reduced.ccs"]), (4370, 11200));
    assert_eq!(folder.size(&["translated.ccs"]), (666, 1374));
    assert_eq!(folder.size(&["translated-cubbyhole.ccs"]), (483, 755));
    folder.run(&["check", "reduced.ccs", "--deadlock"]).says("was reduced for");
    folder.run(&["compare", "graph.aut", "tavern.ccs", "--equiv", "rho", "--rho", "filling,empty"]).ends(0);
    assert_eq!(folder.verdicts(&["tavern.ccs", "--props", "tavern.mu", "--only", "no_overflow"]), ["fails"]);
}

#[test]
fn stored_traces_replay() {
    let folder = version_1();
    let replay = |spec: &str, trace: &str| folder.feed(&["simulate", spec, "--trace", trace], "trace\n").ends(0);
    replay("tavern.ccs", "ccs-trace.json").says("after 36 steps");
    replay("Bank.java", "java-deadlock.json").says("locks Account#2").says("nothing can move");
    replay("Tavern.java", "java-formula.json").says("prints \"filling\"");
}

#[test]
fn every_command_and_flag_still_runs() {
    let folder = version_1();
    let run = |line: &str| folder.run(&line.split(' ').collect::<Vec<_>>()).ends(0);
    run("check tavern.ccs ['drinking]_{'full}ff --ltl true --deadlock --fair --reduce auto --all-steps \
         --process Tavern --dialect cwb-nc --exact-names --threads 2 --max-states 100000 --max-memory 1G \
         --timeout 60 --report r.html --json -o out.json");
    for strategy in ["compose", "confluence", "stubborn", "shortcuts"] {
        run(&format!("check tavern.ccs --strategy {strategy}"));
    }
    for level in ["none", "rules", "auto"] {
        run(&format!(
            "check Bank.java --main Bank --set Bank.ORDERED=true --races --explain --spurious-wakeups --allow-idle \
             --reduce {level}"
        ));
    }
    assert!(
        run("reduce tavern.ccs --formula [filling]_<empty>ff --level minimal --json").json()["specification"]
            .is_string()
    );
    assert!(run("reduce tavern.ccs --props tavern.mu --only paper2 --explain --json").json()["explanation"].is_array());
    for relation in ["strong", "branching", "div-branching", "weak", "rho"] {
        run(&format!("lts tavern.ccs --rho filling,empty --minimize {relation} -o g.dot"));
    }
    for relation in ["strong", "branching", "div-branching", "weak", "trace", "weak-trace"] {
        assert_eq!(run(&format!("compare graph.aut graph.aut --equiv {relation} --json")).json()["equivalent"], true);
    }
    for tool in ["cwb-nc", "caal", "mcrl2", "promela"] {
        for file in ["tavern.ccs", "Tavern.java"] {
            assert!(run(&format!("export {file} --to {tool} --json")).json()["system"].is_string());
        }
    }
    assert!(run("translate Tavern.java --json").json()["specification"].is_string());
    folder.feed(&["simulate", "tavern.ccs", "--seed", "1"], "random 5\n").ends(0);
    run("completions zsh");
    run("man");
}

#[test]
fn the_library_keeps_its_items() {
    let machine = "proc M = coin.(tea.M + t.nil)";
    let answer: Answer = check(machine, Property::Ltl("G (coin => F tea)")).unwrap().clone();
    let trace: Option<Vec<String>> = answer.trace;
    let loop_from: Option<usize> = answer.loop_from;
    let _: Vec<String> = answer.remarks;
    assert_eq!((answer.verdict, loop_from), (Verdict::Fails, None));
    assert_eq!(trace.unwrap(), ["coin", "tau"]);
    assert_eq!(check(machine, Property::Formula("[tea]_{coin} ff")).unwrap().verdict, Verdict::Holds);
    assert_ne!(check(machine, Property::NoDeadlock).unwrap().verdict, Verdict::Unknown);
    let error: Error = check("proc P = a.Q", Property::NoDeadlock).unwrap_err();
    assert!((&error as &dyn std::error::Error).to_string().contains('Q'));
}

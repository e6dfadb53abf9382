//! Exports to the workbenches.

use quickcheck::TestResult;

use crate::harness::{Folder, example, for_random};
use crate::naive::Lts;
use crate::naive::equivalence::equivalent;
use crate::naive::logic::Formulae;
use crate::naive::term::System;
use crate::random::graph_of;
use crate::strict_cwb_nc::{read_ccs, read_mu};

#[test]
fn an_export_to_cwb_nc_is_in_its_grammar_and_keeps_each_verdict() {
    fn property(system: System, Formulae(formulae): Formulae) -> TestResult {
        let Some(graph) = system.graph(100) else { return TestResult::discard() };
        let folder = Folder::with(system.source());
        // The first half allows a reduction; with all of them there is none.
        for formulae in [&formulae[..4], &formulae] {
            let texts: Vec<String> = formulae.iter().map(|formula| format!("--formula={}", formula.text())).collect();
            let export =
                ["export", "spec.ccs", "--process", "Main", "--exact-names", "--to", "cwb-nc", "-o", "out.ccs"];
            folder.run(&[&export[..], &texts.iter().map(String::as_str).collect::<Vec<_>>()].concat()).ends(0);
            read_ccs(&folder.read("out.ccs"));
            read_mu(&folder.read("out.mu"));
            let expected: Vec<&str> =
                formulae.iter().map(|formula| if formula.holds(&graph) { "holds" } else { "fails" }).collect();
            assert_eq!(
                folder.verdicts(&["out.ccs", "--dialect", "cwb-nc", "--props", "out.mu", "--reduce", "none"]),
                expected,
                "{}",
                folder.read("out.ccs") + &folder.read("out.mu")
            );
        }
        TestResult::passed()
    }
    for_random(150, property as fn(System, Formulae) -> TestResult);
}

#[test]
fn an_export_has_the_graph_of_the_original_with_values_in_the_names() {
    fn property(system: System, to_caal: bool) -> TestResult {
        let Some(graph) = system.graph(60) else { return TestResult::discard() };
        let (folder, tool) = (Folder::with(system.source()), if to_caal { "caal" } else { "cwb-nc" });
        folder.run(&["export", "spec.ccs", "--process", "Main", "--to", tool, "-o", "out.ccs"]).ends(0);
        let pure = |action: &str| {
            format!(
                "{}{}",
                if action.contains('!') { "'" } else { "" },
                action.replace(['(', '!', '?'], "_").replace(')', "")
            )
        };
        let expected =
            Lts(graph.0.iter().map(|edges| edges.iter().map(|(action, to)| (pure(action), *to)).collect()).collect());
        assert!(
            equivalent(&expected, &graph_of(&folder, &["out.ccs", "--dialect", tool]), "strong"),
            "{}",
            folder.read("out.ccs")
        );
        TestResult::passed()
    }
    for_random(300, property as fn(System, bool) -> TestResult);
}

#[test]
fn reserved_and_foreign_names_are_renamed_and_listed() {
    let folder = Folder::with("agent Aut = t.min.'end.x#1.tau.(Aut\\{nil});");
    folder
        .run(&["export", "spec.ccs", "--to", "cwb-nc", "--formula", "<t><min><'end><x#1><tau>tt", "-o", "out.ccs"])
        .ends(0);
    let ccs = folder.read("out.ccs");
    read_ccs(&ccs);
    read_mu(&folder.read("out.mu"));
    assert!(ccs.contains("* Renamed: min is min_") && ccs.contains("t_.min_.'end_.x_1.t.(Aut_\\{nil_})"), "{ccs}");
    folder.run(&["check", "out.ccs", "--props", "out.mu"]).ends(0);
}

#[test]
fn named_properties_keep_their_names_and_an_alternating_one_says_how_to_check_it() {
    let folder = Folder::with("proc P = a.P + b.nil");
    folder.write("p.mu", "prop often = nu X. <a>_{} X\nprop guarded = often => AX tt\n");
    folder
        .run(&["export", "spec.ccs", "--to", "cwb-nc", "--props", "p.mu", "-o", "out.ccs"])
        .ends(0)
        .says("exported whole");
    let mu = folder.read("out.mu");
    assert!(
        mu.contains("* chk -O P often\nprop often = max X = min Z1 = <a>X \\/ <-a>Z1")
            && mu.contains("prop guarded = not often \\/ [-]tt"),
        "{mu}"
    );
    folder.run(&["export", "spec.ccs", "--to", "cwb-nc", "--props", "p.mu", "-o", "p.ccs"]).ends(2).says("overwrite");
}

#[test]
fn caal_gets_equations_unless_they_would_be_mutually_recursive() {
    let (folder, tavern) = (Folder::new(), example("tavern.ccs"));
    folder
        .run(&[
            "export",
            &tavern,
            "--to",
            "caal",
            "--formula",
            "[filling]_{} [filling]_{empty} ff",
            "--formula",
            "[drinking]_{full} ff",
            "-o",
            "t.ccs",
        ])
        .ends(0);
    assert_eq!(folder.verdicts(&["t.ccs", "--dialect", "caal", "--props", "t.mu"]), ["fails", "holds"]);
    folder
        .run(&["export", &tavern, "--to", "caal", "--formula", "nu Z. [filling]_{} Z"])
        .ends(2)
        .says("CAAL cannot express");
}

#[test]
fn every_export_lists_the_names_that_it_changes() {
    let folder = Folder::with("proc P = in-put.in_put.P");
    for tool in ["mcrl2", "promela"] {
        let ran = folder.run(&["export", "spec.ccs", "--to", tool]).ends(0);
        ran.says("Renamed: in-put is in_put_in\n").says("Renamed: in_put is in_put_in2\n").says("Renamed: P is P_at\n");
    }
    let folder = Folder::with("Cell[k] := m(k)?x.say(k)!\"*/\".0\n(Cell[1] | m(1)!-2) \\ {m}");
    for tool in ["cwb-nc", "caal"] {
        let ran = folder.run(&["export", "spec.ccs", "--to", tool]).ends(0);
        ran.says("Renamed: say(1)!\"*/\" is 'say_1\n").says("m(1)!-2 is 'm_1_m2\n").says("Cell[1] is Cell_1_0\n");
    }
    let promela = folder.run(&["export", "spec.ccs", "--to", "promela"]).ends(0).out;
    assert_eq!(promela.matches("*/").count(), 1, "{promela}");
    folder
        .write("p.mu", "prop end = tt")
        .run(&["export", "spec.ccs", "--to", "cwb-nc", "--props", "p.mu"])
        .says("end is p_end1");
}

#[test]
fn a_caal_project_keeps_equations_and_formulae_apart_and_each_verdict() {
    let folder = Folder::with("P = a^1.b.P;");
    folder.write("model.mu", "prop mine = tt\n");
    let formulae = ["--formula", "[b]_{a^1} ff", "--formula", "[true*.b]false"];
    folder.run(&[&["export", "spec.ccs", "--to", "caal", "-o", "model.caal"], &formulae[..]].concat()).ends(0);
    assert_eq!(folder.read("model.mu"), "prop mine = tt\n");
    let project: serde_json::Value = serde_json::from_str(&folder.read("model.caal")).unwrap();
    let options = &project["properties"][0]["options"];
    assert_eq!((&options["process"], &options["topFormula"]), (&"P".into(), &"X1_0;".into()));
    let definitions = options["definitions"].as_str().unwrap();
    assert!(definitions.starts_with("X1_0 max= ") && !definitions.contains('^'), "{definitions}");
    assert!(project["ccs"].as_str().unwrap().contains("Renamed: a^1 is a_1"));
    assert_eq!(folder.verdicts(&["model.caal", "--props", "model.caal"]), ["holds", "fails"]);
}

#[test]
fn a_property_file_is_replaced_only_if_an_export_wrote_it_and_nobody_changed_it() {
    for (tool, beside) in [("cwb-nc", "out.mu"), ("caal", "out.mu"), ("mcrl2", "out.mcf")] {
        let folder = Folder::with("proc P = a.b.P");
        let export =
            |formula: &str| folder.run(&["export", "spec.ccs", "--to", tool, "--formula", formula, "-o", "out.x"]);
        export("[b]_{a} ff").ends(0);
        export("[a]_{b} ff").ends(0);
        let (system, own) = (folder.read("out.x"), folder.read(beside));
        assert!(own.contains("[a]_{b} ff"));
        for mine in ["prop mine = tt\n".to_owned(), own.replace("_{b}", "_{}"), own.clone() + "\n* a note\n"] {
            folder.write(beside, &mine);
            export("[b]_{} ff").ends(2).says(&format!("overwrite `{beside}`"));
            assert_eq!((folder.read(beside), folder.read("out.x")), (mine, system.clone()));
        }
        folder.write(beside, own.replace('\n', "\r\n"));
        export("[b]_{} ff").ends(0);
    }
}

#[test]
fn an_mcf_export_reads_back_on_a_graph_that_lacks_some_of_its_actions() {
    let folder = Folder::with("proc P = a.P + b.nil");
    folder.run(&["export", "spec.ccs", "--to", "mcrl2", "--formula", "AG [b]ff /\\ <->tt", "-o", "m.mcrl2"]).ends(0);
    folder.write("m.aut", "des (0,1,1)\n(0,a_in,0)\n").run(&["check", "m.aut", "--props", "m.mcf"]).ends(0);
    folder.write("m.aut", "des (0,2,2)\n(0,a_in,0)\n(0,b_in,1)\n").run(&["check", "m.aut", "--props", "m.mcf"]).ends(1);
}

#[test]
fn what_only_edinburgh_can_write_is_expanded() {
    let folder = Folder::with("agent P = (a.b.0)[tau/a, 'c/b] | c.0;");
    folder.run(&["export", "spec.ccs", "--to", "cwb-nc", "-o", "out.ccs"]).ends(0);
    read_ccs(&folder.read("out.ccs"));
    folder.run(&["compare", "spec.ccs", "out.ccs"]).ends(0);
}

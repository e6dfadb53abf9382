//! How formulae are written, how their names are taken, and how verdicts are explained.

use crate::harness::{Folder, actions, holds};

#[test]
fn precedence_is_that_of_cwb_nc() {
    for (formula, expected) in [
        ("ff /\\ ff \\/ tt", true),
        ("not tt \\/ tt", true),
        ("<b>tt \\/ <a>tt", true),
        ("ff /\\ max X = ff \\/ tt", false),
        ("ff => ff => ff", true),
        ("tt || ff => false", false),
        ("!<b>true && AX <b>true and EX tt", true),
        ("<>tt \\/ not []ff", false),
        ("<a> mu X. <b>tt \\/ X", true),
        ("νZ.[a]_∅ (Z ∧ [a]_⟨b⟩ ⊥) ∨ ¬⟨τ⟩⊤", true),
        ("A(<a>tt U <b>tt) /\\ E(tt W ff)", true),
        ("mu U. nu A. <a>A \\/ <b>U \\/ tt", true),
    ] {
        assert_eq!(holds("proc P = a.b.P", formula), expected, "{formula}");
    }
}

#[test]
fn a_weak_internal_step_is_at_least_one_in_cwb_nc_and_may_be_none_in_caal() {
    assert!(
        !holds("proc P = a.nil", "<<t>>tt")
            && !holds("proc P = nil", "<<->>tt")
            && holds("proc P = t.a.nil", "<<ε>><a>tt")
    );
    let folder = Folder::with("P = a.0;");
    folder.write("p.hml", "X max= <<tau>>tt and [a]Y;\nY min= <<->>T or F;");
    assert_eq!(folder.verdicts(&["spec.ccs", "--props", "p.hml"]), ["holds", "holds"]);
}

#[test]
fn a_bare_name_finds_the_output_only_in_selective_modalities() {
    let folder = Folder::with("proc P = ('filling.s.nil | 's.nil)\\{s}");
    folder.run(&["check", "spec.ccs", "[filling]_<> ff"]).ends(1).says("`'filling`");
    folder.run(&["check", "spec.ccs", "[filling] ff"]).ends(0).says("warning").says("did you mean `'filling`");
    folder.run(&["check", "spec.ccs", "[filling]_{} ff", "--exact-names"]).ends(0).says("warning");
    folder.run(&["check", "spec.ccs", "[filing]_{} ff"]).ends(2).says("did you mean `'filling`");
    folder.run(&["check", "spec.ccs", "[filling]_{emty} ff"]).ends(2).says("emty");
    folder.run(&["check", "spec.ccs", "[s]_{} ff"]).ends(0).says("restricted");
    folder.run(&["check", "spec.ccs", "[\"fil*\"]_{} ff"]).ends(1);
    folder.run(&["check", "spec.ccs", "[\"fol*\"]_{} ff"]).ends(2);
    folder.run(&["check", "spec.ccs", "[tau]ff"]).ends(0).says("did you mean `t`");
}

#[test]
fn a_name_that_recursion_always_renames_is_not_in_the_system() {
    Folder::with("proc P = (c.P)[b/c]").run(&["check", "spec.ccs", "[c]_{} ff"]).says("never shows it");
}

#[test]
fn property_files_refer_forwards_capture_variables_and_take_the_last_definition() {
    let folder = Folder::with("proc P = a.b.P");
    folder.write("p.mu", "* a comment\nprop always = max X = step /\\ late\nprop step = [-]X\nprop late = ff\nprop late = <->tt\nprop mu = not always");
    folder.run(&["check", "spec.ccs", "--props", "p.mu"]).ends(1).says("defined twice");
    assert_eq!(folder.verdicts(&["spec.ccs", "--props", "p.mu"]), ["holds", "holds", "fails"]);
    assert_eq!(
        folder.verdicts(&["spec.ccs", "--deadlock", "not late", "--props", "p.mu", "--only", "always"]),
        ["holds", "fails", "holds"]
    );
    folder.run(&["check", "spec.ccs", "--props", "p.mu", "--only", "alway"]).ends(2).says("did you mean `always`");
    folder.run(&["check", "spec.ccs", "--props", "p.mu", "--only", "step"]).ends(2).says("free variable");
    folder
        .write("c.mu", "prop p = <a>q\nprop q = p")
        .run(&["check", "spec.ccs", "--props", "c.mu"])
        .ends(2)
        .says("c.mu:1")
        .says("itself");
}

#[test]
fn a_property_used_many_times_is_translated_once() {
    let chain: String = (0..60).map(|i| format!("prop p{} = p{i} /\\ [a]p{i}\n", i + 1)).collect();
    Folder::with("proc P = a.P")
        .write("p.mu", chain + "prop p0 = tt")
        .run(&["check", "spec.ccs", "--props", "p.mu", "--only", "p60"])
        .ends(0);
}

#[test]
fn a_trace_is_a_shortest_one_and_names_its_handshakes() {
    let folder = Folder::with("proc A = x.x.x.bad.nil + 's.nil\nproc B = s.bad.nil\nproc P = (A | B)\\{s}");
    let result = folder.results(&["spec.ccs", "[bad]_{} ff"]).remove(0);
    assert_eq!(
        (actions(&result), &result["trace"][0]["channel"], &result["kind"]),
        (vec!["tau", "bad"], &"s".into(), &"formula".into())
    );
    folder.run(&["check", "spec.ccs", "[bad]_{} ff"]).ends(1).says("tau on s  A -> B").says("> bad");
}

#[test]
fn a_fork_among_the_skipped_first_steps_is_lifted_too() {
    let folder = Folder::with("proc P = (nil | 'c.t.nil) + nil");
    assert_eq!(actions(&folder.results(&["spec.ccs", "--strategy", "shortcuts"])[0]), ["'c", "tau"]);
}

#[test]
fn a_failure_of_liveness_is_a_loop() {
    let result = Folder::with("proc P = req.W\nproc W = x.y.W + ack.P")
        .results(&["spec.ccs", "[req]_{} mu X. [-ack]X"])
        .remove(0);
    assert_eq!((actions(&result), result["loop_from"].as_u64()), (vec!["req", "x", "y"], Some(1)));
}

#[test]
fn branching_evidence_follows_the_run_that_leads_to_it() {
    let folder = Folder::with("proc Q = b.Q + c.Q\nproc P = a.P + b.Q");
    folder
        .run(&["check", "spec.ccs", "AG EF <a>tt"])
        .ends(1)
        .says("in 1 step")
        .says("There, `EF <a>tt` fails, whichever way");
    folder
        .run(&["check", "spec.ccs", "<a,b><d>tt \\/ [b]ff"])
        .ends(1)
        .says("after a: `<d>tt` fails")
        .says("it can do b");
}

#[test]
fn a_formula_that_holds_on_every_way_needs_no_more_words() {
    let folder = Folder::with("P = a.(b.0 + c.0);");
    for formula in ["AG [a]_{} <b>tt", "AG EF [-]ff", "[true*.a]<b>true"] {
        assert!(folder.results(&["spec.ccs", formula])[0]["remarks"].is_null(), "{formula}");
    }
    assert_eq!(actions(&folder.results(&["spec.ccs", "<a><c>tt"])[0]), ["a", "c"]);
}

#[test]
fn an_infinite_system_gets_a_verdict_when_its_start_settles_it() {
    let spec = "proc P = up.(P | down.nil) + x.y.bad.nil";
    assert!(!holds(spec, "[bad]_{} ff") && holds(spec, "[down]_{up} ff") && holds(spec, "nu X. <up>tt /\\ [z]X"));
    assert!(holds("proc L = a.L\nproc P = up.(P | down.nil) + go.L", "nu X. mu Y. <a>X \\/ <-a>Y"));
    let ran = Folder::with(spec).run(&["check", "spec.ccs", "AG EF <bad>tt \\/ AG [x][x]ff", "--max-states", "500"]);
    ran.ends(3).says("unknown").says("`P` keeps growing");
}

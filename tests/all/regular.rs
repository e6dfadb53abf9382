//! Regular modalities and `.mcf` files. Their meaning is tested with that of all formulae, in `random`.

use crate::harness::{Folder, actions, example, holds};

#[test]
fn the_usual_formula_for_no_deadlock_finds_one() {
    assert!(!holds("proc P = a.nil", "[true*]<true>true") && holds("proc P = a.P", "[true*]<true>true"));
    assert!(!holds("proc P = a.P", "[true]false") && holds("proc P = a.P", "[false]false"));
    let folder = Folder::with("proc P = req.(ack.P + lose.nil)");
    assert_eq!(actions(&folder.results(&["spec.ccs", "[true*.req.(!ack)*]<true*.ack>true"])[0]), ["req", "lose"]);
}

#[test]
fn a_regular_formula_gets_the_reductions_and_the_run_of_its_twin() {
    let (folder, tavern) = (Folder::new(), example("tavern.ccs"));
    for (regular, twin) in [
        ("[true*]<true>true", "max X = <->tt /\\ [-]X"),
        ("[(!'full)*.'drinking]false", "max X = ['drinking]ff /\\ [-'full]X"),
        (
            "[true*.'filling.(!'empty)*.'filling]false",
            "max X = ['filling](max Y = ['filling]ff /\\ [-'empty]Y) /\\ [-]X",
        ),
        ("[true*]<true*.'empty>true", "max X = (min Y = <'empty>tt \\/ <->Y) /\\ [-]X"),
    ] {
        let results = folder.results(&[&tavern, regular, twin]);
        assert!(results[0]["peak_states"].as_u64().unwrap() < 6975, "{}", results[0]);
        for field in ["verdict", "stages", "trace", "loop_from"] {
            assert_eq!(results[0][field], results[1][field], "{regular}");
        }
    }
    folder.run(&["reduce", &tavern, "--formula", "[true*.drinking]false"]).ends(0).says("reduced for: 'drinking\n");
}

#[test]
fn text_that_is_no_name_is_an_error_whatever_the_flags() {
    let folder = Folder::with("proc P = a.b.P");
    for (formula, reason) in [
        ("[a..b]ff", "expected an action"),
        ("[a;b]ff", "formula:1:3"),
        ("[*]ff", "expected an action"),
        ("[3]ff", "not an action"),
        ("[a(x)]ff", "not an action"),
        ("[a|b]ff", "multi-action"),
        ("[!(a.b)]ff", "take actions"),
        ("[a.b]_{} ff", "single steps"),
        ("[a]_{b*} ff", "single steps"),
        ("[[a.b]]ff", "single steps"),
        ("[ε]ff", "weak modality"),
        ("[a(1]ff", "error"),
        (&format!("[{}a{}]ff", "(".repeat(5000), ")".repeat(5000)), "nest"),
        (&format!("[a{}]ff", "*".repeat(5000)), "nest"),
    ] {
        folder.run(&["check", "spec.ccs", formula, "--exact-names"]).ends(2).says(reason);
    }
    folder.run(&["lts", "spec.ccs", "--rho", "a.b", "--exact-names"]).ends(2).says("single steps");
}

#[test]
fn data_and_time_are_refused_by_name() {
    let folder = Folder::with("proc P = a.P");
    for (formula, name) in [
        ("forall d: D. [a(d)]false", "`forall`"),
        ("[true*.exists d, e: D. a(d, e)]false", "`exists`"),
        ("[a && val(n > 0)]false", "`val`"),
        ("<a>val(true)", "`val`"),
        ("nu X(n: Nat = 0). [a]X(n + 1)", "data parameters"),
        ("[a@3]false", "time"),
        ("<a>delay@3", "time"),
        ("sort D = struct d1;\nform [a]false;", "`sort`"),
        ("sum d: D. true", "`sum`"),
        ("<a>true * 2", "`*`"),
    ] {
        folder
            .write("p.mcf", formula)
            .run(&["check", "spec.ccs", "--props", "p.mcf"])
            .ends(2)
            .says(name)
            .says("not supported");
    }
}

#[test]
fn a_formula_of_mcrl2s_has_its_names_checked_throughout() {
    let folder = Folder::with("proc P = t.'filling.P");
    folder.run(&["check", "spec.ccs", "[true*][filling]false"]).ends(1).says("taken as the output");
    folder.run(&["check", "spec.ccs", "[true*][filing]false"]).ends(2).says("did you mean `'filling`");
    folder.run(&["check", "spec.ccs", "[true*][filing]false", "--exact-names"]).ends(0).says("warning");
    folder.run(&["check", "spec.ccs", "<tau.filling>true"]).ends(0);
    folder.write("p.mcf", "[tau]false").run(&["check", "spec.ccs", "--props", "p.mcf"]).ends(1);
}

#[test]
fn a_name_that_the_system_has_keeps_its_meaning() {
    let folder = Folder::with("des (0,3,3)\n(0,\"a.b\",1)\n(1,\"true\",2)\n(1,\"x*\",2)\n");
    folder.run(&["check", "spec.ccs", "<a.b><x*>[-]ff"]).ends(0);
    folder.run(&["check", "spec.ccs", "<true>tt"]).ends(1).says("the system's action of that name");
    assert!(!holds("proc P = (a.nil | true.nil)\\{true}", "[true]false"), "a restricted name is not one that it has");
    let printing = "class P { public static void main(String[] a) { int n = 3; String s = \"\" + n; System.out.println(s + s); System.out.println(\"v.\" + n); } }";
    folder.write("P.java", printing).run(&["check", "P.java", "[true*]false"]).ends(1);
    folder.run(&["check", "P.java", "[v.3]_{} ff"]).ends(1);
}

#[test]
fn an_mcf_file_has_comments_anywhere_and_stars_at_the_start_of_a_line() {
    let folder = Folder::with("proc P = req.(ack.P + t.ack.P)");
    let text =
        "% each request, [ever],\n[ true % is answered ]\n* . req ]\n  mu X . ([!ack]X && <true>true) % in the end";
    for name in ["p.mcf", "p.txt"] {
        folder.write(name, text).run(&["check", "spec.ccs", "--props", name]).ends(0);
    }
    folder.write("p.mcf", "form [true+.req.req]false;").run(&["check", "spec.ccs", "--props", "p.mcf"]).ends(0);
}

#[test]
fn values_and_parameters_go_in_regular_formulae() {
    let spec = "P := put?x:-1..1.get(x)![x, \"a.b\"].P\nP";
    assert!(holds(spec, "[true*.put?-1.!get(-1)![-1, \"a.b\"]]false") && holds(spec, "<put?1+put?0.get!>true"));
    let folder = Folder::with("agent P = a.b.P;\nprop Twice(x, y) = <x.y.x>T;\nprop Q = Twice(a, b) & ~Twice(b, a);");
    folder.run(&["check", "spec.ccs", "--props", "spec.ccs"]).ends(0);
}

#[test]
fn an_internal_prefix_gives_the_system_no_empty_name() {
    for spec in ["P = tau.b.0;", "proc P = t.b.nil", "P := i.b?.0"] {
        for formula in ["[(true)]false", "[!false]false", "[(true || b)]false", "[true*][(true)]false"] {
            assert!(!holds(spec, formula), "{spec} {formula}");
        }
        for formula in ["[(1)]ff", "[!1]ff"] {
            Folder::with(spec).run(&["check", "spec.ccs", formula]).ends(2);
        }
    }
}

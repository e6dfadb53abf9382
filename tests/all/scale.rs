//! Large inputs. None of these finishes in reasonable time if some step is quadratic, or recursive without care.

use crate::harness::Folder;

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn a_long_sequence_and_a_wide_choice() {
    let folder =
        Folder::with(format!("proc P = {}z.nil{}", "a.".repeat(200_000), lines(50_000, |i| format!(" + b{i}.nil"))));
    assert_eq!(folder.size(&["spec.ccs", "--minimize", "branching"]), (200_002, 250_001));
    assert_eq!(folder.results(&["spec.ccs", "[z]_{} ff"])[0]["trace"].as_array().unwrap().len(), 200_001);
    folder.run(&["reduce", "spec.ccs", "--rho", "z", "-o", "small.ccs"]).ends(0);
    assert_eq!(folder.size(&["small.ccs"]), (2, 1));
    folder.run(&["export", "spec.ccs", "--to", "caal", "-o", "same.ccs"]).ends(0);
    folder.run(&["compare", "spec.ccs", "same.ccs"]).ends(0);
}

#[test]
fn a_hundred_thousand_definitions() {
    let folder = Folder::with(lines(100_000, |i| format!("P{i} := a{i}! + x?.P{}\n", (i + 1) % 100_000)) + "P0");
    assert_eq!(folder.size(&["spec.ccs"]), (100_001, 200_000));
    folder.run(&["reduce", "spec.ccs", "--rho", "a99999", "-o", "small.ccs"]).ends(0);
    assert_eq!(folder.size(&["small.ccs"]).0, 2);
}

#[test]
fn long_chains_are_minimised() {
    for (link, states) in [(&["tau"][..], 1), (&["a", "tau"], 50_001), (&["a"], 100_001)] {
        let chain = format!(
            "des (0,100000,100001)\n{}",
            lines(100_000, |i| format!("({i},{},{})\n", link[i % link.len()], i + 1))
        );
        assert_eq!(Folder::with(chain).size(&["spec.ccs", "--minimize", "branching"]).0, states);
    }
    let ladder =
        format!("des (0,200000,100001)\n{}", lines(100_000, |i| format!("({i},tau,{0})\n({i},a,{0})\n", i + 1)));
    assert_eq!(Folder::with(ladder).size(&["spec.ccs", "--minimize", "div-branching"]).0, 100_001);
}

#[test]
fn a_component_with_a_long_internal_chain_is_minimised() {
    let chain = format!("{}nil{}", "t.(".repeat(70), " + a.nil)".repeat(70));
    Folder::with(format!("proc P = {chain} | c.nil")).run(&["check", "spec.ccs", "[c]_{a} ff"]).ends(1);
}

#[test]
fn chains_of_internal_and_visible_steps_are_minimised_weakly() {
    const LINKS: usize = 30_000;
    let graph =
        |edges: String, states: usize| Folder::with(format!("des (0,{},{states})\n{edges}", edges.lines().count()));
    let size = |folder: &Folder| folder.size(&["spec.ccs", "--minimize", "weak"]);
    let ladder = lines(LINKS, |i| format!("({i},tau,{0})\n({i},a,{0})\n", i + 1));
    let open = graph(ladder.clone(), LINKS + 1);
    assert_eq!(size(&open), (LINKS as u64 + 1, 2 * LINKS as u64));
    open.run(&["compare", "spec.ccs", "spec.ccs", "--equiv", "weak"]).ends(0);
    assert_eq!(size(&graph(format!("{ladder}({LINKS},b,0)\n"), LINKS + 1)).0, LINKS as u64 + 1);
    let own_labels = lines(LINKS, |i| format!("({i},tau,{})\n({i},a{i},{LINKS})\n", i + 1));
    assert_eq!(size(&graph(own_labels, LINKS + 1)).0, LINKS as u64 + 1);
    // Each second `a` is implied by the first and an internal step.
    let skipping = ladder + &lines(LINKS - 1, |i| format!("({i},a,{})\n", i + 2));
    assert_eq!(size(&graph(skipping, LINKS + 1)), (LINKS as u64 + 1, 2 * LINKS as u64));
}

#[test]
fn thousands_of_nested_restrictions_are_reduced() {
    const LEVELS: usize = 4_900;
    for name in [|level: usize| level, |level: usize| level.min(LEVELS / 2)] {
        let levels = lines(LEVELS, |k| format!(" | c{0}.'c{1}.nil)\\{{c{0}}}", name(LEVELS - 1 - k), name(LEVELS - k)));
        let folder = Folder::with(format!("proc P = {}x.nil{levels}", "(".repeat(LEVELS)));
        folder.run(&["reduce", "spec.ccs", "--rho", "x", "-o", "small.ccs"]).ends(0);
        assert_eq!(folder.read("small.ccs").matches('\\').count(), LEVELS);
    }
}

#[test]
fn nesting_works_up_to_the_limit_and_is_refused_beyond() {
    let nested = |depth: usize| format!("proc P = {}nil{}", "(b.nil + a.".repeat(depth), ")".repeat(depth));
    let folder = Folder::with(nested(9_000));
    assert_eq!(folder.size(&["spec.ccs"]), (9_001, 18_000));
    folder.run(&["reduce", "spec.ccs", "--rho", "a,b", "-o", "same.ccs"]).ends(0);
    folder.run(&["compare", "spec.ccs", "same.ccs"]).ends(0);
    Folder::with(nested(11_000)).run(&["lts", "spec.ccs"]).ends(2).says("nest");
    Folder::with("(".repeat(200_000)).run(&["lts", "spec.ccs"]).ends(2).says("nest");
    folder
        .write("p.mu", format!("prop p = {}tt{}", "(not ".repeat(100_000), ")".repeat(100_000)))
        .run(&["check", "same.ccs", "--props", "p.mu"])
        .ends(0);
}

#[test]
fn exponentially_many_parts_are_a_limit() {
    let folder = Folder::with(lines(40, |i| format!("proc P{} = P{i} | P{i}\n", i + 1)) + "proc P0 = a.nil");
    folder.run(&["lts", "spec.ccs"]).ends(3).says("parallel parts");
}

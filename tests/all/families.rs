//! The scalable examples: their exact sizes, and what the reductions make of them.

use crate::harness::{Folder, actions, example};

#[test]
fn the_sizes_follow_their_formulae() {
    let size = |name: &str, n: u32, more: &[&str]| {
        Folder::new().size(&[&[&example(name), "--set", &format!("N={n}")][..], more].concat())
    };
    assert_eq!(size("scheduler.ccs", 10, &[]).0, 3 * 10 * 2u64.pow(9));
    assert_eq!(size("pipeline.ccs", 7, &[]).0, 3u64.pow(7));
    assert_eq!(size("philosophers.ccs", 7, &["--set", "Ordered=true"]).0, 5u64.pow(7) - 1);
    assert_eq!(size("hosts.ccs", 8, &["--minimize", "branching"]), (156_948, 731_996));
}

#[test]
fn systems_that_could_never_be_built_are_checked_in_few_states() {
    for (name, settings, property, most) in [
        ("tavern.ccs", &[][..], "nu Z. [drinking]_{} (Z /\\ [drinking]_{full} ff)", 697),
        ("hosts.ccs", &["--set", "N=10"], "nu Z. [drinking]_{} (Z /\\ [drinking]_{full} ff)", 20_000),
        ("scheduler.ccs", &["--set", "N=100"], "nu Z. [a(0)]_{} (Z /\\ [a(0)]_{a(1)} ff)", 10_000),
        (
            "philosophers.ccs",
            &["--set", "N=100", "--set", "Ordered=true"],
            "nu Z. [eat(0)]_{} (Z /\\ [eat(1)]_{done(0)} ff)",
            10_000,
        ),
        ("philosophers.ccs", &["--set", "N=100", "--set", "Ordered=true"], "--deadlock", 10_000),
        ("philosophers.ccs", &["--set", "N=400", "--set", "Ordered=true"], "--deadlock", 10_000),
    ] {
        let result = Folder::new().results(&[&[&*example(name), property], settings].concat()).remove(0);
        assert!(result["verdict"] == "holds" && result["peak_states"].as_u64().unwrap() <= most, "{name}: {result}");
    }
}

#[test]
fn the_deadlock_of_fifty_philosophers_is_a_run_of_them_all() {
    let result = Folder::new().results(&[&example("philosophers.ccs"), "--set", "N=50"]).remove(0);
    assert!((0..50).all(|seat| actions(&result).contains(&&*format!("'think({seat})"))), "{result}");
}

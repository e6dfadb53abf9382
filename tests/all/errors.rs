//! Bad input, and limits.

use quickcheck::{Arbitrary, Gen};

use crate::harness::{Folder, Ran, example, for_random};
use crate::naive::{below, pick};

fn refused(spec: &str) -> Ran {
    Folder::with(spec).run(&["lts", "spec.ccs"]).ends(2)
}

#[test]
fn each_error_has_its_place_and_its_remedy() {
    refused("proc P = a.nil\nproc Q = (a.nil +\nproc R = nil").says("spec.ccs:3:1").says("not finished");
    refused("proc P = a.0").says("spec.ccs:1:12").says("written `nil`");
    refused("proc P = end.nil").says("reserved");
    refused("proc Buffer = in.'out.Bufer").says("spec.ccs:1:23").says("did you mean `Buffer`");
    refused("proc A = a.Bufer\nproc Buffer = b.nil").says("did you mean `Buffer`");
    refused("set Inner = {a}\nproc P = nil\\Iner").says("the set `Iner`").says("`Inner`");
    refused("proc L = R + a.nil\nproc R = L | b.nil").says("unguarded recursion: L -> R -> L");
    refused("").says("spec.ccs").says("no process");
    refused("* only a comment").says("no process");
    Folder::new().run(&["lts", "missing.ccs"]).ends(2).says("cannot read `missing.ccs`");
    Folder::with("proc Spec = nil").run(&["lts", "spec.ccs", "--process", "spec"]).ends(2).says("did you mean `Spec`");
}

#[test]
fn bad_formulae_are_refused() {
    let folder = Folder::with("proc P = a.nil");
    for (formula, text) in [
        ("nu Loop. <a>Lop", "did you mean `Loop`"),
        ("mu X. not X", "monotone"),
        ("mu X. X => tt", "monotone"),
        ("<a tt", "formula:1:4"),
        ("[a]_b ff", "`{`"),
        ("", "a formula"),
    ] {
        folder.run(&["check", "spec.ccs", formula]).ends(2).says(text);
    }
}

#[test]
fn a_broken_definition_that_the_system_never_uses_is_only_a_warning() {
    Folder::with("proc Draft = a.Missing\nproc P = b.nil")
        .run(&["lts", "spec.ccs"])
        .ends(0)
        .says("Missing")
        .says("taking `P`");
}

#[test]
fn a_restricted_name_that_nothing_uses_gets_a_warning() {
    let lts = |spec: &str| Folder::with(spec).run(&["lts", "spec.ccs"]).ends(0);
    lts("proc P = (mid.nil | 'mid.nil)\\{mdi}")
        .says("`mdi` is restricted, but nothing")
        .says("spec.ccs:1:32")
        .says("`mid`?");
    lts("set S = {mdi};\nP = (mid.0 | 'mid.0)\\S;").says("`mdi` is restricted");
    lts("P = (get.0)[m/gte];").says("`gte` is relabelled");
    lts("(mid?.0 | mid!.0) \\ {*, mdi}").says("`mdi` is let through");
    for used in
        ["proc P = (a.nil)[m/a]\\{m}", "agent C(x) = x.0;\nagent P = C(m)\\m;", "proc Q = m.nil\nproc P = Q\\{m}"]
    {
        assert_eq!(lts(used).err, "", "{used}");
    }
}

#[test]
fn a_limit_gives_unknown_and_names_what_grows() {
    let folder = Folder::with("proc Server = req.(Server | ack.nil)\nproc P = Server | x.nil");
    folder.run(&["lts", "spec.ccs", "--max-states", "1000"]).ends(3).says("1000").says("`Server` keeps growing");
    folder.run(&["lts", "spec.ccs", "--max-memory", "40M"]).ends(3).says("memory limit of 40 MB");
    folder.run(&["lts", "spec.ccs", "--timeout", "0.05"]).ends(3).says("time limit");
    assert_eq!(folder.verdicts(&["spec.ccs", "--max-states", "1000"]), ["unknown"]);
    folder.run(&["check", "spec.ccs", "--deadlock", "[x]_{} ff", "--max-states", "1000"]).ends(1);
    folder.run(&["lts", &example("tavern.ccs"), "--max-states", "6975"]).ends(0);
    folder.run(&["lts", &example("tavern.ccs"), "--max-states", "6974"]).ends(3);
}

#[cfg(target_os = "linux")]
#[test]
fn it_stops_by_itself_before_the_memory_runs_out() {
    let folder = Folder::with("proc P = up.(P | down.nil)");
    let script = format!("ulimit -v 400000; exec '{}' lts spec.ccs", env!("CARGO_BIN_EXE_ccsred"));
    Ran::of(folder.command("sh").args(["-c", &script])).ends(3).says("memory").says("`P` keeps growing");
}

#[test]
fn a_message_quotes_little_of_a_long_line_and_no_control_character() {
    assert!(refused(&format!("proc P = {}$", "a.".repeat(100_000))).says("spec.ccs:1:200010").err.len() < 1000);
    assert!(!refused("proc P = a.\u{1b}[2J").err.contains('\u{1b}'));
}

/// A sample with a few of its bytes dropped, repeated, swapped or replaced by pieces of some grammar.
#[derive(Clone, Debug)]
struct Mangled(usize, Vec<u8>);

const SAMPLES: [&str; 9] = [
    "set S = {m}\nproc C = put.'get.C\nproc Two = (C[m/get] | C[m/put])\\S + t.X where X = Aut(start=0, 0: a {0,1}) end",
    "set S = {m};\nC = put.'get.C;\nTwo = (C[m/get] | C[m/put]) \\ S + tau.0;",
    "agent C(i,o,S) = i.'o.C(i,o,S)\\S; relabel R = [b/a];\nagent T = (C(a,m,{x}) | C(m,b,{}))[R]\\m;\nprop P(a,Q) = max(X.[a]Q & [-]X); prop G = P(a,<b>T); size T;",
    "const N := 2\nrange R := 0..N\nV[v] := get!v.V[v] + set?x:R.when (x > 0) V[x / 1] else 1\n(par (k : 1..N) V[k] | c(1)![1, \"s\"][0] ; i.0) \\ {*, set} (* c *)",
    "(par (x : *) C[x] | w(3)!1.r(3)?v.out!v) \\ {r, w}",
    "des (0,3,3)\n(0,\"a!1\",1)\n(1,tau,2)\n(2,b,0)\n",
    r#"{"ccs":"P = a.P;","inputMode":"CCS","properties":[{"className":"HML","options":{"process":"P","topFormula":"X;","definitions":"X max= <<a>>X;"}}]}"#,
    "prop p = nu X. [a,'b]_{\"c*\"} (X /\\ q) => A(<<-t>>tt U EF [a(1)!2]ff)\nprop q = not ⟨a⟩_∅ ⊤",
    "X max= [a]X and Y; Y min= <<tau>>tt or F;\n<a>X;",
];

impl Arbitrary for Mangled {
    fn arbitrary(random: &mut Gen) -> Self {
        let sample = below(random, SAMPLES.len());
        let mut bytes = SAMPLES[sample].as_bytes().to_vec();
        for _ in 0..=below(random, 3) {
            let start = below(random, bytes.len() + 1);
            let end = (start + below(random, 6)).min(bytes.len());
            let other = pick(random, &SAMPLES).as_bytes();
            let from = below(random, other.len());
            let pieces: [&[u8]; 8] = [
                b"",
                b"",
                &other[from..(from + 4).min(other.len())],
                &bytes[start..end].repeat(3),
                b"\xff\0",
                "’é".as_bytes(),
                b"99999999999999999999",
                b"\r",
            ];
            let piece = pick(random, &pieces).to_vec();
            bytes.splice(start..end, piece);
        }
        Mangled(sample, bytes)
    }
}

#[test]
fn mangled_input_never_crashes_a_reader() {
    fn property(Mangled(sample, bytes): Mangled) {
        let folder = Folder::with(&bytes);
        folder.write("p.ccs", "proc P = a.'b.c.P");
        let runs: &[&[&str]] = match sample {
            0..=5 => &[&["check", "spec.ccs"], &["reduce", "spec.ccs", "--rho", "put", "--exact-names"]],
            _ => &[],
        };
        let properties: &[&str] = if matches!(sample, 2 | 6) {
            &["check", "spec.ccs", "--props", "spec.ccs"]
        } else {
            &["check", "p.ccs", "--props", "spec.ccs"]
        };
        for arguments in runs.iter().chain([&properties]) {
            let ran = folder.run(&[arguments, &["--max-states", "200"][..]].concat());
            assert!(ran.status != 2 || ran.err.contains("error"), "{}: {ran:?}", String::from_utf8_lossy(&bytes));
        }
    }
    for_random(600, property as fn(Mangled));
}

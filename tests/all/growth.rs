//! Something is said to keep growing only if it does.

use quickcheck::{Arbitrary, Gen};

use crate::harness::{Folder, for_random};
use crate::naive::{below, pick};

fn at_limit(spec: &str) -> String {
    Folder::with(spec).run(&["lts", "spec.ccs", "--max-states", "3000"]).ends(3).err
}

const BITS: &str = "Bit[k] := on(k)!.off(k)!.Bit[k]\nBits := par (k : 1..14) Bit[k]\n";

#[test]
fn what_has_no_bound_is_named() {
    for (spec, grows) in [
        ("C[n] := up?.C[n + 1] + when (n > 0) down?.C[n - 1]\nC[0] | Bits", "`C` keeps growing: `n`"),
        (
            "Q[q] := put?d.Q[append(q, d)] + when (q != []) get!(q[0]).Q[remove_at(q, 0)]\n\
             P := put!1.put!0.P\n(Q[[]] | P | Bits) \\ {put}",
            "`Q` keeps growing: `q`",
        ),
        (
            "V[v] := get!v.V[v] + set?x.V[x]\nAdd := get?x.set!(x + 2).Add\n(V[0] | Add | Bits) \\ {get, set}",
            "`V` keeps growing: `v`",
        ),
        ("Log[s] := line?.Log[s ^ \"x\"]\nLog[\"\"]", "`Log` keeps growing: `s`"),
        ("Serve := req?.(Serve | ack!.0)\nServe | Bits", "`Serve` keeps growing: it starts"),
        ("Stack := push?.(Stack ; pop!.1)\nStack", "`Stack` keeps growing"),
    ] {
        let said = at_limit(&format!("{BITS}{spec}"));
        assert!(said.contains(grows), "{spec}: {said}");
    }
}

#[test]
fn what_has_a_bound_is_not_blamed() {
    for spec in [
        "Q[q] := when (size(q) < 3) put?d:0..1.Q[append(q, d)] \
         + when (size(q) > 0) get!(q[0]).Q[remove_at(q, 0)]\nQ[[]] | Bits",
        "C[n] := when (n < 1000000) up?.C[n + 1]\nC[0]",
        "C[n] := up?.C[(n + 1) % 1000000]\nC[0]",
        "C[n] := up?.C[if n == 999999 then 0 else n + 1]\nC[0]",
        "C[n] := up?.C[n + 1]\nD[m] := when (m != 0) up!.D[m - 2]\n(C[0] | D[2000000]) \\ {up}",
        "C[n] := tell!n.C[n + 1]\nD := tell?x:0..1000000.D\n(C[0] | D) \\ {tell}",
        "Pool[n] := when (n < 40) req?.(Pool[n + 1] | ack(n)!.0)\nPool[0]",
        "Once := go?.(Once | 0) + stop!.1\nOnce | Bits",
    ] {
        let said = at_limit(&format!("{BITS}{spec}"));
        assert!(!said.contains("growing"), "{spec}: {said}");
    }
    assert!(at_limit("C[n] := when (n < 1000000) up?.C[n + 1]\nC[0]").contains("`n` in `C` has had the most values"));
}

/// Two counters that tell each other their values. No constant is above 40.
#[derive(Clone, Debug)]
struct Counters(String);

impl Arbitrary for Counters {
    fn arbitrary(random: &mut Gen) -> Self {
        let mut text = String::new();
        for name in ["A", "B"] {
            let mut branches = Vec::new();
            for _ in 0..1 + below(random, 2) {
                let bound = below(random, 40);
                let test =
                    pick(random, &["n < K", "n != K", "n > -K", "2 * n <= K", "n % 40 != K", "K - n > 0 || n < -3"]);
                let (prefix, next) = pick(
                    random,
                    &[
                        ("a!", "n + 1"),
                        ("a!", "n - 1"),
                        ("a!", "-n"),
                        ("m!n", "n + 2"),
                        ("m!(n + 1)", "n"),
                        ("m?x", "x"),
                        ("m?x:0..K", "x + 1"),
                        ("m?x if (x < K)", "x - 1"),
                        ("a!", "if n == K then 0 else n + 1"),
                    ],
                );
                branches.push(format!("when ({test}) {prefix}.{name}[{next}]").replace('K', &bound.to_string()));
            }
            text += &format!("{name}[n] := {}\n", branches.join(" + "));
        }
        Counters(text + "(A[0] | B[1]) \\ {m}")
    }
}

#[test]
fn a_system_that_is_said_to_grow_has_no_end() {
    fn property(Counters(spec): Counters) {
        let folder = Folder::with(&spec);
        if folder.run(&["lts", "spec.ccs", "--max-states", "5"]).err.contains("keeps growing") {
            folder.run(&["lts", "spec.ccs", "--max-states", "30000"]).ends(3);
        }
    }
    for_random(150, property as fn(Counters));
}

//! Specifications and formulae as slides and PDFs give them.

use crate::harness::{Folder, holds};

const PLAIN: &str = "proc Buffer1 = in.t.'out.Buffer1\nproc Sys = (Buffer1 | 'in.fin2.nil) \\ {in}";

#[test]
fn every_dialect_takes_typeset_text() {
    for (dialect, pasted) in [
        ("cwb-nc", "proc Buﬀer₁ ≝ in.τ.ōūt̄.Buffer1\nproc Sys ≝ (Buffer₁ ∣ īn.ﬁn₂.nil) ∖ {𝑖𝑛}"),
        ("caal", "Buﬀer₁ ≝ in.𝜏.o\u{305}u\u{305}t\u{305}.Buffer1;\nSys ≝ (𝐵𝑢𝑓𝑓𝑒𝑟₁ ∣ ¯in.ﬁn₂.𝟎) ∖ {in};"),
        ("edinburgh", "agent Buﬀer₁ ≝ in.τ.’out.Buffer1;\nagent Sys≝(Buffer₁∣īn.ﬁn₂.0)∖{in};"),
        ("pseuco", "Buﬀer₁ ≝ in?.τ.ōut.Buffer1\nSys ≝ (Buffer₁ ∣ īn.ﬁn₂?.0) ∖ {in}"),
        ("pseuco", "Buﬀer₁ ≔ when (1 ≤ 2 ∧ “a” ≠ \"b\") in?.τ.out!.Buffer1\n(Buffer₁ ∥ in!.ﬁn₂?.0) ∖ {in}"),
    ] {
        let folder = Folder::with(pasted);
        folder.write("plain.ccs", PLAIN);
        assert_eq!(folder.run(&["compare", "spec.ccs", "plain.ccs"]).ends(0).err, "", "{pasted}");
        folder.run(&["lts", "spec.ccs", "--dialect", dialect]).ends(0);
        assert!(holds(pasted, "<τ><ﬁn₂><<ōut>>tt /\\ [ōut]ﬀ /\\ <true*.ōut>true"), "{pasted}");
        folder.run(&["check", "spec.ccs", "--ltl", "F ōut && F ﬁn₂"]).ends(0);
    }
}

#[test]
fn strings_and_other_peoples_labels_are_left_as_they_are() {
    assert!(holds("say!\"ﬁ ā ∖\".0", "<say!\"ﬁ ā ∖\">tt /\\ [say!\"fi a ∖\"]ff"));
    Folder::with("des (0,1,2)\n(0,\"ﬁn₁ā\",1)").run(&["check", "spec.ccs", "<ﬁn₁ā>tt"]).ends(0);
}

#[test]
fn two_overlines_cancel_and_a_bare_action_in_pseuco_is_pointed_out() {
    assert!(holds("agent P = 'ā.0;", "<a>tt"));
    Folder::with("P := (a.0 | ā.0) \\ {a}").run(&["lts", "spec.ccs"]).ends(0).says("an input is written `a?`");
    Folder::with("P := ā?.0").run(&["lts", "spec.ccs"]).ends(2).says("spec.ccs:1:7");
}

#[test]
fn a_textbooks_definitions_have_nil_and_no_semicolons() {
    assert!(!holds("P ≝ coin.(tea.nil + coffee.nil)", "[coin][tea]<->tt"));
    assert!(!holds("P ≝ a.nil + b.nil ∣ c.nil", "[a]<c>tt"));
    assert!(holds("P ≝ i.nil", "<i>[-]ff /\\ [τ]ff"));
    assert!(holds("A ≝ a.nil\nB ≝ ā.b.nil\nSys ≝ (A ∣ B)∖{a}", "<τ><b>[-]ff"));
    assert!(holds("P ≝ a!.nil", "<a!>[-]ff"));
    assert!(holds("# P ≝ a\nP := a.nil", "<a><nil>tt"));
}

//! Puts into words what is true at the end of a run.

use lts::{Label, Labels};
use mucalc::{Branch, Claim};

use crate::message::Context;
use crate::outcome::{Outcome, Verdict};

pub(crate) struct Telling<'a> {
    pub(crate) context: &'a Context,
    /// It gets the lines, among its remarks.
    pub(crate) outcome: &'a mut Outcome,
    /// Those of the graph that the claims are about, and whether that is a reduced one.
    pub(crate) labels: &'a Labels,
    pub(crate) reduced: bool,
}

impl Telling<'_> {
    pub(crate) fn claim(&mut self, claim: &Claim, lead: &str, depth: usize) {
        const LONGEST_QUOTE: usize = 100;
        let Telling { labels, reduced, .. } = *self;
        let mut quote = self.context.quote(claim.span);
        if let Some((cut, _)) = quote.char_indices().nth(LONGEST_QUOTE) {
            quote.replace_range(cut.., " ...");
        }
        // The ways on which a formula holds are all alike, so they are not listed.
        let holds = self.outcome.verdict == Verdict::Holds;
        let branches = if holds && claim.on_every_way { &[] } else { &claim.branches[..] };
        let why = match (claim.on_every_way && !(holds && depth > 0), branches.is_empty()) {
            (true, true) => ", whichever way it goes on.",
            (true, false) => ", whichever way it goes on:",
            (false, true) => ".",
            (false, false) => ":",
        };
        self.outcome
            .remarks
            .push((depth, format!("{lead}`{quote}` {}{why}", if claim.holds { "holds" } else { "fails" })));
        // The probes that fairness adds come after the labels of the graph.
        let is_probe = |label: Label| label.index() >= labels.count() || labels.probe(label).is_some();
        let probes = |branch: &&Branch| branch.claim.is_none() && branch.steps.last().copied().is_some_and(is_probe);
        for branch in branches.iter().filter(|branch| !probes(branch)) {
            // In a reduced graph, an internal step stands for any number of unobserved ones.
            let shown = branch.steps.iter().filter(|&&label| (!reduced || label != Label::TAU) && !is_probe(label));
            let mut steps: Vec<String> = shown.map(|&label| labels[label].to_string()).collect();
            if steps.len() > 12 {
                steps.splice(5..steps.len() - 6, ["...".to_owned()]);
            }
            let steps = if steps.is_empty() && !branch.steps.is_empty() {
                "unobserved steps".to_owned()
            } else {
                steps.join(", ")
            };
            match &branch.claim {
                Some(inner) if steps.is_empty() => self.claim(inner, "", depth + 1),
                Some(inner) => self.claim(inner, &format!("after {steps}: "), depth + 1),
                None => self.outcome.remarks.push((
                    depth + 1,
                    format!("it can do {steps}{}", if branch.endless { ", and go on for ever." } else { "." }),
                )),
            }
        }
        self.outcome.remarks.extend((claim.more && !branches.is_empty()).then(|| (depth + 1, "and so on.".to_owned())));
    }
}

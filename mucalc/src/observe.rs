//! What a formula can observe, and so which reductions it cannot notice.
//!
//! An action can be hidden if every action set treats it as it treats the internal one. The equivalence follows from
//! [how the modalities stand in their fixpoints](crate::stuttering), so it is the same for a selective formula and its
//! translation.

use ccs_syntax::{Action, Span};
use lts::{Equivalence, Observation, Only, Sharp};

use crate::formula::{Node, Polarity};
use crate::stuttering::Needs;
use crate::{ActionSet, Formula, Occurring, Op, Quantifier};

impl Formula {
    /// Whether the formula treats an action as one that it names, rather than as one of all the rest.
    pub fn names(&self, action: &Action) -> bool {
        !action.is_tau() && self.used_sets().flat_map(ActionSet::atoms).any(|atom| atom.contains(action))
    }

    /// The action sets that some modality has.
    pub fn used_sets(&self) -> impl Iterator<Item = &ActionSet> {
        let mut used = vec![false; self.sets().len()];
        for op in self.ops() {
            if let Op::Modal(_, set, _) = op {
                used[set] = true;
            }
        }
        self.sets().iter().zip(used).filter(|(_, used)| *used).filter_map(|(set, _)| set.actions())
    }

    /// What a reduction must keep for this formula.
    pub fn observation(&self) -> Observation<'_> {
        let Needs { equivalence, strong } = self.needs();
        let sets: Vec<&ActionSet> = self.used_sets().collect();
        let mut observation =
            Observation::of_classes(equivalence, move |action| sets.iter().map(|set| set.contains(action)).collect());
        if equivalence == Equivalence::Strong {
            return observation;
        } else if !strong.is_empty() {
            let sets: Vec<&ActionSet> = strong.iter().filter_map(|&set| self.sets()[set].actions()).collect();
            let strong = Box::new(move |action: &Action| sets.iter().any(|set| set.contains(action)));
            observation.sharp = Some(Sharp { strong, equivalence });
            observation.equivalence = Equivalence::Strong;
        } else if equivalence <= Equivalence::Branching && self.about_traces().is_some() {
            observation.only = Some(Only::Traces);
        } else if self.about_runs().is_some() {
            observation.only = Some(Only::Runs);
            observation.equivalence = Equivalence::DivergentBranching;
        }
        observation
    }

    /// Where each trigger is written that none of some actions and probes sets off: a box that asks for more than
    /// the absence of its actions, or a condition on the left of an implication.
    pub fn idle_triggers(&self, occurring: &Occurring) -> Vec<Span> {
        self.nodes.iter().filter_map(|node| self.idle_trigger(node, occurring)).collect()
    }

    fn idle_trigger(&self, node: &Node, occurring: &Occurring) -> Option<Span> {
        if node.polarity == Polarity::Negative {
            return None;
        }
        let (set, span) = match node.op {
            Op::Modal(Quantifier::Forall, set, next) if !matches!(self.op(next), Op::Constant(_)) => (set, node.span),
            // The left of an implication is negated, which makes a box of a condition's diamond.
            Op::Junction(Quantifier::Exists, left, _) => match self.nodes[left.index()] {
                Node { op: Op::Modal(Quantifier::Forall, set, _), span, polarity: Polarity::Negative }
                    if self.sets()[set].is_probe() =>
                {
                    (set, span)
                }
                _ => return None,
            },
            _ => return None,
        };
        let edges = &self.sets()[set];
        (!edges.has_tau() && !occurring.has(edges)).then_some(span)
    }

    /// `Forall` if the formula only forbids some finite runs, and `Exists` if it only asks for one.
    pub(crate) fn about_traces(&self) -> Option<Quantifier> {
        [Quantifier::Forall, Quantifier::Exists].into_iter().find(|&wanted| {
            self.ops().all(|op| match op {
                Op::Constant(_) => true,
                Op::Junction(quantifier, ..) | Op::Modal(quantifier, ..) => quantifier == wanted,
                Op::Fix(sign, _) => sign == wanted.sign(),
            })
        })
    }

    /// `Forall` if the formula only says something of each maximal run by itself, and `Exists` if it asks for one.
    pub(crate) fn about_runs(&self) -> Option<Quantifier> {
        let has_only = |wanted: Quantifier| {
            self.ops().all(|op| match op {
                Op::Constant(_) | Op::Fix(..) => true,
                Op::Junction(quantifier, ..) => quantifier == wanted,
                Op::Modal(quantifier, ..) => quantifier == wanted || self.tests_for_deadlock(op),
            })
        };
        [Quantifier::Forall, Quantifier::Exists].into_iter().find(|&wanted| has_only(wanted))
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Action, Kind, Text};
    use lts::Only;

    use crate::Occurring;
    use crate::testing::{formula, graph};

    #[test]
    fn a_formula_with_no_choice_for_one_side_needs_only_runs() {
        for (text, only) in [
            ("[a]_{b} ff", Some(Only::Traces)),
            (r"AG [a] min X = <->tt /\ [-b]X", Some(Only::Runs)),
            ("AG <->tt", Some(Only::Runs)),
            ("AG <a>_{} tt", None),
            ("AG [a][b]ff", None),
        ] {
            assert_eq!(formula(text).observation().only, only, "{text}");
        }
    }

    #[test]
    fn an_action_that_is_treated_as_the_internal_one_is_hidden() {
        let formula = formula("[a]_{b} ff");
        let visible = formula.observation().visible;
        assert_eq!(["a", "b", "c"].map(|name| visible(&Action::pure(name, Kind::Input))), [true, true, false]);
    }

    #[test]
    fn a_box_that_nothing_sets_off_is_an_idle_trigger() {
        let text = r"[a]<b>tt /\ [b]<a>tt /\ [c]ff";
        let idle = formula(text).idle_triggers(&Occurring::on(&graph("0a1")));
        assert_eq!(Vec::from_iter(idle.into_iter().map(|span| Text::new(text).slice(span))), ["[b]<a>tt"]);
    }
}

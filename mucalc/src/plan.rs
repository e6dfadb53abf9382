//! What each derived operator means, in fixpoints and single steps.
//!
//! The selective modalities follow Barbuti, De Francesco, Santone and Vaglini (JCSS 59, 1999): `<K>_R f` is
//! `min Z = <K>f \/ <-K,R>Z`. The CTL operators range over maximal paths, as CWB-NC's do.

use crate::Quantifier::{Exists, Forall};
use crate::formula::ALL;
use crate::syntax::{PathOperator, SyntaxId};
use crate::{NodeId, Quantifier, Sign};

/// The shape of a written operator's translation.
#[derive(Clone)]
pub(crate) enum Plan {
    Constant(bool),
    /// An operand, as it was written.
    Part(SyntaxId),
    Negated(SyntaxId),
    /// An operand that has been translated.
    Made(NodeId),
    Junction(Quantifier, Box<Plan>, Box<Plan>),
    Modal(Quantifier, usize, Box<Plan>),
    Fix(Sign, Box<Plan>),
    /// The innermost `Fix` around it.
    Again,
}

impl Plan {
    pub(crate) fn join(self, quantifier: Quantifier, other: Plan) -> Plan {
        Plan::Junction(quantifier, Box::new(self), Box::new(other))
    }

    pub(crate) fn and(self, other: Plan) -> Plan {
        self.join(Forall, other)
    }

    pub(crate) fn or(self, other: Plan) -> Plan {
        self.join(Exists, other)
    }

    pub(crate) fn fix(sign: Sign, body: Plan) -> Plan {
        Plan::Fix(sign, Box::new(body))
    }

    /// This, after one step in a set.
    pub(crate) fn after(self, quantifier: Quantifier, set: usize) -> Plan {
        Plan::Modal(quantifier, set, Box::new(self))
    }

    /// This, after any number of steps in a set: on some path, or on all.
    pub(crate) fn after_many(self, quantifier: Quantifier, set: usize) -> Plan {
        Plan::fix(quantifier.sign(), self.join(quantifier, Plan::Again.after(quantifier, set)))
    }

    /// `<set>tt`
    pub(crate) fn can(set: usize) -> Plan {
        Plan::Constant(true).after(Exists, set)
    }

    /// `[set]ff`
    fn cannot(set: usize) -> Plan {
        Plan::Constant(false).after(Forall, set)
    }

    /// This, in the first state of each path that has the probe in the set `begun`.
    pub(crate) fn once(self, begun: usize) -> Plan {
        let now = Plan::cannot(begun).or(self);
        let later = Plan::can(begun).or(Plan::Again.after(Forall, ALL));
        Plan::fix(Sign::Greatest, now.and(later))
    }

    pub(crate) fn ctl(paths: Quantifier, operator: PathOperator) -> Plan {
        match operator {
            PathOperator::Next(part) => Plan::Part(part).after(paths, ALL),
            PathOperator::Always(part) => Plan::fix(Sign::Greatest, Plan::Part(part).and(next(paths, Sign::Greatest))),
            PathOperator::Eventually(part) => Plan::fix(Sign::Least, Plan::Part(part).or(next(paths, Sign::Least))),
            PathOperator::Until(left, right) => until(paths, Sign::Least, left, right),
            PathOperator::Unless(left, right) => until(paths, Sign::Greatest, left, right),
        }
    }
}

/// The next state on all paths, or on one. A path that must go on cannot end here; one that need not, may.
fn next(paths: Quantifier, sign: Sign) -> Plan {
    let again = Plan::Again.after(paths, ALL);
    match (paths, sign) {
        (Forall, Sign::Least) => again.and(Plan::can(ALL)),
        (Exists, Sign::Greatest) => again.or(Plan::cannot(ALL)),
        _ => again,
    }
}

fn until(paths: Quantifier, sign: Sign, left: SyntaxId, right: SyntaxId) -> Plan {
    Plan::fix(sign, Plan::Part(right).or(Plan::Part(left).and(next(paths, sign))))
}

#[cfg(test)]
mod tests {
    use crate::testing::{check, graph};

    #[test]
    fn a_path_that_ends_is_a_whole_path() {
        let graph = graph("0a1");
        assert!(!check("AF <b>tt", &graph).holds);
        assert!(check("EG [b]ff", &graph).holds);
    }

    #[test]
    fn a_selective_modality_passes_over_all_that_it_does_not_name() {
        let graph = graph("0t1 1b2 2a3");
        assert!(check("<a>_{c} tt", &graph).holds);
        assert!(!check("<a>_{b} tt", &graph).holds);
    }
}

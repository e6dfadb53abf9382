//! Builds a formula in negation normal form. Each part is made together with its negation, so `not` costs nothing.

use ccs_syntax::{Interner, Located, Span};

use super::{Atom, Ltl, Operator};
use crate::FormulaError;

/// Each atom, and each `until`, is a bit of a word.
const MOST_ATOMS: usize = 64;
/// How deep operators may nest.
pub(super) const DEEPEST: usize = 200;

/// The positions of a formula and of its negation among the operators.
#[derive(Clone, Copy)]
pub(super) struct Part {
    formula: usize,
    negation: usize,
}

pub(super) fn not(part: Part) -> Part {
    Part { formula: part.negation, negation: part.formula }
}

#[derive(Default)]
pub(super) struct Builder {
    atoms: Vec<(Atom, Span)>,
    operators: Interner<Operator>,
    triggers: Vec<usize>,
}

impl Builder {
    /// The formula that is written at `span`, with the places of its conditions.
    pub(super) fn finish(self, whole: Part, conditions: Vec<Span>, span: Span) -> Result<Ltl, Located<FormulaError>> {
        let Builder { atoms, operators, triggers } = self;
        let ltl = Ltl { atoms, operators, violation: whole.negation, conditions, triggers };
        if ltl.untils(ltl.operators.len()).max(ltl.atoms.len()) > MOST_ATOMS {
            return Err(Located::new(FormulaError::TooLarge(MOST_ATOMS), span));
        }
        Ok(ltl)
    }

    fn add(&mut self, formula: Operator, negation: Operator) -> Part {
        let (formula, _) = self.operators.insert_full(formula);
        let (negation, _) = self.operators.insert_full(negation);
        Part { formula, negation }
    }

    pub(super) fn truth(&mut self) -> Part {
        self.add(Operator::Constant(true), Operator::Constant(false))
    }

    pub(super) fn falsity(&mut self) -> Part {
        self.add(Operator::Constant(false), Operator::Constant(true))
    }

    /// An atom keeps the place where it is first written.
    pub(super) fn atom(&mut self, atom: Atom, span: Span) -> Part {
        let number = self.atoms.iter().position(|(known, _)| *known == atom).unwrap_or(self.atoms.len());
        if number == self.atoms.len() {
            self.atoms.push((atom, span));
        }
        self.add(Operator::Holds(number), Operator::Fails(number))
    }

    pub(super) fn and(&mut self, left: Part, right: Part) -> Part {
        self.add(Operator::And(left.formula, right.formula), Operator::Or(left.negation, right.negation))
    }

    pub(super) fn or(&mut self, left: Part, right: Part) -> Part {
        self.add(Operator::Or(left.formula, right.formula), Operator::And(left.negation, right.negation))
    }

    pub(super) fn implies(&mut self, left: Part, right: Part) -> Part {
        if let Operator::Holds(atom) = self.operators[left.formula] {
            self.triggers.push(atom);
        }
        self.or(not(left), right)
    }

    pub(super) fn iff(&mut self, left: Part, right: Part) -> Part {
        let both = self.and(left, right);
        let neither = self.and(not(left), not(right));
        self.or(both, neither)
    }

    pub(super) fn next(&mut self, part: Part) -> Part {
        self.add(Operator::Next(part.formula), Operator::Next(part.negation))
    }

    pub(super) fn until(&mut self, left: Part, right: Part) -> Part {
        self.add(Operator::Until(left.formula, right.formula), Operator::Release(left.negation, right.negation))
    }

    pub(super) fn release(&mut self, left: Part, right: Part) -> Part {
        self.add(Operator::Release(left.formula, right.formula), Operator::Until(left.negation, right.negation))
    }

    pub(super) fn weak_until(&mut self, left: Part, right: Part) -> Part {
        let either = self.or(left, right);
        self.release(right, either)
    }

    pub(super) fn always(&mut self, part: Part) -> Part {
        let never = self.falsity();
        self.release(never, part)
    }

    pub(super) fn eventually(&mut self, part: Part) -> Part {
        let anything = self.truth();
        self.until(anything, part)
    }
}

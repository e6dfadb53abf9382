//! Formulae of LTL that come as trees, and not as text.

use ccs_syntax::{Located, Span, deeper};

use super::builder::{Builder, DEEPEST, Part, not};
use super::{Atom, Ltl};
use crate::FormulaError;
use crate::formula::MAX_NODES;

/// A formula of LTL over numbered conditions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Temporal {
    /// The condition whose probe is [`lts::Probe::Condition`] with this number.
    Condition(usize),
    /// `!f`
    Not(Box<Temporal>),
    /// `f && g`
    And(Box<Temporal>, Box<Temporal>),
    /// `f || g`
    Or(Box<Temporal>, Box<Temporal>),
    /// `f => g`
    Implies(Box<Temporal>, Box<Temporal>),
    /// `G f`
    Always(Box<Temporal>),
    /// `F f`
    Eventually(Box<Temporal>),
    /// `f U g`
    Until(Box<Temporal>, Box<Temporal>),
    /// `f W g`
    WeakUntil(Box<Temporal>, Box<Temporal>),
}

impl Ltl {
    /// The formula of a tree. It has a condition for each number up to the highest in the tree. They, and any error,
    /// are all at `span`.
    pub fn of_conditions(formula: &Temporal, span: Span) -> Result<Ltl, Located<FormulaError>> {
        let mut walk = Walk { builder: Builder::default(), span, conditions: 0 };
        let whole = walk.part(formula, 0).map_err(|error| Located::new(error, span))?;
        walk.builder.finish(whole, vec![span; walk.conditions], span)
    }
}

/// Makes the operators in the order in which the reader would, so that a tree and its text give the same evidence.
struct Walk {
    builder: Builder,
    span: Span,
    /// One more than the highest number of a condition so far.
    conditions: usize,
}

type Made = Result<Part, FormulaError>;

impl Walk {
    fn part(&mut self, formula: &Temporal, depth: usize) -> Made {
        if depth > DEEPEST {
            return Err(FormulaError::TooLarge(DEEPEST));
        }
        deeper(|| match formula {
            Temporal::Condition(number) => self.condition(*number),
            Temporal::Not(part) => self.part(part, depth + 1).map(not),
            Temporal::Always(part) => self.part(part, depth + 1).map(|part| self.builder.always(part)),
            Temporal::Eventually(part) => self.part(part, depth + 1).map(|part| self.builder.eventually(part)),
            Temporal::And(left, right) => self.binary(Builder::and, left, right, depth),
            Temporal::Or(left, right) => self.binary(Builder::or, left, right, depth),
            Temporal::Implies(left, right) => self.binary(Builder::implies, left, right, depth),
            Temporal::Until(left, right) => self.binary(Builder::until, left, right, depth),
            Temporal::WeakUntil(left, right) => self.binary(Builder::weak_until, left, right, depth),
        })
    }

    fn condition(&mut self, number: usize) -> Made {
        if number >= MAX_NODES {
            return Err(FormulaError::TooLarge(MAX_NODES));
        }
        self.conditions = self.conditions.max(number + 1);
        Ok(self.builder.atom(Atom::Condition(number), self.span))
    }

    fn binary(
        &mut self,
        join: fn(&mut Builder, Part, Part) -> Part,
        left: &Temporal,
        right: &Temporal,
        depth: usize,
    ) -> Made {
        let left = self.part(left, depth + 1)?;
        let right = self.part(right, depth + 1)?;
        Ok(join(&mut self.builder, left, right))
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::Span;

    use super::Temporal::{self, Always, And, Condition, Eventually, Implies, Not, Or, Until, WeakUntil};
    use crate::Ltl;
    use crate::ltl::Atom;
    use crate::testing::try_ltl;

    const SPAN: Span = Span { start: 7, end: 9 };

    fn condition(number: usize) -> Box<Temporal> {
        Box::new(Condition(number))
    }

    fn atoms(ltl: &Ltl) -> Vec<&Atom> {
        ltl.atoms.iter().map(|(atom, _)| atom).collect()
    }

    /// Asserts that both give the same formula, or the same error.
    fn assert_same(tree: &Temporal, text: &str) {
        match (Ltl::of_conditions(tree, SPAN), try_ltl(text)) {
            (Ok(built), Ok(read)) => {
                assert_eq!(built.operators.as_slice(), read.operators.as_slice(), "{text}");
                assert_eq!(built.violation, read.violation, "{text}");
                assert_eq!(built.triggers, read.triggers, "{text}");
                assert_eq!(atoms(&built), atoms(&read), "{text}");
                assert_eq!(built.conditions(), vec![SPAN; read.conditions().len()], "{text}");
            }
            (built, read) => assert_eq!(built.unwrap_err().what, read.unwrap_err().what),
        }
    }

    #[test]
    fn a_tree_gives_what_its_text_gives() {
        let response = Implies(condition(0), Eventually(condition(1)).into());
        assert_same(&Always(response.into()), "G ({p} => F {q})");
        assert_same(&WeakUntil(Not(condition(0)).into(), condition(1)), "!{p} W {q}");
        assert_same(&Implies(Not(condition(0)).into(), condition(0)), "!{p} => {p}");
        let until = Until(condition(0), Or(condition(1), condition(2)).into());
        assert_same(&And(until.into(), condition(1)), "({p} U ({q} || {r})) && {q}");
    }

    #[test]
    fn the_limits_are_those_of_reading() {
        for depth in [200, 201] {
            let tree = (0..depth).fold(Condition(0), |tree, _| Not(tree.into()));
            assert_same(&tree, &format!("{}{{p}}", "!".repeat(depth)));
            assert_eq!(Ltl::of_conditions(&tree, SPAN).is_ok(), depth == 200);
        }
        for count in [64, 65] {
            let tree = (0..count).rev().map(Condition).reduce(|right, left| Or(left.into(), right.into())).unwrap();
            assert_same(&tree, &Vec::from_iter((0..count).map(|number| format!("{{p{number}}}"))).join(" || "));
            assert_eq!(Ltl::of_conditions(&tree, SPAN).is_ok(), count == 64);
        }
    }

    #[test]
    fn a_condition_keeps_its_number() {
        let ltl = Ltl::of_conditions(&Until(condition(2), condition(0)), SPAN).unwrap();
        assert_eq!(atoms(&ltl), [&Atom::Condition(2), &Atom::Condition(0)]);
        assert_eq!(ltl.conditions(), [SPAN; 3]);
    }
}

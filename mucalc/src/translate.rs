//! From a formula as it was written to a [`Formula`]: resolves names, pushes negations inwards and carries out plans.

use ccs_syntax::{Action, Kind, Located, Span, deeper, nearest};
use lts::Probe;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::formula::{MAX_NODES, Node, Polarity, TAU};
use crate::modality::{Meaning, NoStep, Resolver};
use crate::plan::Plan;
use crate::regular::Paths;
use crate::syntax::{PathOperator, Syntax, SyntaxId};
use crate::thompson::Construction;
use crate::{
    ActionSet, Edges, Formula, FormulaError, NameNote, Naming, NodeId, Op, Properties, Property, Quantifier, Sign,
    Vocabulary,
};

impl Formula {
    /// Translates a property. Remarks on its names are added to `notes`.
    pub fn new(
        properties: &Properties,
        property: &Property,
        vocabulary: &Vocabulary,
        naming: Naming,
        notes: &mut Vec<Located<NameNote>>,
    ) -> Result<Formula, Located<FormulaError>> {
        let mut translation = Translation {
            properties,
            vocabulary,
            naming,
            resolver: Resolver::new(properties, property.root, vocabulary, naming),
            notes,
            formula: Formula::empty(),
            scope: FxHashMap::default(),
            closed: FxHashMap::default(),
            using: FxHashSet::default(),
            oldest_used: usize::MAX,
            work: 0,
        };
        let core = translation.part(property.root, Polarity::Positive)?;
        let mut root = core;
        if !translation.formula.conditions.is_empty() {
            let begun = translation.formula.number_of(Edges::Probe(Probe::Begun));
            root = translation
                .build(&Plan::Made(core).once(begun), Origin { span: property.span, polarity: Polarity::Positive })?;
        }
        Ok(Formula { root, core, ..translation.formula })
    }
}

/// The written operator that some nodes come from.
#[derive(Clone, Copy)]
struct Origin {
    span: Span,
    polarity: Polarity,
}

struct Translation<'a> {
    properties: &'a Properties,
    vocabulary: &'a Vocabulary,
    naming: Naming,
    /// That of the property being translated.
    resolver: Resolver<'a>,
    notes: &'a mut Vec<Located<NameNote>>,
    formula: Formula,
    /// For each variable, the fixpoints that bind it, innermost last.
    scope: FxHashMap<&'a str, Vec<NodeId>>,
    /// The translations of properties that used no variable from outside.
    closed: FxHashMap<(SyntaxId, Polarity), NodeId>,
    /// The properties being translated.
    using: FxHashSet<SyntaxId>,
    /// The lowest fixpoint that a variable has referred to, since the current property began.
    oldest_used: usize,
    work: usize,
}

type Translated = Result<NodeId, Located<FormulaError>>;

impl<'a> Translation<'a> {
    fn part(&mut self, written: SyntaxId, polarity: Polarity) -> Translated {
        let (syntax, span) = &self.properties.nodes[written.index()];
        self.work += 1;
        if self.formula.nodes.len() > MAX_NODES || self.work > 4 * MAX_NODES {
            return Err(Located::new(FormulaError::TooLarge(MAX_NODES), *span));
        }
        deeper(|| self.operator(syntax, Origin { span: *span, polarity }))
    }

    fn operator(&mut self, syntax: &'a Syntax, origin: Origin) -> Translated {
        let plan = match *syntax {
            Syntax::Name(ref name) => return self.name(name, origin),
            Syntax::Ctl(paths, operator) => return self.ctl(paths, operator, origin),
            Syntax::Fix(sign, ref variable, body) => return self.fixpoint(sign, variable, body, origin),
            Syntax::Apply(..) => unreachable!("the reader expands arguments"),
            Syntax::Constant(truth) => Plan::Constant(truth),
            Syntax::Condition(written) => Plan::can(self.condition(written)),
            Syntax::Not(part) => Plan::Negated(part),
            Syntax::And(left, right) => Plan::Part(left).and(Plan::Part(right)),
            Syntax::Or(left, right) => Plan::Part(left).or(Plan::Part(right)),
            Syntax::Implies(left, right) => Plan::Negated(left).or(Plan::Part(right)),
            Syntax::Modal(ref modality, part) => {
                let quantifier = modality.quantifier;
                match self.resolver.meaning(modality, self.notes)? {
                    Meaning::Step(actions) => Plan::Part(part).after(quantifier, self.set(actions)),
                    Meaning::Selective(actions, passed) => {
                        Plan::Part(part).after(quantifier, self.set(actions)).after_many(quantifier, self.set(passed))
                    }
                    Meaning::Weak(actions, no_step) => self.weak(quantifier, actions, no_step, part),
                    Meaning::Regular(paths) => return self.regular(quantifier, paths, part, origin),
                }
            }
        };
        self.build(&plan, origin)
    }

    fn fixpoint(&mut self, sign: Sign, variable: &'a str, body: SyntaxId, origin: Origin) -> Translated {
        self.scope.entry(variable).or_default().push(self.formula.next_node());
        let node = self.build(&Plan::fix(sign, Plan::Part(body)), origin)?;
        let bound = self.scope.entry(variable).or_default().pop();
        debug_assert_eq!(bound, Some(node), "a plan's outermost node is made first");
        Ok(node)
    }

    fn ctl(&mut self, paths: Quantifier, operator: PathOperator, origin: Origin) -> Translated {
        let mut operands = Vec::new();
        let node = self.build_within(&Plan::ctl(paths, operator), origin, None, &mut operands)?;
        let only_about_reachable_states = matches!(
            (paths, operator),
            (_, PathOperator::Next(_))
                | (Quantifier::Forall, PathOperator::Always(_))
                | (Quantifier::Exists, PathOperator::Eventually(_))
        );
        if !only_about_reachable_states {
            self.formula.paths.insert(node, operands);
        }
        Ok(node)
    }

    /// The set that holds the probe of a condition.
    fn condition(&mut self, written: Span) -> usize {
        let conditions = &mut self.formula.conditions;
        let number = conditions.iter().position(|&known| known == written).unwrap_or(conditions.len());
        if number == conditions.len() {
            conditions.push(written);
        }
        self.formula.number_of(Edges::Probe(Probe::Condition(number)))
    }

    /// A variable, or else a property, or else Edinburgh's `T` or `F`.
    fn name(&mut self, name: &str, origin: Origin) -> Translated {
        if let Some(&fixpoint) = self.scope.get(name).and_then(|fixpoints| fixpoints.last()) {
            self.oldest_used = self.oldest_used.min(fixpoint.index());
            if self.formula.nodes[fixpoint.index()].polarity != origin.polarity {
                return Err(Located::new(FormulaError::NotMonotone(name.to_owned()), origin.span));
            }
            return Ok(fixpoint);
        }
        match self.properties.named.get(name) {
            Some(property) => self.property(name, property.root, origin),
            None if name == "T" || name == "F" => self.build(&Plan::Constant(name == "T"), origin),
            None => Err(Located::new(self.free_variable(name), origin.span)),
        }
    }

    fn variables_in_scope(&self) -> impl Iterator<Item = &str> {
        self.scope.iter().filter(|(_, bound)| !bound.is_empty()).map(|(&name, _)| name)
    }

    fn free_variable(&self, name: &str) -> FormulaError {
        let mut known: Vec<&str> = self.variables_in_scope().collect();
        known.sort_unstable();
        known.extend(self.properties.named.keys().map(String::as_str));
        FormulaError::Free { name: name.to_owned(), nearest: nearest(name, known).map(str::to_owned) }
    }

    /// A use of a named property. One that is closed is translated once, and shared.
    fn property(&mut self, name: &str, root: SyntaxId, Origin { span, polarity }: Origin) -> Translated {
        // A variable in scope could capture a name that stood for a property when this one was last translated.
        let shadowed = self.variables_in_scope().any(|variable| self.properties.named.contains_key(variable));
        if !shadowed && let Some(&known) = self.closed.get(&(root, polarity)) {
            return Ok(known);
        }
        if !self.using.insert(root) {
            return Err(Located::new(FormulaError::Circular(name.to_owned()), span));
        }
        let first = self.formula.nodes.len();
        let outer_oldest = std::mem::replace(&mut self.oldest_used, usize::MAX);
        let outer_resolver = self.resolver;
        self.resolver = Resolver::new(self.properties, root, self.vocabulary, self.naming);
        let node = self.part(root, polarity)?;
        self.resolver = outer_resolver;
        self.using.remove(&root);
        if self.oldest_used >= first {
            self.closed.insert((root, polarity), node);
        }
        self.oldest_used = self.oldest_used.min(outer_oldest);
        Ok(node)
    }

    fn set(&mut self, set: ActionSet) -> usize {
        self.formula.number_of(Edges::Steps(set))
    }

    fn weak(&mut self, quantifier: Quantifier, actions: ActionSet, no_step: NoStep, part: SyntaxId) -> Plan {
        let settled = Plan::Part(part).after_many(quantifier, TAU);
        let silent = actions.atoms().iter().all(|&atom| *atom == ActionSet::Tau)
            && !actions.contains(&Action::pure("", Kind::Input));
        let step = settled.clone().after(quantifier, self.set(actions)).after_many(quantifier, TAU);
        match no_step {
            NoStep::Excluded => step,
            NoStep::Included if silent => settled,
            NoStep::Included => step.join(quantifier, settled),
        }
    }

    fn regular(&mut self, written: Quantifier, paths: Paths, part: SyntaxId, origin: Origin) -> Translated {
        let Origin { span, polarity } = origin;
        let quantifier = polarity.quantifier(written);
        let entry = self.formula.next_node();
        let exits = Construction { formula: &mut self.formula, quantifier, span, polarity }.add(paths);
        let then = self.part(part, polarity)?;
        self.formula.connect(exits, then);
        Ok(entry)
    }

    /// Makes the nodes of a plan, outermost first.
    fn build(&mut self, plan: &Plan, origin: Origin) -> Translated {
        self.build_within(plan, origin, None, &mut Vec::new())
    }

    /// `again` is the plan's fixpoint around this part of it. The nodes of written parts are added to `operands`.
    fn build_within(
        &mut self,
        plan: &Plan,
        origin: Origin,
        again: Option<NodeId>,
        operands: &mut Vec<NodeId>,
    ) -> Translated {
        let Origin { span, polarity } = origin;
        let node = self.formula.next_node();
        match *plan {
            Plan::Made(node) => return Ok(node),
            Plan::Again => return Ok(again.expect("a plan binds its variable")),
            Plan::Part(part) | Plan::Negated(part) => {
                let inner = if matches!(plan, Plan::Negated(_)) { polarity.negated() } else { polarity };
                let operand = self.part(part, inner)?;
                operands.push(operand);
                return Ok(operand);
            }
            // This holds its number while the operands are made.
            _ => self.formula.nodes.push(Node { op: Op::Constant(false), span, polarity }),
        }
        let op = match plan {
            Plan::Constant(truth) => Op::Constant(*truth == (polarity == Polarity::Positive)),
            Plan::Junction(quantifier, left, right) => {
                let left = self.build_within(left, origin, again, operands)?;
                let right = self.build_within(right, origin, again, operands)?;
                Op::Junction(polarity.quantifier(*quantifier), left, right)
            }
            Plan::Modal(quantifier, set, part) => {
                Op::Modal(polarity.quantifier(*quantifier), *set, self.build_within(part, origin, again, operands)?)
            }
            Plan::Fix(sign, body) => {
                Op::Fix(polarity.sign(*sign), self.build_within(body, origin, Some(node), operands)?)
            }
            Plan::Again | Plan::Made(_) | Plan::Part(_) | Plan::Negated(_) => unreachable!("these make no node"),
        };
        self.formula.nodes[node.index()].op = op;
        Ok(node)
    }
}

#[cfg(test)]
mod tests {
    use crate::FormulaError;
    use crate::testing::{formula, try_formula};

    #[test]
    fn a_negation_is_pushed_inwards() {
        let negated = formula(r"not (min X = <a>tt \/ [b]X)");
        assert_eq!(Vec::from_iter(negated.ops()), Vec::from_iter(formula(r"max X = [a]ff /\ <b>X").ops()));
    }

    #[test]
    fn a_variable_must_be_bound_and_positive() {
        assert_eq!(try_formula("max X = X => ff").unwrap_err().what, FormulaError::NotMonotone("X".to_owned()));
        let free = FormulaError::Free { name: "Lop".to_owned(), nearest: Some("Loop".to_owned()) };
        assert_eq!(try_formula("max Loop = <a>Lop").unwrap_err().what, free);
    }
}

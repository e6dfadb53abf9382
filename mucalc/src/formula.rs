//! The plain mu-calculus that is checked, and the translation of everything else into it.
//!
//! A [`Formula`] is a graph in positive normal form: negation is pushed inwards, and a variable is an edge back to
//! its fixpoint. The selective modalities follow Barbuti, De Francesco, Santone and Vaglini (JCSS 59, 1999):
//! `<K>_R f` is `min Z = <K>f \/ <-K,R>Z`. The CTL operators range over maximal paths, as CWB-NC's do.

use ccs_syntax::{Action, Components, Kind, Located, Span, deeper, index_type, nearest, strongly_connected};
use lts::Probe;
use rustc_hash::FxHashMap;

use crate::modality::{Meaning, Resolver};
use crate::regular::Paths;
use crate::syntax::{Syntax, SyntaxId, Temporal};
use crate::thompson::Construction;
use crate::{ActionSet, Edges, FormulaError, NameNote, Naming, Properties, Property, Vocabulary};

index_type! {
    /// An operator of a [`Formula`]. Only an edge back to a fixpoint, or to a shared closed part, leads to a lower id.
    pub NodeId
}

/// The most operators that a formula may expand to.
pub(crate) const MAX_NODES: usize = 1 << 20;

/// Which fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// `min`, or `mu`.
    Least,
    /// `max`, or `nu`.
    Greatest,
}

/// An operator. The flag is true for the universal one of a dual pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    /// `tt` or `ff`.
    Constant(bool),
    /// `/\` or `\/`.
    Junction(bool, NodeId, NodeId),
    /// A box or a diamond, over one of [`Formula::sets`].
    Modal(bool, usize, NodeId),
    /// A fixpoint.
    Fix(Sign, NodeId),
}

impl Op {
    /// The operands.
    pub fn parts(self) -> impl Iterator<Item = NodeId> {
        let (first, second) = match self {
            Op::Constant(_) => (None, None),
            Op::Junction(_, left, right) => (Some(left), Some(right)),
            Op::Modal(_, _, part) | Op::Fix(_, part) => (Some(part), None),
        };
        first.into_iter().chain(second)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub(crate) op: Op,
    /// The written operator that this came from.
    pub(crate) span: Span,
    /// Whether it stands for the negation of that.
    pub(crate) negated: bool,
}

/// A closed formula, with its actions matched to a system's.
#[derive(Clone, Debug)]
pub struct Formula {
    pub(crate) nodes: Vec<Node>,
    pub(crate) sets: Vec<Edges>,
    root: NodeId,
    /// The formula as written. With conditions, the root waits until they have a meaning, and then asks for this.
    pub(crate) core: NodeId,
    conditions: Vec<Span>,
    /// For the fixpoint of each CTL operator that speaks of whole paths, its operands.
    pub(crate) paths: FxHashMap<NodeId, Vec<NodeId>>,
}

impl Formula {
    /// Translates a property. Remarks on its names are added to `notes`.
    pub fn new(
        properties: &Properties,
        property: &Property,
        vocabulary: &Vocabulary,
        naming: Naming,
        notes: &mut Vec<Located<NameNote>>,
    ) -> Result<Formula, Located<FormulaError>> {
        let sets = vec![Edges::Steps(ActionSet::all()), Edges::Steps(ActionSet::Tau)];
        let formula = Formula {
            nodes: Vec::new(),
            sets,
            root: NodeId::new(0),
            core: NodeId::new(0),
            conditions: Vec::new(),
            paths: FxHashMap::default(),
        };
        let (scope, closed, using) = Default::default();
        let mut translation = Translation {
            properties,
            vocabulary,
            naming,
            resolver: Resolver::new(properties, property.root, vocabulary, naming),
            notes,
            formula,
            scope,
            closed,
            using,
            oldest_used: usize::MAX,
            work: 0,
        };
        let core = translation.part(property.root, false)?;
        (translation.formula.root, translation.formula.core) = (core, core);
        if !translation.formula.conditions.is_empty() {
            let begun = translation.formula.number_of(Edges::Probe(Probe::Begun));
            let now = Plan::Constant(false).after(true, begun).join(false, Plan::Made(core));
            let later = Plan::Constant(true).after(false, begun).join(false, Plan::Again.after(true, ALL));
            let plan = Plan::Fix(Sign::Greatest, Box::new(now.join(true, later)));
            translation.formula.root = translation.build(&plan, property.span, false, None, &mut Vec::new())?;
        }
        Ok(translation.formula)
    }

    /// The outermost operator.
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// Where each of its conditions is written, in the order of their probes.
    pub fn conditions(&self) -> &[Span] {
        &self.conditions
    }

    /// What the modalities range over.
    pub fn sets(&self) -> &[Edges] {
        &self.sets
    }

    /// The position among its sets of one that a modality is about to use.
    pub(crate) fn number_of(&mut self, set: Edges) -> usize {
        const SEARCHED: usize = 64;
        self.sets.iter().take(SEARCHED).position(|known| *known == set).unwrap_or_else(|| {
            self.sets.push(set);
            self.sets.len() - 1
        })
    }

    /// An operator.
    pub fn op(&self, node: NodeId) -> Op {
        self.nodes[node.index()].op
    }

    /// The groups of operators that depend on each other.
    pub(crate) fn blocks(&self) -> Components {
        strongly_connected(self.nodes.len(), [self.root.index()], |node| self.nodes[node].op.parts().map(NodeId::index))
    }

    /// The sign of each fixpoint, with the number of its group, in the order of the groups.
    fn fixpoints(&self) -> Vec<(u32, Sign)> {
        let blocks = self.blocks();
        let sign = |&node: &u32| {
            if let Op::Fix(sign, _) = self.nodes[node as usize].op {
                Some((blocks.of[node as usize], sign))
            } else {
                None
            }
        };
        blocks.order.iter().filter_map(sign).collect()
    }

    /// Whether some two fixpoints depend on each other.
    pub fn is_mutually_recursive(&self) -> bool {
        self.fixpoints().windows(2).any(|pair| pair[0].0 == pair[1].0)
    }

    /// Whether a least and a greatest fixpoint depend on each other.
    pub fn alternates(&self) -> bool {
        self.fixpoints().windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
    }

    /// All the operators.
    pub fn ops(&self) -> impl Iterator<Item = Op> + Clone + '_ {
        self.nodes.iter().map(|node| node.op)
    }
}

/// Positions in [`Formula::sets`].
const ALL: usize = 0;
const TAU: usize = 1;

/// The shape of a written operator's translation.
#[derive(Clone)]
enum Plan {
    Constant(bool),
    Part(SyntaxId),
    Negated(SyntaxId),
    Made(NodeId),
    Junction(bool, Box<Plan>, Box<Plan>),
    Modal(bool, usize, Box<Plan>),
    Fix(Sign, Box<Plan>),
    /// The innermost `Fix` around it.
    Again,
}

impl Plan {
    fn join(self, all: bool, other: Plan) -> Plan {
        Plan::Junction(all, Box::new(self), Box::new(other))
    }

    fn after(self, all: bool, set: usize) -> Plan {
        Plan::Modal(all, set, Box::new(self))
    }

    /// This, after any number of steps in a set: on some path, or on all.
    fn after_many(self, all: bool, set: usize) -> Plan {
        Plan::Fix(if all { Sign::Greatest } else { Sign::Least }, Box::new(self.join(all, Plan::Again.after(all, set))))
    }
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
    closed: FxHashMap<(SyntaxId, bool), NodeId>,
    /// The properties being translated.
    using: rustc_hash::FxHashSet<SyntaxId>,
    /// The lowest fixpoint that a variable has referred to, since the current property began.
    oldest_used: usize,
    work: usize,
}

type Translated = Result<NodeId, Located<FormulaError>>;

impl<'a> Translation<'a> {
    fn part(&mut self, written: SyntaxId, negated: bool) -> Translated {
        let (syntax, span) = &self.properties.nodes[written.index()];
        self.work += 1;
        if self.formula.nodes.len() > MAX_NODES || self.work > 4 * MAX_NODES {
            return Err(Located::new(FormulaError::TooLarge(MAX_NODES), *span));
        }
        deeper(|| {
            let plan = match *syntax {
                Syntax::Name(ref name) => return self.name(name, *span, negated),
                Syntax::Apply(..) => unreachable!("the reader expands arguments"),
                Syntax::Constant(truth) => Plan::Constant(truth),
                Syntax::Condition(written) => {
                    let known = self.formula.conditions.iter().position(|&known| known == written);
                    self.formula.conditions.extend(known.is_none().then_some(written));
                    let number = known.unwrap_or(self.formula.conditions.len() - 1);
                    Plan::Constant(true).after(false, self.formula.number_of(Edges::Probe(Probe::Condition(number))))
                }
                Syntax::Not(part) => Plan::Negated(part),
                Syntax::And(left, right) => Plan::Part(left).join(true, Plan::Part(right)),
                Syntax::Or(left, right) => Plan::Part(left).join(false, Plan::Part(right)),
                Syntax::Implies(left, right) => Plan::Negated(left).join(false, Plan::Part(right)),
                Syntax::Modal(ref modality, part) => match self.resolver.meaning(modality, self.notes)? {
                    Meaning::Step(actions) => Plan::Part(part).after(modality.all, self.set(actions)),
                    Meaning::Selective(actions, passed) => Plan::Part(part)
                        .after(modality.all, self.set(actions))
                        .after_many(modality.all, self.set(passed)),
                    Meaning::Weak(actions, empty) => self.weak(modality.all, actions, empty, part),
                    Meaning::Regular(paths) => {
                        let all = modality.all != negated;
                        return self.regular(paths, all, part, *span, negated);
                    }
                },
                Syntax::Ctl(all, temporal) => ctl(all, temporal),
                Syntax::Fix(sign, ref variable, body) => {
                    self.scope.entry(variable).or_default().push(NodeId::new(self.formula.nodes.len()));
                    let node =
                        self.build(&Plan::Fix(sign, Box::new(Plan::Part(body))), *span, negated, None, &mut Vec::new());
                    self.scope.entry(variable).or_default().pop();
                    return node;
                }
            };
            let mut operands = Vec::new();
            let node = self.build(&plan, *span, negated, None, &mut operands)?;
            if let Syntax::Ctl(all, temporal) = *syntax
                && !matches!(
                    (all, temporal),
                    (_, Temporal::Next(_)) | (true, Temporal::Always(_)) | (false, Temporal::Eventually(_))
                )
            {
                self.formula.paths.insert(node, operands);
            }
            Ok(node)
        })
    }

    fn name(&mut self, name: &str, span: Span, negated: bool) -> Translated {
        if let Some(&fixpoint) = self.scope.get(name).and_then(|fixpoints| fixpoints.last()) {
            self.oldest_used = self.oldest_used.min(fixpoint.index());
            let binder = &self.formula.nodes[fixpoint.index()];
            if binder.negated != negated {
                return Err(Located::new(FormulaError::NotMonotone(name.to_owned()), span));
            }
            return Ok(fixpoint);
        }
        let Some(&Property { root, .. }) = self.properties.named.get(name) else {
            if name == "T" || name == "F" {
                return self.build(&Plan::Constant(name == "T"), span, negated, None, &mut Vec::new());
            }
            let mut known: Vec<&str> =
                self.scope.iter().filter(|(_, bound)| !bound.is_empty()).map(|(&name, _)| name).collect();
            known.sort_unstable();
            let nearest = nearest(name, known.into_iter().chain(self.properties.named.keys().map(String::as_str)));
            return Err(Located::new(
                FormulaError::Free { name: name.to_owned(), nearest: nearest.map(str::to_owned) },
                span,
            ));
        };
        // A variable in scope could capture a name that stood for a property when this one was last translated.
        let shadowed =
            self.scope.iter().any(|(name, bound)| !bound.is_empty() && self.properties.named.contains_key(*name));
        if let Some(&known) = self.closed.get(&(root, negated)).filter(|_| !shadowed) {
            return Ok(known);
        }
        if !self.using.insert(root) {
            return Err(Located::new(FormulaError::Circular(name.to_owned()), span));
        }
        let (first, outer) = (self.formula.nodes.len(), std::mem::replace(&mut self.oldest_used, usize::MAX));
        let own = Resolver::new(self.properties, root, self.vocabulary, self.naming);
        let resolver = std::mem::replace(&mut self.resolver, own);
        let node = self.part(root, negated)?;
        self.resolver = resolver;
        self.using.remove(&root);
        if self.oldest_used >= first {
            self.closed.insert((root, negated), node);
        }
        self.oldest_used = self.oldest_used.min(outer);
        Ok(node)
    }

    fn set(&mut self, set: ActionSet) -> usize {
        self.formula.number_of(Edges::Steps(set))
    }

    fn weak(&mut self, all: bool, actions: ActionSet, empty: bool, part: SyntaxId) -> Plan {
        let settled = Plan::Part(part).after_many(all, TAU);
        let silent = actions.atoms().iter().all(|&atom| *atom == ActionSet::Tau)
            && !actions.contains(&Action::pure("", Kind::Input));
        let step = settled.clone().after(all, self.set(actions)).after_many(all, TAU);
        match (empty, silent) {
            (false, _) => step,
            (true, true) => settled,
            (true, false) => step.join(all, settled),
        }
    }

    fn regular(&mut self, paths: Paths, all: bool, part: SyntaxId, span: Span, negated: bool) -> Translated {
        let entry = self.formula.next_node();
        let exits = Construction { formula: &mut self.formula, all, span, negated }.add(paths);
        let then = self.part(part, negated)?;
        self.formula.connect(exits, then);
        Ok(entry)
    }

    /// Makes the nodes of a plan, outermost first, and adds those of its written parts to `operands`.
    fn build(
        &mut self,
        plan: &Plan,
        span: Span,
        negated: bool,
        again: Option<NodeId>,
        operands: &mut Vec<NodeId>,
    ) -> Translated {
        let node = NodeId::new(self.formula.nodes.len());
        match *plan {
            Plan::Made(node) => return Ok(node),
            Plan::Again => return Ok(again.expect("a plan binds its variable")),
            Plan::Part(part) | Plan::Negated(part) => {
                let operand = self.part(part, negated != matches!(plan, Plan::Negated(_)))?;
                operands.push(operand);
                return Ok(operand);
            }
            _ => self.formula.nodes.push(Node { op: Op::Constant(false), span, negated }),
        }
        let mut build = |plan: &Plan, again: Option<NodeId>| self.build(plan, span, negated, again, operands);
        let op = match plan {
            Plan::Constant(truth) => Op::Constant(*truth != negated),
            Plan::Junction(all, left, right) => {
                Op::Junction(*all != negated, build(left, again)?, build(right, again)?)
            }
            Plan::Modal(all, set, part) => Op::Modal(*all != negated, *set, build(part, again)?),
            Plan::Fix(sign, body) => Op::Fix(
                if (*sign == Sign::Least) != negated { Sign::Least } else { Sign::Greatest },
                build(body, Some(node))?,
            ),
            Plan::Again | Plan::Made(_) | Plan::Part(_) | Plan::Negated(_) => unreachable!("these make no node"),
        };
        self.formula.nodes[node.index()].op = op;
        Ok(node)
    }
}

fn ctl(all: bool, temporal: Temporal) -> Plan {
    // The next state on all paths, or on one. A path that must go on cannot end here; one that need not, may.
    let next = |sign: Sign| match (all, sign) {
        (true, Sign::Least) => Plan::Again.after(true, ALL).join(true, Plan::Constant(true).after(false, ALL)),
        (false, Sign::Greatest) => Plan::Again.after(false, ALL).join(false, Plan::Constant(false).after(true, ALL)),
        _ => Plan::Again.after(all, ALL),
    };
    let until = |sign: Sign, left, right| {
        Plan::Fix(sign, Box::new(Plan::Part(right).join(false, Plan::Part(left).join(true, next(sign)))))
    };
    match temporal {
        Temporal::Next(part) => Plan::Part(part).after(all, ALL),
        Temporal::Always(part) => {
            Plan::Fix(Sign::Greatest, Box::new(Plan::Part(part).join(true, next(Sign::Greatest))))
        }
        Temporal::Eventually(part) => Plan::Fix(Sign::Least, Box::new(Plan::Part(part).join(false, next(Sign::Least)))),
        Temporal::Until(left, right) => until(Sign::Least, left, right),
        Temporal::Unless(left, right) => until(Sign::Greatest, left, right),
    }
}

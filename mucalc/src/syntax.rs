//! Formulae as they were written.

use ccs_syntax::{Located, Span, index_type};
use indexmap::IndexMap;

use crate::regular::{Content, List};
use crate::{Flavour, NameNote, Quantifier, Sign};

index_type! {
    pub(crate) SyntaxId
}

/// How far a modality looks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Reach {
    /// `<K>`
    Step,
    /// `<<K>>`. The internal action in K stands for one or more steps, or in some tools for zero or more.
    Weak { tau_may_be_no_step: bool },
    /// `<K>_{R}`, where R is the union of these.
    Selective(Vec<Content>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Modality {
    /// Box or diamond.
    pub(crate) quantifier: Quantifier,
    /// K is the union of these. Only a pattern has more than one.
    pub(crate) actions: Vec<Content>,
    pub(crate) reach: Reach,
    /// That of the text that it is in.
    pub(crate) flavour: Flavour,
}

/// What a CTL operator asks of a path.
#[derive(Clone, Copy, Debug)]
pub(crate) enum PathOperator {
    Next(SyntaxId),
    Always(SyntaxId),
    Eventually(SyntaxId),
    Until(SyntaxId, SyntaxId),
    Unless(SyntaxId, SyntaxId),
}

/// An argument of an Edinburgh property.
#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Actions(List),
    Formula(SyntaxId),
}

#[derive(Clone, Debug)]
pub(crate) enum Syntax {
    Constant(bool),
    /// A condition on the state, and where it is between its braces.
    Condition(Span),
    /// A variable or a property.
    Name(String),
    /// An Edinburgh property with arguments. None is left once reading is done.
    Apply(String, Vec<Argument>),
    Not(SyntaxId),
    And(SyntaxId, SyntaxId),
    Or(SyntaxId, SyntaxId),
    Implies(SyntaxId, SyntaxId),
    Fix(Sign, String, SyntaxId),
    Modal(Box<Modality>, SyntaxId),
    /// A CTL operator.
    Ctl(Quantifier, PathOperator),
}

impl Syntax {
    pub(crate) fn parts_mut(&mut self) -> Vec<&mut SyntaxId> {
        match self {
            Syntax::Constant(_) | Syntax::Condition(_) | Syntax::Name(_) | Syntax::Apply(..) => Vec::new(),
            Syntax::Not(part) | Syntax::Fix(_, _, part) | Syntax::Modal(_, part) => vec![part],
            Syntax::Ctl(_, PathOperator::Next(part) | PathOperator::Always(part) | PathOperator::Eventually(part)) => {
                vec![part]
            }
            Syntax::And(left, right) | Syntax::Or(left, right) | Syntax::Implies(left, right) => vec![left, right],
            Syntax::Ctl(_, PathOperator::Until(left, right) | PathOperator::Unless(left, right)) => vec![left, right],
        }
    }

    pub(crate) fn parts(&self) -> Vec<SyntaxId> {
        if let Syntax::Modal(_, part) = self {
            return vec![*part];
        }
        self.clone().parts_mut().into_iter().map(|part| *part).collect()
    }
}

/// One formula among the [`Properties`].
#[derive(Clone, Debug)]
pub struct Property {
    /// Its name, if it was given one.
    pub name: Option<String>,
    /// Where the formula is written.
    pub span: Span,
    pub(crate) root: SyntaxId,
}

/// Formulae that have been read. Any of them may use the named ones.
#[derive(Clone, Debug, Default)]
pub struct Properties {
    pub(crate) nodes: Vec<(Syntax, Span)>,
    pub(crate) named: IndexMap<String, Property>,
    /// What the user should know about the texts.
    pub notes: Vec<Located<NameNote>>,
}

impl Properties {
    pub(crate) fn add(&mut self, syntax: Syntax, start: usize, end: usize) -> SyntaxId {
        self.nodes.push((syntax, Span::new(start, end)));
        SyntaxId::new(self.nodes.len() - 1)
    }

    pub(crate) fn syntax(&self, node: SyntaxId) -> &Syntax {
        let (syntax, _) = &self.nodes[node.index()];
        syntax
    }

    pub(crate) fn property(&self, name: Option<&str>, root: SyntaxId) -> Property {
        let (_, span) = self.nodes[root.index()];
        Property { name: name.map(str::to_owned), span, root }
    }

    pub(crate) fn define(&mut self, name: &str, span: Span, root: SyntaxId) {
        if let Some(earlier) = self.named.insert(name.to_owned(), self.property(Some(name), root)) {
            self.notes
                .push(Located::new(NameNote::Redefined(name.to_owned()), span).with(earlier.span, "also defined here"));
        }
    }

    /// The named properties, in order.
    pub fn named(&self) -> impl Iterator<Item = &Property> {
        self.named.values()
    }

    /// The nodes of one formula, each once, without those of the properties that it names.
    pub(crate) fn within(&self, root: SyntaxId) -> Vec<SyntaxId> {
        let mut found = ccs_syntax::Interner::from_iter([root]);
        let mut next = 0;
        while let Some(&node) = found.get_index(next) {
            found.extend(self.syntax(node).parts());
            next += 1;
        }
        found.into_iter().collect()
    }

    /// Every node that some formulae come to, through the names of properties too, each once.
    pub(crate) fn reach(&self, roots: impl IntoIterator<Item = SyntaxId>) -> Vec<SyntaxId> {
        let mut seen = rustc_hash::FxHashSet::default();
        let mut found = Vec::new();
        let mut pending: Vec<SyntaxId> = roots.into_iter().collect();
        while let Some(node) = pending.pop() {
            if seen.insert(node) {
                found.push(node);
                match self.syntax(node) {
                    Syntax::Name(name) => pending.extend(self.named.get(name).map(|property| property.root)),
                    other => pending.extend(other.parts()),
                }
            }
        }
        found
    }

    /// Whether another property refers to this one. It may then have variables that are bound where it is used.
    pub fn is_used(&self, property: &Property) -> bool {
        let others = self.named().filter(|other| other.name != property.name).map(|other| other.root);
        self.reach(others).contains(&property.root)
    }
}

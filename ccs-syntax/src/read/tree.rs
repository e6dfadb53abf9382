//! A specification as it was written, in any dialect, before names are resolved.

use super::{ReadError, ReadWarning};
use crate::{ExprId, Fold, Kind, Located, MAX_NESTING, Name, Span, Terms, index_type, straighten, unbar};

index_type! {
    pub(crate) NodeId
}

pub(crate) type Parsed<T> = Result<T, Located<ReadError>>;

/// A name at its place.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    pub(crate) name: Name,
    pub(crate) span: Span,
}

/// An action without values.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Label {
    pub(crate) word: Word,
    pub(crate) kind: Kind,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RangeText {
    Named(Word),
    Bounds(ExprId, ExprId),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DataText {
    None,
    Value(ExprId),
    /// A variable, its range, and a condition on it.
    Bind(Word, Option<RangeText>, Option<ExprId>),
}

#[derive(Clone, Debug)]
pub(crate) enum FilterText {
    /// `\{a, b}`
    Block(Vec<Label>),
    /// `\{*, a, b}`
    Allow(Vec<Label>),
    /// `[new/old]`, as pairs in that order.
    Rename(Vec<(Label, Label)>),
    /// `\S`
    Set(Word),
    /// `[R]`
    Relabelling(Word),
}

#[derive(Clone, Debug)]
pub(crate) enum Argument {
    Value(ExprId),
    Action(Label),
    Filter(FilterText),
    /// A process; a bare name may also turn out to be a set or a relabelling.
    Process(NodeId),
}

/// The rows of an `Aut`: a state's number, and its actions with their targets.
pub(crate) type Rows = Vec<(Word, Vec<(Label, Vec<Word>)>)>;

#[derive(Clone, Debug)]
pub(crate) enum Node {
    Nil,
    Call(Word, Vec<Argument>),
    Prefix { label: Label, index: Option<ExprId>, data: DataText, next: NodeId },
    Sum(Vec<NodeId>),
    Par(Vec<NodeId>),
    Filter(NodeId, FilterText),
    Where(NodeId, Vec<Process>),
    Sequence(NodeId, NodeId),
    When(ExprId, NodeId),
    If(ExprId, NodeId, NodeId),
    Each(Fold, Word, RangeText, NodeId),
    Family(Word, NodeId),
}

impl Node {
    pub(crate) fn parts(&self) -> Vec<NodeId> {
        match self {
            Node::Nil => Vec::new(),
            Node::Call(_, arguments) => arguments
                .iter()
                .filter_map(|given| if let Argument::Process(part) = given { Some(*part) } else { None })
                .collect(),
            Node::Sum(parts) | Node::Par(parts) => parts.clone(),
            Node::Where(part, locals) => locals.iter().map(|local| local.body).chain([*part]).collect(),
            Node::Sequence(first, second) | Node::If(_, first, second) => vec![*first, *second],
            Node::Prefix { next: part, .. }
            | Node::Filter(part, _)
            | Node::When(_, part)
            | Node::Each(.., part)
            | Node::Family(_, part) => vec![*part],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Process {
    pub(crate) name: Word,
    pub(crate) parameters: Vec<(Word, Option<RangeText>)>,
    pub(crate) body: NodeId,
}

/// What a parser fills. Its expressions hold every name as a variable, and a span on every node.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    pub(crate) terms: Terms,
    /// Each node, with how deep operators nest in it.
    nodes: Vec<(Node, u32)>,
    pub(crate) processes: Vec<Process>,
    pub(crate) sets: Vec<(Word, FilterText)>,
    pub(crate) relabellings: Vec<(Word, FilterText)>,
    pub(crate) ranges: Vec<(Word, RangeText)>,
    pub(crate) constants: Vec<(Word, ExprId)>,
    /// pseuCo's closing term.
    pub(crate) main: Option<(NodeId, Span)>,
    /// The text of each Edinburgh `prop`, for the reader of formulae.
    pub(crate) properties: Vec<Span>,
    /// The Edinburgh commands that were passed over.
    pub(crate) skipped: Vec<String>,
    pub(crate) warnings: Vec<Located<ReadWarning>>,
}

impl Tree {
    pub(crate) fn word(&mut self, text: &str, span: Span) -> Word {
        Word { name: self.terms.name(&straighten(text)), span }
    }

    /// The name of a channel. Whoever reads the action sees to the direction that an overline gives it.
    pub(crate) fn channel(&mut self, text: &str, span: Span) -> Word {
        self.word(unbar(text).as_deref().unwrap_or(text), span)
    }

    pub(crate) fn tau(span: Span) -> Label {
        Label { word: Word { name: Name::EMPTY, span }, kind: Kind::Tau }
    }

    pub(crate) fn node(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()].0
    }

    pub(crate) fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.nodes.iter().map(|(node, _)| node)
    }

    /// Adds a node that starts at `start`.
    pub(crate) fn add(&mut self, node: Node, start: usize) -> Parsed<NodeId> {
        if let Node::Sum(parts) | Node::Par(parts) = &node
            && let [only] = parts[..]
        {
            return Ok(only);
        }
        let depth = match node {
            Node::Sequence(first, second) | Node::If(_, first, second) => {
                self.depth_over(&node, first).max(self.depth_over(&node, second) - 1)
            }
            _ => node.parts().into_iter().map(|part| self.depth_over(&node, part)).max().unwrap_or(0),
        };
        if depth > MAX_NESTING {
            return Err(Located::new(ReadError::TooDeep, Span::new(start, start + 1)));
        }
        self.nodes.push((node, depth));
        Ok(NodeId::new(self.nodes.len() - 1))
    }

    /// How deep operators nest in a node by way of one of its parts. Chains of prefixes and of choices add nothing.
    fn depth_over(&self, node: &Node, part: NodeId) -> u32 {
        match (node, &self.nodes[part.index()]) {
            (Node::Prefix { .. }, (_, depth)) | (Node::Sum(_), (Node::Sum(_), depth)) => *depth,
            (_, (_, depth)) => depth + 1,
        }
    }

    pub(crate) fn prefix(&mut self, label: Label, next: NodeId) -> Parsed<NodeId> {
        self.add(Node::Prefix { label, index: None, data: DataText::None, next }, label.word.span.start)
    }

    /// Gives a prefix another continuation.
    pub(crate) fn continue_with(&mut self, prefix: NodeId, continuation: NodeId) {
        if let Node::Prefix { next, .. } = &mut self.nodes[prefix.index()].0 {
            *next = continuation;
        }
    }

    pub(crate) fn divergent(&mut self, span: Span) -> Parsed<NodeId> {
        self.warn_once(ReadWarning::Divergent, span);
        self.add(Node::Nil, span.start)
    }

    pub(crate) fn warn_once(&mut self, warning: ReadWarning, span: Span) {
        if self.warnings.iter().all(|earlier| earlier.what != warning) {
            self.warnings.push(Located::new(warning, span));
        }
    }

    /// The name of the local definition that stands for a state of an `Aut`.
    pub(crate) fn state(&mut self, digits: &str, span: Span) -> Word {
        let number = digits.trim_start_matches('0');
        self.word(&format!("Aut{}", if number.is_empty() { "0" } else { number }), span)
    }

    /// An `Aut`, as local definitions: one for each state that it mentions.
    pub(crate) fn automaton(&mut self, start: Word, rows: Rows) -> Parsed<NodeId> {
        let at = start.span.start;
        let mut states = indexmap::IndexMap::from([(start.name, (start, Vec::new()))]);
        for (state, moves) in rows {
            for (label, target) in moves.iter().flat_map(|(label, targets)| targets.iter().map(|&to| (*label, to))) {
                let call = self.add(Node::Call(target, Vec::new()), at)?;
                let branch = self.prefix(label, call)?;
                states.entry(state.name).or_insert((state, Vec::new())).1.push(branch);
                states.entry(target.name).or_insert((target, Vec::new()));
            }
        }
        let mut locals = Vec::new();
        for (name, branches) in states.into_values() {
            locals.push(Process { name, parameters: Vec::new(), body: self.add(Node::Sum(branches), at)? });
        }
        let entry = self.add(Node::Call(start, Vec::new()), at)?;
        self.add(Node::Where(entry, locals), at)
    }
}

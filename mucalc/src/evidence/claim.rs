//! The tree of reasons at a position where one path no longer covers what the loser could do.

use ccs_syntax::Span;
use lts::{Edge, Label};

use super::search::{Position, Tree};
use super::{Branch, Claim, Explainer};
use crate::formula::Polarity;
use crate::{NodeId, Op};

/// How many branches of a claim are shown.
const BRANCHES: usize = 3;
/// How many positions are searched for the branches of one claim.
const SWEPT: usize = 10_000;

/// The ways in which the loser can go on from a claim.
struct Ways {
    tree: Tree,
    /// The first few positions in the tree that do not belong to the claim, and need a reason of their own.
    exits: Vec<usize>,
    /// Whether the loser chooses among steps of the system.
    over_steps: bool,
}

impl Explainer<'_> {
    /// What is true at a position, with `depth` levels of reasons. `None` for a constant, which needs no words.
    pub(super) fn claim(&self, position: Position, depth: usize) -> Option<Claim> {
        if self.is_constant(position.node) {
            return None;
        }
        let own = &self.game.formula.nodes[position.node.index()];
        let ways = self.ways(position);
        let mut claim = Claim {
            span: own.span,
            holds: self.winner.truth() == (own.polarity == Polarity::Positive),
            on_every_way: ways.over_steps,
            branches: Vec::new(),
            more: false,
        };
        if depth > 0 {
            claim.more = ways.exits.len() > BRANCHES || ways.tree.size() > SWEPT;
            for &exit in ways.exits.iter().take(BRANCHES) {
                let branch = self.branch(own.span, ways.tree.edges_to(exit), ways.tree.position(exit), depth - 1);
                if branch.claim.is_some() || !branch.steps.is_empty() {
                    claim.branches.push(branch);
                }
            }
        }
        Some(claim)
    }

    fn ways(&self, claimed: Position) -> Ways {
        let mut exits = Vec::new();
        let mut over_steps = false;
        let tree = Tree::search(claimed, |number, position| {
            let belongs = self.belongs_to(claimed.node, position.node);
            if belongs {
                over_steps |= matches!(self.op(position.node), Op::Modal(..));
            } else if !self.is_constant(position.node) {
                exits.push(number);
            }
            if exits.len() > BRANCHES || number >= SWEPT {
                return None;
            }
            Some(if belongs { self.moves(position) } else { Vec::new() })
        });
        Ways { tree, exits, over_steps }
    }

    /// The loser's moves within the written operator, or within its recursion, all belong to one claim.
    fn belongs_to(&self, claimed: NodeId, node: NodeId) -> bool {
        (self.span(node) == self.span(claimed) || self.game.in_same_block(node, claimed)) && self.passes_winner_by(node)
    }

    fn span(&self, node: NodeId) -> Span {
        self.game.formula.nodes[node.index()].span
    }

    /// The reason at an exit, to which some edges lead, from the claim about the operator written at `claimed`.
    fn branch(&self, claimed: Span, mut edges: Vec<Edge>, exit: Position, depth: usize) -> Branch {
        let mut end = Some(exit);
        let mut endless = false;
        // A claim here would quote the same text again, so the winner plays on.
        if self.span(exit.node) == claimed {
            let play = self.play(exit);
            end = play.end.filter(|&last| last != exit);
            endless = play.path.loop_from.is_some();
            edges.extend(play.path.edges);
        }
        let steps: Vec<Label> = edges.iter().map(|edge| edge.label).collect();
        Branch { steps, endless, claim: end.and_then(|end| self.claim(end, depth)) }
    }
}

//! Why a verdict is what it is.
//!
//! The winner of the game has a strategy. As long as the loser has no real choice, a play is a single path, and a
//! breadth-first search through the won positions finds a shortest one: to a constant, round a loop that the winner
//! wins, or to a position where the loser could go several ways. From there on the evidence is a small tree.
//!
//! `play` finds the single path, `claim` the tree, and `search` serves both.

mod claim;
mod play;
mod search;

use ccs_syntax::Span;
use lts::{Label, Path};
use search::{Move, Position};

use crate::solve::{Game, Player, Region};
use crate::{NodeId, Op};

/// How many levels of a tree are shown. A formula that holds gets one level.
const DEPTH: usize = 3;

/// The reason for a verdict.
#[derive(Clone, Debug, Default)]
pub struct Evidence {
    /// A run from the initial state. It is empty if the claim is about that state.
    pub path: Path,
    /// What is true at its end, unless the run says it all.
    pub claim: Option<Claim>,
}

/// That a part of the formula holds, or fails, in some state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claim {
    /// The part.
    pub span: Span,
    /// Whether it holds.
    pub holds: bool,
    /// Whether that is so on every way on from the state, rather than on the ways listed.
    pub on_every_way: bool,
    /// The first few reasons.
    pub branches: Vec<Branch>,
    /// Whether there are more.
    pub more: bool,
}

/// One reason for a claim.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    /// The steps to the state that it is about.
    pub steps: Vec<Label>,
    /// Whether they end in a loop.
    pub endless: bool,
    /// What is true there, unless the steps say it all.
    pub claim: Option<Claim>,
}

pub(crate) struct Explainer<'a> {
    game: &'a Game<'a>,
    truth: &'a Region,
    winner: Player,
    /// Whether each operator has a fixpoint in it.
    recursive: Vec<bool>,
}

impl<'a> Explainer<'a> {
    /// `truth` is the solution of the game, in which the winner has the root in the initial state.
    pub(crate) fn new(game: &'a Game, truth: &'a Region, winner: Player) -> Self {
        debug_assert_eq!(truth[game.formula.root().index()][0], winner.truth());
        let mut recursive = vec![false; game.formula.nodes.len()];
        for members in game.blocks.groups() {
            for &node in members {
                let mut parts = game.formula.op(NodeId::new(node as usize)).parts();
                recursive[node as usize] = members.len() > 1 || parts.any(|part| recursive[part.index()]);
            }
        }
        Explainer { game, truth, winner, recursive }
    }

    pub(crate) fn evidence(&self) -> Evidence {
        let play = self.play(Position { node: self.game.formula.root(), state: 0 });
        let depth = if self.winner == Player::Verifier { 1 } else { DEPTH };
        Evidence { path: play.path, claim: play.end.and_then(|end| self.claim(end, depth)) }
    }

    fn op(&self, node: NodeId) -> Op {
        self.game.formula.op(node)
    }

    fn is_constant(&self, node: NodeId) -> bool {
        matches!(self.op(node), Op::Constant(_))
    }

    fn loser_chooses(&self, node: NodeId) -> bool {
        Player::choosing_at(self.op(node)) == Some(self.winner.opponent())
    }

    /// Whether the play goes on from an operator without a say for the winner.
    fn passes_winner_by(&self, node: NodeId) -> bool {
        self.loser_chooses(node) || matches!(self.op(node), Op::Fix(..))
    }

    /// The moves to positions that the winner wins.
    fn moves(&self, Position { node, state }: Position) -> Vec<Move> {
        let mut moves = Vec::new();
        match self.op(node) {
            Op::Modal(_, set, part) => {
                for edge in self.game.steps(set, state as usize) {
                    moves.push(Move { to: Position { node: part, state: edge.target }, label: Some(edge.label) });
                }
            }
            op => moves.extend(op.parts().map(|part| Move { to: Position { node: part, state }, label: None })),
        }
        moves.retain(|next| self.truth[next.to.node.index()][next.to.state as usize] == self.winner.truth());
        moves
    }
}

#[cfg(test)]
mod tests {
    use ccs_syntax::Text;

    use crate::testing::{check, graph, word};

    #[test]
    fn a_counterexample_is_a_shortest_run() {
        let graph = graph("0a1 1a2 2c4 0b3 3c4");
        let evidence = check("AG [c]ff", &graph).evidence.unwrap();
        assert_eq!(word(&graph, &evidence.path), "bc");
        assert_eq!(evidence.claim, None);
    }

    #[test]
    fn a_loop_is_one_that_the_winner_wins() {
        // The loop of `b` is nearer, but only passes the least fixpoint.
        let graph = graph("0b0 0b1 1a2 2b1");
        let evidence = check(r"max X = min Y = <a>X \/ <b>Y", &graph).evidence.unwrap();
        assert_eq!(word(&graph, &evidence.path), "ba(ba)");
    }

    #[test]
    fn where_the_loser_has_a_choice_each_way_gets_a_branch() {
        let text = "<a><c>tt";
        let claim = check(text, &graph("0a1 0a2 1b0")).evidence.unwrap().claim.unwrap();
        assert!(!claim.holds && claim.on_every_way && !claim.more);
        assert_eq!(claim.branches.len(), 2);
        for branch in claim.branches {
            assert_eq!(branch.steps.len(), 1);
            assert_eq!(Text::new(text).slice(branch.claim.unwrap().span), "<c>tt");
        }
    }

    #[test]
    fn a_formula_that_only_forbids_needs_no_evidence_to_hold() {
        let checked = check("AG [c]ff", &graph("0a0"));
        assert!(checked.holds && checked.evidence.is_none());
    }
}

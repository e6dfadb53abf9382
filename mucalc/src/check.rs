//! Checks a formula while its system is explored.
//!
//! Each time the graph has grown by a constant factor, the part found so far is solved twice: once as if every
//! modality held in the states not yet expanded, and once as if none did. Where the two agree, the rest of the
//! system cannot matter. So a fault near the start is found at once, and the whole costs a constant factor more
//! than solving the last graph.

use lts::{Budget, Explorer, Graph, Halt, Limit, Pause, System};

use crate::evidence::Explainer;
use crate::scan::Scan;
use crate::solve::{Game, Player};
use crate::{Evidence, Formula, Ltl, Op, Quantifier, Sign};

/// A verdict with its reason.
#[derive(Clone, Debug)]
pub struct Checked {
    /// Whether the formula holds in the initial state.
    pub holds: bool,
    /// Why. A formula that only forbids things has none when it holds.
    pub evidence: Option<Evidence>,
}

/// A check under way.
#[derive(Clone, Debug)]
pub struct Checker<'a> {
    judge: Judge<'a>,
    /// The size of the graph when it was last solved.
    solved_at: usize,
    /// For a formula that allows it, what stands in for solving until it finds a violation.
    scan: Option<Scan>,
}

#[derive(Clone, Copy, Debug)]
enum Judge<'a> {
    Formula(&'a Formula),
    Fair(&'a Formula),
    Linear(&'a Ltl),
}

impl<'a> Checker<'a> {
    /// A check that has not begun.
    pub fn new(formula: &'a Formula) -> Self {
        Checker { judge: Judge::Formula(formula), solved_at: 0, scan: Scan::new(formula) }
    }

    /// One whose CTL operators range over fair paths. The labels must have movers.
    pub fn fair(formula: &'a Formula) -> Self {
        Checker { judge: Judge::Fair(formula), solved_at: 0, scan: None }
    }

    /// One of LTL. If the labels have movers, only fair runs count.
    pub fn linear(ltl: &'a Ltl) -> Self {
        Checker { judge: Judge::Linear(ltl), solved_at: 0, scan: None }
    }

    /// The verdict on a graph, if its expanded states settle it.
    pub fn on(&self, graph: &Graph, budget: &Budget) -> Result<Option<Checked>, Limit> {
        match self.judge {
            Judge::Formula(formula) => formula.check(graph, budget),
            Judge::Fair(_) if graph.expanded() < graph.states() => Ok(None),
            Judge::Fair(formula) => formula.check_fairly(graph, budget).map(Some),
            Judge::Linear(ltl) => ltl.check(graph, budget),
        }
    }

    /// Whether a verdict says only that there is no run of some kind.
    pub fn rules_runs_out(&self, holds: bool) -> bool {
        match self.judge {
            Judge::Formula(formula) => formula.about_runs().is_some_and(|runs| runs.unit() == holds),
            Judge::Fair(_) => false,
            Judge::Linear(_) => holds,
        }
    }

    fn so_far(&mut self, graph: &Graph, budget: &Budget) -> Result<Option<Checked>, Limit> {
        if let (Some(scan), Judge::Formula(formula)) = (&mut self.scan, self.judge)
            && !scan.advance(formula, graph, budget)?
        {
            return Ok(scan.is_settled(graph).then_some(Checked { holds: true, evidence: None }));
        }
        self.on(graph, budget)
    }

    /// Explores until the verdict is known, or up to a pause.
    pub fn run<S: System>(
        &mut self,
        explorer: &mut Explorer<S>,
        pause: Pause,
        budget: &Budget,
    ) -> Result<Option<Checked>, Halt> {
        loop {
            let due = (self.solved_at * 4).max(16);
            let explored = explorer.run(Pause { states: due.min(pause.states), ..pause }, budget);
            // What was found before the limit may still settle the question.
            let last_chance = matches!(explored, Err(Halt::Limit(Limit::States(_)))) && explorer.states() > 0;
            if last_chance || explored.is_ok() && (explorer.is_finished() || explorer.states() >= due) {
                self.solved_at = explorer.states();
                if let Some(checked) = self.so_far(explorer.graph(), budget)? {
                    return Ok(Some(checked));
                }
            }
            explored?;
            if explorer.has_reached(pause) {
                return Ok(None);
            }
        }
    }
}

impl Formula {
    /// The verdict on a graph, if its expanded states settle it.
    pub fn check(&self, graph: &Graph, budget: &Budget) -> Result<Option<Checked>, Limit> {
        let game = Game::new(self, graph);
        let root = self.root().index();
        let mut truth = game.solve(Player::Verifier, budget)?;
        let holds = truth[root][0];
        if holds && graph.expanded() < graph.states() {
            // An invariant is hardly ever proved by a part of a large graph.
            if graph.states() > 1 << 16 && matches!(self.op(self.root()), Op::Fix(Sign::Greatest, _)) {
                return Ok(None);
            }
            truth = game.solve(Player::Refuter, budget)?;
            if !truth[root][0] {
                return Ok(None);
            }
        }
        let asks_for_step = self.about_runs() != Some(Quantifier::Forall)
            && self.ops().any(|op| matches!(op, Op::Modal(Quantifier::Exists, set, _) if !self.sets()[set].is_probe()));
        let winner = if holds { Player::Verifier } else { Player::Refuter };
        let evidence = (!holds || asks_for_step).then(|| Explainer::new(&game, &truth, winner).evidence());
        Ok(Some(Checked { holds, evidence }))
    }
}

//! A forward check of a formula that only forbids finite runs, which keeps up with the exploration.
//!
//! Such a formula is made of `and`, boxes and greatest fixpoints, so each state simply owes some of its boxes. Each
//! edge is looked at once for each time that its source comes to owe more, which is mostly once.

use lts::{Budget, Graph, Labels, Limit};

use crate::{Formula, NodeId, Op, Quantifier};

/// Boxes, as bits. The lowest stands for `ff`.
type Debts = u16;
const VIOLATED: Debts = 1;

/// The bit of the box at a position among those of the formula.
fn debt(position: usize) -> Debts {
    2 << position
}

/// A box: each step in its set passes some debts on.
#[derive(Clone, Debug)]
struct Rule {
    set: usize,
    after: Debts,
}

#[derive(Clone, Debug)]
pub(crate) struct Scan {
    /// One for each box.
    rules: Vec<Rule>,
    /// What each state owes.
    owed: Vec<Debts>,
    /// The states below this have passed their debts on.
    done: usize,
    violated: bool,
}

impl Scan {
    /// Nothing if the formula is of another kind, or has too many boxes.
    pub(crate) fn new(formula: &Formula) -> Option<Scan> {
        let boxes: Vec<NodeId> = (0..formula.nodes.len())
            .map(NodeId::new)
            .filter(|&node| matches!(formula.op(node), Op::Modal(..)))
            .collect();
        if formula.about_traces() != Some(Quantifier::Forall) || boxes.len() >= Debts::BITS as usize {
            return None;
        }
        let mut rules = Vec::new();
        for op in formula.ops() {
            if let Op::Modal(_, set, next) = op {
                rules.push(Rule { set, after: debts_of(formula, &boxes, next) });
            }
        }
        let first = debts_of(formula, &boxes, formula.root());
        Some(Scan { rules, owed: vec![first], done: 0, violated: first & VIOLATED != 0 })
    }

    /// What a state with some debts passes on, for each label.
    fn passed_on(&self, debts: Debts, formula: &Formula, labels: &Labels) -> Box<[Debts]> {
        let mut passed = vec![0; labels.count()];
        for (_, rule) in self.rules.iter().enumerate().filter(|&(position, _)| debts & debt(position) != 0) {
            for label in labels.all().filter(|&label| formula.sets()[rule.set].contains(labels, label)) {
                passed[label.index()] |= rule.after;
            }
        }
        passed.into()
    }

    /// Whether no state that is still to be expanded owes anything.
    pub(crate) fn is_settled(&self, graph: &Graph) -> bool {
        self.owed[graph.expanded()..].iter().all(|&debts| debts == 0)
    }

    /// Takes in the states that have been expanded since the last call, and says whether a forbidden run has turned
    /// up.
    pub(crate) fn advance(&mut self, formula: &Formula, graph: &Graph, budget: &Budget) -> Result<bool, Limit> {
        // For some debts, what each label passes on.
        let mut tables: Vec<Option<Box<[Debts]>>> = vec![None; 2 << self.rules.len()];
        // States that have passed their debts on, and have since come to owe more.
        let mut again = Vec::new();
        let mut all = 0;
        let mut looked = 0usize;
        self.owed.resize(graph.states().max(1), 0);
        while !self.violated && (self.done < graph.expanded() || !again.is_empty()) {
            let state = again.pop().unwrap_or(self.done);
            if state == self.done {
                self.done += 1;
            }
            let debts = self.owed[state];
            let passed =
                tables[usize::from(debts)].get_or_insert_with(|| self.passed_on(debts, formula, &graph.labels));
            for edge in graph.edges(state) {
                let more = passed[edge.label.index()];
                let target = edge.target as usize;
                if target < self.done && more & !self.owed[target] != 0 {
                    again.push(target);
                }
                self.owed[target] |= more;
                all |= more;
            }
            self.violated = all & VIOLATED != 0;
            looked += 1;
            if looked.is_multiple_of(1 << 16) {
                budget.poll()?;
            }
        }
        Ok(self.violated)
    }
}

/// The boxes that an operator asks for in its own state.
fn debts_of(formula: &Formula, boxes: &[NodeId], node: NodeId) -> Debts {
    let mut debts = 0;
    let mut seen = rustc_hash::FxHashSet::default();
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        match (formula.op(node), boxes.iter().position(|&known| known == node)) {
            (_, Some(position)) => debts |= debt(position),
            (Op::Constant(false), _) => debts |= VIOLATED,
            (op, _) => pending.extend(op.parts().filter(|&part| seen.insert(part))),
        }
    }
    debts
}

#[cfg(test)]
mod tests {
    use lts::Budget;

    use super::Scan;
    use crate::testing::{formula, graph};

    #[test]
    fn a_debt_reaches_a_state_that_has_been_passed() {
        let formula = formula("AG [b][a][c]ff");
        for (edges, violated) in [("0a1 1c2 2b0", true), ("0a1 1c2 2b1", false)] {
            let mut scan = Scan::new(&formula).unwrap();
            assert_eq!(scan.advance(&formula, &graph(edges), &Budget::unlimited()).unwrap(), violated);
        }
    }

    #[test]
    fn a_formula_with_a_diamond_is_not_scanned() {
        assert!(Scan::new(&formula("AG <a>tt")).is_none());
    }
}

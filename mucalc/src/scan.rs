//! A forward check of a formula that only forbids finite runs, which keeps up with the exploration.
//!
//! Such a formula is made of `and`, boxes and greatest fixpoints, so each state simply owes some of its boxes. Each edge is
//! looked at once for each time that its source comes to owe more, which is mostly once.

use lts::{Budget, Graph, Limit};

use crate::{Formula, NodeId, Op};

/// Boxes, as bits. The lowest stands for `ff`.
type Debts = u16;
const VIOLATED: Debts = 1;

#[derive(Clone, Debug)]
pub(crate) struct Scan {
    /// For each box: its set, and what is owed after one of its steps.
    boxes: Vec<(usize, Debts)>,
    owed: Vec<Debts>,
    /// The states below this have passed their debts on.
    done: usize,
    violated: bool,
}

impl Scan {
    /// Nothing if the formula is of another kind, or has too many boxes.
    pub(crate) fn new(formula: &Formula) -> Option<Scan> {
        let is_box = |node: &NodeId| matches!(formula.op(*node), Op::Modal(..));
        let boxes: Vec<NodeId> = (0..formula.nodes.len()).map(NodeId::new).filter(is_box).collect();
        (formula.is_about_traces() == Some(true) && boxes.len() < Debts::BITS as usize).then_some(())?;
        let debts = |node: NodeId| {
            let (mut debts, mut seen, mut pending) = (0, rustc_hash::FxHashSet::default(), vec![node]);
            while let Some(node) = pending.pop() {
                match (formula.op(node), boxes.iter().position(|&known| known == node)) {
                    (_, Some(at)) => debts |= 2 << at,
                    (Op::Constant(truth), _) => debts |= Debts::from(!truth),
                    (op, _) => pending.extend(op.parts().filter(|&part| seen.insert(part))),
                }
            }
            debts
        };
        let step = |&node: &NodeId| {
            if let Op::Modal(_, set, next) = formula.op(node) { Some((set, debts(next))) } else { None }
        };
        let first = debts(formula.root());
        Some(Scan {
            boxes: boxes.iter().filter_map(step).collect(),
            owed: vec![first],
            done: 0,
            violated: first & VIOLATED != 0,
        })
    }

    /// Whether no state that is still to be expanded owes anything.
    pub(crate) fn is_settled(&self, graph: &Graph) -> bool {
        self.owed[graph.expanded()..].iter().all(|&debts| debts == 0)
    }

    /// Takes in the states that have been expanded since the last call, and says whether a forbidden run has turned up.
    pub(crate) fn advance(&mut self, formula: &Formula, graph: &Graph, budget: &Budget) -> Result<bool, Limit> {
        // For some debts, what each label passes on.
        let mut tables: Vec<Option<Box<[Debts]>>> = vec![None; 2 << self.boxes.len()];
        let table = |debts: Debts| {
            let owed = || self.boxes.iter().enumerate().filter(|(at, _)| debts & 2 << at != 0).map(|(_, step)| step);
            let passed = |label| {
                let taken = owed().filter(|(set, _)| formula.sets()[*set].contains(&graph.labels, label));
                taken.fold(0, |all, (_, next)| all | next)
            };
            graph.labels.all().map(passed).collect()
        };
        let (mut again, mut all, mut looked) = (Vec::new(), 0, 0usize);
        self.owed.resize(graph.states().max(1), 0);
        while !self.violated && (self.done < graph.expanded() || !again.is_empty()) {
            let state = again.pop().unwrap_or_else(|| (self.done += 1, self.done - 1).1);
            let passed = tables[usize::from(self.owed[state])].get_or_insert_with(|| table(self.owed[state]));
            for edge in graph.edges(state) {
                let (more, target) = (passed[edge.label.index()], edge.target as usize);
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

//! Adds to a slice what its instructions depend on, until nothing changes.

use ccs_syntax::{Function, strongly_connected};
use fixedbitset::FixedBitSet;

use super::{Accesses, Part, Slice};
use crate::ir::{Callee, Expr, Instruction, Node, Operator, Program, ReadMode, Target, Termination};

/// Sets a flag, and says whether that is news.
fn raise(flag: &mut bool) -> bool {
    !std::mem::replace(flag, true)
}

impl Slice {
    pub(super) fn closed(mut self, program: &Program) -> Slice {
        let count = program.functions.len();
        let order = strongly_connected(count, 0..count, |from| program.callees(from)).order;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &function in &order {
                changed |= self.grow(program, function as usize);
            }
        }
        self
    }

    /// One backward pass over a function. Returns whether anything has changed.
    fn grow(&mut self, program: &Program, function: usize) -> bool {
        let code = &program.functions[function].code;
        let mut changed = false;
        for at in (0..code.len()).rev() {
            changed |= self.visit(program, function, at);
        }
        changed || self.functions[function].keep_deciding_branches(code)
    }

    /// Brings one instruction up to date with those after it. Returns whether anything has changed.
    fn visit(&mut self, program: &Program, function: usize, at: Target) -> bool {
        let node = &program.functions[function].code[at];
        let instruction = &node.instruction;
        let part = &self.functions[function];
        let mut live = FixedBitSet::with_capacity(program.functions[function].locals.len());
        for next in instruction.next(at) {
            live.union_with(&part.live[next]);
        }
        let is_used = instruction.assigned().is_some_and(|local| live[local]);
        if let Some(local) = instruction.assigned() {
            live.remove(local);
        }
        let returns_result = part.result && matches!(instruction, Instruction::Return(_));
        let mut changed = false;
        if part.kept[at] || is_used || returns_result || self.changes_what_matters(instruction) {
            if is_used || matches!(instruction, Instruction::Read { until: Some(_), .. }) {
                changed |= self.keep_sources(instruction);
            }
            for operand in self.needed_operands(instruction) {
                if opens_a_box(operand) {
                    changed |= raise(&mut self.contents);
                }
                live.extend(self.blurred(program, operand).locals());
            }
            // The condition of a read mentions the value that is read, and not the one before.
            if let Instruction::Read { into, .. } = *instruction {
                live.remove(into);
            }
            let has_effect = self.is_effect(instruction);
            let part = &mut self.functions[function];
            if let Some(handler) = node.catcher() {
                live.extend(part.live[handler.target].ones().filter(|&local| local != handler.exception));
            }
            changed |= raise(&mut part.kept[at]);
            changed |= has_effect && raise(&mut part.has_effect);
        }
        let known = &mut self.functions[function].live[at];
        changed |= !live.is_subset(known);
        known.union_with(&live);
        changed
    }

    /// Whether an instruction may change a cell that matters, or calls a function that has an effect.
    fn changes_what_matters(&self, instruction: &Instruction) -> bool {
        match instruction {
            Instruction::Write { place, .. } | Instruction::Read { place, mode: ReadMode::Take, .. } => {
                self.holds(place.region)
            }
            _ => instruction.callees().iter().any(|callee| self.functions[callee.index()].has_effect),
        }
    }

    /// Whether a kept instruction makes every call of its function matter.
    fn is_effect(&self, instruction: &Instruction) -> bool {
        use Instruction::*;
        match instruction {
            _ if self.changes_what_matters(instruction) => true,
            Read { place, until, .. } => until.is_some() || place.plain && self.accesses == Accesses::Racing,
            Assign(..) | Branch(..) | Either(..) | Goto(_) | Return(_) | Loop(Termination::Certain) => false,
            New(..) | Choose(_) | Call(..) => false,
            _ => true,
        }
    }

    /// Keeps whatever supplies the result of a read or a call. Returns whether that is news.
    fn keep_sources(&mut self, instruction: &Instruction) -> bool {
        let mut changed = false;
        if let (Instruction::Read { place, .. }, Some(regions)) = (instruction, &mut self.regions) {
            changed |= regions.insert(place.region);
        }
        for callee in instruction.callees() {
            changed |= raise(&mut self.functions[callee.index()].result);
        }
        changed
    }

    fn needed_operands<'a>(&self, instruction: &'a Instruction) -> Vec<&'a Expr> {
        match instruction {
            Instruction::Call(_, callee, arguments) => {
                let dispatches = matches!(callee, Callee::Dispatch(targets) if targets.len() > 1);
                let callees = instruction.callees();
                let is_needed = |position: usize| {
                    dispatches && position == 0
                        || callees.iter().any(|callee| self.functions[callee.index()].live[0][position])
                };
                (0..arguments.len()).filter(|&position| is_needed(position)).map(|at| &arguments[at]).collect()
            }
            Instruction::Write { place, .. } if !self.holds(place.region) => vec![&place.key],
            _ => instruction.operands(),
        }
    }
}

/// Whether the value of an expression may depend on the number in a box.
fn opens_a_box(expr: &Expr) -> bool {
    expr.walk().any(|part| matches!(part, Expr::Op(Operator::Contents | Operator::Apply(Function::Format), _)))
}

impl Part {
    /// Keeps the branches whose ways come to different kept instructions. Returns whether there were any new ones.
    fn keep_deciding_branches(&mut self, code: &[Node]) -> bool {
        self.find_firsts(code);
        let mut changed = false;
        for (at, node) in code.iter().enumerate() {
            if let Instruction::Branch(_, one, other) | Instruction::Either(one, other) = node.instruction
                && self.first[one] != self.first[other]
            {
                changed |= raise(&mut self.kept[at]);
            }
        }
        changed
    }

    fn find_firsts(&mut self, code: &[Node]) {
        let is_first = |at: Target| match code[at].instruction {
            Instruction::Goto(_) => false,
            Instruction::Stop => true,
            _ => self.kept[at],
        };
        self.first = (0..code.len()).map(|at| is_first(at).then_some(at)).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for at in (0..code.len()).rev() {
                if self.first[at].is_some() {
                    continue;
                }
                let next = code[at].instruction.next(at);
                self.first[at] =
                    if next.is_empty() { Some(code.len()) } else { next.into_iter().find_map(|next| self.first[next]) };
                changed |= self.first[at].is_some();
            }
        }
    }
}

//! Finds chosen numbers that are only compared with constants, so that one value from each stretch stands for all.

use ccs_syntax::{Function, Value};

use super::Part;
use crate::ir::{Code, Expr, Instruction, Local, Operator};

/// The locals that may hold a chosen number.
struct Copies {
    chosen: Local,
    all: Vec<Local>,
}

impl Copies {
    fn is_one(&self, expr: &Expr) -> bool {
        match expr {
            Expr::Op(Operator::Apply(Function::Int32), parts) => parts[0] == Expr::Local(self.chosen),
            Expr::Local(local) => self.all.contains(local),
            _ => false,
        }
    }

    /// The constant that an expression compares the number with.
    fn threshold(&self, expr: &Expr) -> Option<i64> {
        let Expr::Op(Operator::Binary(operator), parts) = expr else { return None };
        match &parts[..] {
            [value, Expr::Constant(Value::Int(constant))] | [Expr::Constant(Value::Int(constant)), value]
                if operator.is_comparison() && self.is_one(value) =>
            {
                Some(*constant)
            }
            _ => None,
        }
    }
}

impl Part {
    /// The constants that a chosen number is compared with, if the kept code does nothing else with it.
    pub(crate) fn thresholds(&self, code: &Code, chosen: Local) -> Option<Vec<i64>> {
        let kept: Vec<&Instruction> = code.keys().filter(|&at| self.kept[at]).map(|at| &code[at].instruction).collect();
        let mut copies = Copies { chosen, all: vec![chosen] };
        while let Some(copy) = kept.iter().find_map(|instruction| match instruction {
            Instruction::Assign(local, value) if copies.is_one(value) && !copies.all.contains(local) => Some(*local),
            _ => None,
        }) {
            copies.all.push(copy);
        }
        let mut thresholds = Vec::new();
        for instruction in kept {
            if matches!(instruction, Instruction::Assign(_, value) if copies.is_one(value)) {
                continue;
            }
            for operand in instruction.operands() {
                let compared: Vec<i64> = operand.walk().filter_map(|part| copies.threshold(part)).collect();
                if operand.locals().filter(|local| copies.all.contains(local)).count() != compared.len() {
                    return None;
                }
                thresholds.extend(compared);
            }
        }
        Some(thresholds)
    }
}

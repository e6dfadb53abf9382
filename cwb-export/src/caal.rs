//! CAAL's CCS, and its Hennessy-Milner logic with recursion by equations.

use std::sync::Arc;

use ccs_syntax::{Dialect, Located, Spec, Spelling, comment, deeper, print_as};
use lts::Budget;
use mucalc::{Formula, NodeId, Op, Sign};

use crate::pure::Pure;
use crate::{Alphabet, Asked, Export, ExportError, steps};

/// Exports a system, and its properties as equations followed by formulae.
pub fn caal(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let pure = Pure::new(spec, budget)?;
    let spelling = Spelling::new(&pure.spec, Dialect::Caal, &["agent", "set", "tt", "ff", "and", "or"]);
    let (alphabet, mut properties) = (pure.alphabet(&spelling), String::new());
    for (number, (property, source, formula)) in asked.chosen.iter().enumerate() {
        if formula.is_mutually_recursive() {
            let why = "CAAL cannot express this property: two of its fixpoints depend on each other";
            return Err(ExportError::Inexpressible(Located::new(why, property.span)));
        }
        let writer = Writer { formula, alphabet: &alphabet, number: number + 1 };
        properties += &comment(Dialect::Caal, source);
        for (node, op) in formula.ops().enumerate() {
            if let Op::Fix(sign, body) = op {
                let sign = if sign == Sign::Least { "min" } else { "max" };
                properties += &format!("{} {sign}= {};\n", writer.text(NodeId::new(node)), writer.text(body));
            }
        }
        properties += &format!("{};\n", writer.text(formula.root()));
    }
    Ok(Export { system: print_as(&pure.spec, &spelling), properties: Some(properties).filter(|text| !text.is_empty()) })
}

struct Writer<'a> {
    formula: &'a Formula,
    alphabet: &'a Alphabet,
    number: usize,
}

impl Writer<'_> {
    fn text(&self, node: NodeId) -> String {
        let operand = |part: NodeId| match (deeper(|| self.text(part)), self.formula.op(part)) {
            (text, Op::Junction(..)) => format!("({text})"),
            (text, _) => text,
        };
        match self.formula.op(node) {
            Op::Constant(truth) => if truth { "tt" } else { "ff" }.to_owned(),
            Op::Fix(..) => format!("X{}_{}", self.number, node.index()),
            Op::Junction(all, left, right) => {
                format!("{} {} {}", operand(left), if all { "and" } else { "or" }, operand(right))
            }
            Op::Modal(all, set, part) => {
                // CAAL has no complement and no empty list.
                let set = steps(self.formula, set);
                let listed =
                    self.alphabet.iter().filter(|(action, _)| set.contains(action)).map(|(_, text)| text.as_str());
                let listed: Vec<&str> = listed.chain(set.has_tau().then_some("tau")).collect();
                let list = if listed.len() > self.alphabet.len() { "-".to_owned() } else { listed.join(",") };
                match (listed.is_empty(), all) {
                    (true, _) => if all { "tt" } else { "ff" }.to_owned(),
                    (false, true) => format!("[{list}]{}", operand(part)),
                    (false, false) => format!("<{list}>{}", operand(part)),
                }
            }
        }
    }
}

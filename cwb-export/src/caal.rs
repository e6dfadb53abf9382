//! CAAL's CCS, its Hennessy-Milner logic with recursion by equations, and its project files.
//!
//! CAAL has two fields for a property: one takes only equations, and the other only one formula. A project keeps them
//! apart, so CAAL opens it as it is.

use std::sync::Arc;

use ccs_syntax::{Dialect, Located, Spec, Spelling, comment, deeper};
use lts::Budget;
use mucalc::{Formula, NodeId, Op, Quantifier, Sign};
use serde::Serialize;

use crate::pure::Pure;
use crate::{Alphabet, Asked, Export, ExportError, steps};

const RESERVED: [&str; 6] = ["agent", "set", "tt", "ff", "and", "or"];

/// A system and its properties in CAAL's words.
struct Written {
    ccs: String,
    /// The name of the system.
    process: String,
    properties: Vec<Hml>,
}

struct Hml {
    name: Option<String>,
    /// The formula as the user wrote it.
    source: String,
    equations: String,
    formula: String,
}

impl Hml {
    fn text(&self) -> String {
        format!("{}{}{}\n", comment(Dialect::Caal, &self.source), self.equations, self.formula)
    }
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Project<'a> {
    title: &'a str,
    ccs: &'a str,
    properties: Vec<Stored<'a>>,
    input_mode: &'static str,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Stored<'a> {
    class_name: &'static str,
    status: u8,
    options: Options<'a>,
}

/// The status of a property that CAAL has yet to verify.
const UNVERIFIED: u8 = 3;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Options<'a> {
    process: &'a str,
    definitions: &'a str,
    top_formula: &'a str,
    comment: &'a str,
}

/// Exports a system, and each of its properties as equations followed by a formula.
pub fn caal(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let Written { ccs, properties, .. } = write(spec, asked, budget)?;
    let text = properties.iter().map(Hml::text).collect();
    Ok(Export { system: ccs, properties: (!properties.is_empty()).then_some(text) })
}

/// Exports a system and its properties as one `.caal` project.
pub fn caal_project(spec: &Arc<Spec>, asked: Asked<'_>, title: &str, budget: &Budget) -> Result<Export, ExportError> {
    let Written { ccs, process, properties } = write(spec, asked, budget)?;
    let stored = properties.iter().map(|hml| Stored {
        class_name: "HML",
        status: UNVERIFIED,
        options: Options {
            process: &process,
            definitions: &hml.equations,
            top_formula: &hml.formula,
            comment: hml.name.as_ref().unwrap_or(&hml.source),
        },
    });
    let project = Project { title, ccs: &ccs, properties: stored.collect(), input_mode: "CCS" };
    let json = serde_json::to_string_pretty(&project).expect("a project holds only texts and numbers");
    Ok(Export { system: json + "\n", properties: None })
}

fn write(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Written, ExportError> {
    let pure = Pure::new(spec, budget)?;
    // CAAL reads `^` in a process, but not in a formula.
    let unfit: Vec<&str> = pure.channels().filter(|name| name.contains('^') && !asked.chosen.is_empty()).collect();
    let spelling = Spelling::new(&pure.spec, Dialect::Caal, &[&RESERVED[..], &unfit].concat());
    let alphabet = pure.alphabet(&spelling);
    let mut properties = Vec::new();
    for (number, (property, source, formula)) in (1..).zip(asked.chosen) {
        if formula.is_mutually_recursive() {
            let why = "CAAL cannot express this property: two of its fixpoints depend on each other";
            return Err(ExportError::Inexpressible(Located::new(why, property.span)));
        }
        let writer = Writer { formula, alphabet: &alphabet, number };
        let Some((equations, top)) = writer.equations().zip(writer.text(formula.root())) else {
            return Err(ExportError::too_large(property.span));
        };
        properties.push(Hml { name: property.name.clone(), source: source.clone(), equations, formula: top + ";" });
    }
    let process = spelling.process(&pure.spec.terms, pure.spec[pure.spec.root].name).to_owned();
    Ok(Written { ccs: pure.print(&spelling), process, properties })
}

/// Its methods give `None` for a text that is too long.
struct Writer<'a> {
    formula: &'a Formula,
    alphabet: &'a Alphabet,
    number: usize,
}

impl Writer<'_> {
    fn equations(&self) -> Option<String> {
        let mut equations = String::new();
        for (node, op) in self.formula.ops().enumerate() {
            if let Op::Fix(sign, body) = op {
                let sign = if sign == Sign::Least { "min" } else { "max" };
                equations += &format!("{} {sign}= {};\n", self.text(NodeId::new(node))?, self.text(body)?);
            }
        }
        Some(equations)
    }

    fn operand(&self, node: NodeId) -> Option<String> {
        let text = deeper(|| self.text(node))?;
        Some(if matches!(self.formula.op(node), Op::Junction(..)) { format!("({text})") } else { text })
    }

    fn text(&self, node: NodeId) -> Option<String> {
        let text = match self.formula.op(node) {
            Op::Constant(truth) => if truth { "tt" } else { "ff" }.to_owned(),
            Op::Fix(..) => format!("X{}_{}", self.number, node.index()),
            Op::Junction(quantifier, left, right) => {
                let word = if quantifier == Quantifier::Forall { "and" } else { "or" };
                format!("{} {word} {}", self.operand(left)?, self.operand(right)?)
            }
            // CAAL has no empty list.
            Op::Modal(quantifier, set, part) => match (self.list(set), quantifier) {
                (None, Quantifier::Forall) => "tt".to_owned(),
                (None, Quantifier::Exists) => "ff".to_owned(),
                (Some(list), Quantifier::Forall) => format!("[{list}]{}", self.operand(part)?),
                (Some(list), Quantifier::Exists) => format!("<{list}>{}", self.operand(part)?),
            },
        };
        (text.len() <= crate::LONGEST_FORMULA).then_some(text)
    }

    /// The members of a set, spelled out since CAAL has no complement. Here `None` means that it has none.
    fn list(&self, set: usize) -> Option<String> {
        let set = steps(self.formula, set);
        let mut listed: Vec<&str> =
            self.alphabet.iter().filter(|(action, _)| set.contains(action)).map(|(_, text)| text.as_str()).collect();
        if set.has_tau() {
            listed.push("tau");
        }
        match listed.len() {
            0 => None,
            count if count > self.alphabet.len() => Some("-".to_owned()),
            _ => Some(listed.join(",")),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::caal;
    use crate::ExportError;
    use crate::testing::exported;

    const SYSTEM: &str = "proc P = a.b.P";

    #[test]
    fn a_fixpoint_becomes_an_equation_and_a_complement_a_list() {
        assert_eq!(
            exported(caal, SYSTEM, "[a]_{} ff").unwrap(),
            "* [a]_{} ff\nX1_0 max= [a]ff and [b,tau]X1_0;\nX1_0;\n"
        );
    }

    #[test]
    fn fixpoints_that_depend_on_each_other_are_refused() {
        let refused = exported(caal, SYSTEM, r"max X = min Y = <a>X \/ <b>Y");
        assert!(matches!(refused, Err(ExportError::Inexpressible(_))));
    }
}

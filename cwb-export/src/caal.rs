//! CAAL's CCS, its Hennessy-Milner logic with recursion by equations, and its project files.
//!
//! CAAL has two fields for a property: one takes only equations, and the other only one formula. A project keeps them apart,
//! so CAAL opens it as it is.

use std::sync::Arc;

use ccs_syntax::{Dialect, Located, Spec, Spelling, comment, deeper};
use lts::Budget;
use mucalc::{Formula, NodeId, Op, Sign};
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
    let text = |hml: &Hml| format!("{}{}{}\n", comment(Dialect::Caal, &hml.source), hml.equations, hml.formula);
    Ok(Export { system: ccs, properties: (!properties.is_empty()).then(|| properties.iter().map(text).collect()) })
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
        let too_large = || ExportError::too_large(property.span);
        properties.push(Hml {
            name: property.name.clone(),
            source: source.clone(),
            equations: writer.equations().ok_or_else(too_large)?,
            formula: writer.text(formula.root()).ok_or_else(too_large)? + ";",
        });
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
            Op::Junction(all, left, right) => {
                format!("{} {} {}", self.operand(left)?, if all { "and" } else { "or" }, self.operand(right)?)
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
                    (false, true) => format!("[{list}]{}", self.operand(part)?),
                    (false, false) => format!("<{list}>{}", self.operand(part)?),
                }
            }
        };
        (text.len() <= crate::LONGEST_FORMULA).then_some(text)
    }
}

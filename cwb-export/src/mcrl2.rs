//! A linear process for mCRL2, and its formulae as one `.mcf` text.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Spec, deeper};
use lts::Budget;
use mucalc::{ActionSet, Formula, NodeId, Op, Sign};

use crate::commands::Commands;
use crate::{Asked, Export, ExportError, LONGEST_FORMULA, steps};

/// Starts the line of an `.mcf` file that lists the actions of its system. A graph of that system lacks those that never happen.
const DECLARES: &str = "% ccsred exported this for the actions:";

/// The actions that an exported `.mcf` file lists.
pub fn declared_actions(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix(DECLARES)).flat_map(str::split_whitespace)
}

/// Writes a system. An `.mcf` file has one formula, so that is the conjunction of the properties.
pub fn mcrl2(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let system = Commands::new(spec, budget)?;
    let list = |items: Vec<String>| items.join(", ");
    let names: Vec<&str> = system.actions.iter().map(|(_, name)| name.as_str()).collect();
    let mut text: String = system.renamed().map(|line| format!("% {line}\n")).collect();
    if !names.is_empty() {
        text += &format!("\nact {};\n", names.join(", "));
    }
    text.push('\n');
    let _ = writeln!(
        text,
        "proc System({}) =",
        list(system.components.iter().map(|component| format!("{}: Nat", component.variable)).collect())
    );
    for command in &system.commands {
        let action = command.action.map_or("tau", |at| &system.actions[at].1);
        let _ = writeln!(
            text,
            "  ({}) -> {action} . System({}) +",
            system.write(&command.guards, "==", " && "),
            system.write(&command.updates, "=", ", ")
        );
    }
    let _ = writeln!(
        text,
        "  delta;\n\ninit System({});",
        list(system.components.iter().map(|component| component.start.to_string()).collect())
    );
    let mut properties = Vec::new();
    for (property, source, formula) in asked.chosen {
        let mut written = format!(
            "% {}\n",
            source.replace(|character: char| !character.is_ascii() || character.is_ascii_control(), " ")
        );
        operator(&system, formula, formula.root(), &mut Vec::new(), &mut written);
        if written.len() > LONGEST_FORMULA {
            return Err(ExportError::too_large(property.span));
        }
        properties.push(written + "\n");
    }
    Ok(Export {
        system: text,
        properties: (!properties.is_empty())
            .then(|| format!("{}{DECLARES} {}\n", properties.join("&&\n"), names.join(" "))),
    })
}

fn actions(system: &Commands, set: &ActionSet) -> String {
    let others = system.actions.iter().filter(|(action, _)| set.contains(action) != set.has_tau());
    let listed = others.map(|(_, name)| name.as_str()).collect::<Vec<_>>().join(" || ");
    match (set.has_tau(), listed.is_empty()) {
        (all, true) => all.to_string(),
        (true, false) => format!("!({listed})"),
        (false, false) => listed,
    }
}

/// `bound` has the fixpoints around it.
fn operator(system: &Commands, formula: &Formula, node: NodeId, bound: &mut Vec<NodeId>, text: &mut String) {
    let (start, middle) = match formula.op(node) {
        _ if text.len() > LONGEST_FORMULA => return,
        _ if bound.contains(&node) => return *text += &format!("X{}", node.index()),
        Op::Constant(truth) => return *text += &truth.to_string(),
        Op::Junction(all, ..) => (String::new(), if all { " && " } else { " || " }),
        Op::Modal(true, set, _) => (format!("[{}]", actions(system, steps(formula, set))), ""),
        Op::Modal(false, set, _) => (format!("<{}>", actions(system, steps(formula, set))), ""),
        Op::Fix(sign, _) => (format!("{} X{}. ", if sign == Sign::Least { "mu" } else { "nu" }, node.index()), ""),
    };
    let outside = bound.len();
    bound.extend(matches!(formula.op(node), Op::Fix(..)).then_some(node));
    *text += &format!("({start}");
    for (part, separator) in formula.op(node).parts().zip(["", middle]) {
        *text += separator;
        deeper(|| operator(system, formula, part, bound, text));
    }
    text.push(')');
    bound.truncate(outside);
}

//! A linear process for mCRL2, and its formulae as one `.mcf` text.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Located, Span, Spec, deeper};
use lts::Budget;
use mucalc::{ActionSet, Formula, NodeId, Op, Sign};

use crate::commands::Commands;
use crate::{Asked, Export, ExportError, steps};

/// Shared parts are written out each time, so a formula could grow beyond this.
const LONGEST: usize = 1 << 22;

/// Writes a system. An `.mcf` file has one formula, so that is the conjunction of the properties.
pub fn mcrl2(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let system = Commands::new(spec, budget)?;
    let list = |items: Vec<String>| items.join(", ");
    let mut text = if system.actions.is_empty() {
        String::new()
    } else {
        format!("act {};\n\n", list(system.actions.iter().map(|action| action.1.clone()).collect()))
    };
    let _ = writeln!(
        text,
        "proc System({}) =",
        list(system.components.iter().map(|component| format!("{}: Nat", component.0)).collect())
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
        list(system.components.iter().map(|component| component.1.to_string()).collect())
    );
    let mut properties = Vec::new();
    for (_, source, formula) in asked.chosen {
        let mut written = format!(
            "% {}\n",
            source.replace(|character: char| !character.is_ascii() || character.is_ascii_control(), " ")
        );
        operator(&system, formula, formula.root(), &mut Vec::new(), &mut written);
        if written.len() > LONGEST {
            return Err(ExportError::Inexpressible(Located::new("a formula is too large to write out", Span::NONE)));
        }
        properties.push(written + "\n");
    }
    Ok(Export { system: text, properties: (!properties.is_empty()).then(|| properties.join("&&\n")) })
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
        _ if text.len() > LONGEST => return,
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

//! A linear process for mCRL2, and its formulae as one `.mcf` text.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Spec, deeper};
use lts::Budget;
use mucalc::{ActionSet, Formula, NodeId, Op, Quantifier, Sign};

use crate::commands::Commands;
use crate::{Asked, Export, ExportError, LONGEST_FORMULA, steps};

/// Starts the line of an `.mcf` file that lists the actions of its system. A graph of that system lacks those that
/// never happen.
const DECLARES: &str = "% ccsred exported this for the actions:";

/// The actions that an exported `.mcf` file lists.
pub fn declared_actions(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter_map(|line| line.strip_prefix(DECLARES)).flat_map(str::split_whitespace)
}

/// Writes a system. An `.mcf` file has one formula, so that is the conjunction of the properties.
pub fn mcrl2(spec: &Arc<Spec>, asked: Asked<'_>, budget: &Budget) -> Result<Export, ExportError> {
    let system = Commands::new(spec, budget)?;
    let mut conjuncts = Vec::new();
    for (property, source, formula) in asked.chosen {
        let comment = source.replace(|character: char| !character.is_ascii() || character.is_ascii_control(), " ");
        let mut written = format!("% {comment}\n");
        operator(&system, formula, formula.root(), &mut Vec::new(), &mut written);
        if written.len() > LONGEST_FORMULA {
            return Err(ExportError::too_large(property.span));
        }
        conjuncts.push(written + "\n");
    }
    let names: Vec<&str> = system.actions.iter().map(|(_, name)| name.as_str()).collect();
    let properties = format!("{}{DECLARES} {}\n", conjuncts.join("&&\n"), names.join(" "));
    Ok(Export { system: linear_process(&system, &names), properties: (!conjuncts.is_empty()).then_some(properties) })
}

fn linear_process(system: &Commands, actions: &[&str]) -> String {
    let mut text: String = system.renamed().map(|line| format!("% {line}\n")).collect();
    if !actions.is_empty() {
        let _ = writeln!(text, "\nact {};", actions.join(", "));
    }
    let parameters: Vec<String> =
        system.components.iter().map(|component| format!("{}: Nat", component.variable)).collect();
    let _ = writeln!(text, "\nproc System({}) =", parameters.join(", "));
    for command in &system.commands {
        let guard = system.write(&command.guards, "==", " && ");
        let action = command.action.map_or("tau", |at| system.action_name(at));
        let updates = system.write(&command.updates, "=", ", ");
        let _ = writeln!(text, "  ({guard}) -> {action} . System({updates}) +");
    }
    let starts: Vec<String> = system.components.iter().map(|component| component.start.to_string()).collect();
    let _ = writeln!(text, "  delta;\n\ninit System({});", starts.join(", "));
    text
}

/// An action formula. A set with the internal action is written as a complement.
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
        Op::Junction(Quantifier::Forall, ..) => (String::new(), " && "),
        Op::Junction(Quantifier::Exists, ..) => (String::new(), " || "),
        Op::Modal(Quantifier::Forall, set, _) => (format!("[{}]", actions(system, steps(formula, set))), ""),
        Op::Modal(Quantifier::Exists, set, _) => (format!("<{}>", actions(system, steps(formula, set))), ""),
        Op::Fix(sign, _) => (format!("{} X{}. ", if sign == Sign::Least { "mu" } else { "nu" }, node.index()), ""),
    };
    let outside = bound.len();
    if matches!(formula.op(node), Op::Fix(..)) {
        bound.push(node);
    }
    *text += &format!("({start}");
    for (part, separator) in formula.op(node).parts().zip(["", middle]) {
        *text += separator;
        deeper(|| operator(system, formula, part, bound, text));
    }
    text.push(')');
    bound.truncate(outside);
}

#[cfg(test)]
mod tests {
    use super::{declared_actions, mcrl2};
    use crate::testing::exported;

    #[test]
    fn a_variable_refers_to_its_fixpoint_and_the_actions_are_listed() {
        let file = exported(mcrl2, "proc P = a.'b.P", "[b]_{a} ff").unwrap();
        assert_eq!(file.lines().nth(1), Some("(nu X0. (([b_out]false) && ([!(a_in || b_out)]X0)))"));
        assert_eq!(Vec::from_iter(declared_actions(&file)), ["a_in", "b_out"]);
    }
}

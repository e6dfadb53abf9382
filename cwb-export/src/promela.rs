//! Promela, for SPIN. A deadlock is an invalid end state, and a fault of a Java program a failed assertion.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Action, Spec};
use lts::{Budget, Halt};
use mucalc::Ltl;

use crate::commands::Commands;
use crate::{Export, ExportError};

/// Writes a system, with a never claim for each formula. Those must have no conditions.
pub fn promela(
    spec: &Arc<Spec>,
    formulae: &[&Ltl],
    fault: Option<&Action>,
    budget: &Budget,
) -> Result<Export, ExportError> {
    let (system, mut text) = (Commands::new(spec, budget)?, String::new());
    text += "/* Deadlock and assertions: spin -run -noclaim FILE. A formula: spin -run -DNOREDUCE -A -a -ltl property1 FILE. */\n\n";
    for (number, (_, name)) in system.actions.iter().enumerate() {
        let _ = writeln!(text, "#define {name} {}", number + 1);
    }
    text +=
        if formulae.is_empty() { "\n" } else { "\n/* The last step, or 0 if no formula names it. */\nint action;\n" };
    for (name, start, states) in &system.components {
        let _ = writeln!(text, "{} {name} = {start};", if *states <= 256 { "byte" } else { "int" });
    }
    text += "\nactive proctype system() {\n  do\n";
    for command in &system.commands {
        let action = command.action.map(|at| &system.actions[at]);
        let named = action
            .filter(|(action, _)| formulae.iter().any(|formula| formula.names(action)))
            .map_or("0", |(_, name)| name);
        let record = if formulae.is_empty() { String::new() } else { format!("; action = {named}") };
        let shown = action.map(|(action, name)| {
            if Some(action) == fault { "; assert(false)".to_owned() } else { format!("; printf(\"{name}\\n\")") }
        });
        let (guard, update) = (system.write(&command.guards, "==", " && "), system.write(&command.updates, "=", "; "));
        let _ = writeln!(text, "  :: d_step {{ {guard} -> {update}{record}{} }}", shown.unwrap_or_default());
    }
    // A run that ends goes on with no action.
    text += if formulae.is_empty() {
        "  :: false\n  od\n}\n"
    } else {
        "  :: d_step { timeout && action != 0 -> action = 0 }\n  od\n}\n"
    };
    for (number, formula) in formulae.iter().enumerate() {
        let actions: Vec<Action> = system.actions.iter().map(|(action, _)| action.clone()).collect();
        let states = formula.automaton(&actions, budget).map_err(Halt::from)?;
        let label = |state: usize| format!("{}{state}", if states[state].accepting { "accept" } else { "state" });
        let named = system
            .actions
            .iter()
            .filter(|(action, _)| formula.names(action))
            .map(|(_, name)| format!(" && action != {name}"));
        let unnamed = format!("true{}", named.collect::<String>());
        let _ = writeln!(text, "\nnever property{} {{", number + 1);
        for (at, state) in states.iter().enumerate() {
            let _ = writeln!(text, "{}:\n  if", label(at));
            for &(action, next) in &state.moves {
                let test =
                    action.map_or_else(|| unnamed.clone(), |action| format!("action == {}", system.actions[action].1));
                let _ = writeln!(text, "  :: {test} -> goto {}", label(next));
            }
            text += "  fi;\n";
        }
        text += "}\n";
    }
    Ok(Export { system: text, properties: None })
}

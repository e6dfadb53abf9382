//! Promela, for SPIN. A deadlock is an invalid end state, and a fault of a Java program a failed assertion.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Action, Spec};
use lts::{Budget, Halt};
use mucalc::{BuchiState, Ltl};

use crate::commands::{Commands, Component};
use crate::{Export, ExportError};

/// The most steps of a search that SPIN is asked to keep in memory.
const DEEPEST_IN_MEMORY: u64 = 1_000_000;

/// Writes a system, with a never claim for each formula. Those must have no conditions. `fault` is the action, if any,
/// that is to fail an assertion.
pub fn promela(
    spec: &Arc<Spec>,
    formulae: &[&Ltl],
    fault: Option<&Action>,
    budget: &Budget,
) -> Result<Export, ExportError> {
    let system = Commands::new(spec, budget)?;
    let actions: Vec<Action> = system.actions.iter().map(|(action, _)| action.clone()).collect();
    let mut claims = Vec::new();
    for formula in formulae {
        claims.push(formula.automaton(&actions, budget).map_err(Halt::from)?);
    }
    let mut text = header(&system, &claims);
    for (number, (_, name)) in (1..).zip(&system.actions) {
        let _ = writeln!(text, "#define {name} {number}");
    }
    text += &process(&system, formulae, fault);
    for (number, (formula, states)) in (1..).zip(formulae.iter().zip(&claims)) {
        let _ = write!(text, "\nnever property{number} {{\n{}}}\n", claim(&system, formula, states));
    }
    Ok(Export { system: text, properties: None })
}

/// The type of a component's counter.
struct Counter {
    keyword: &'static str,
    bytes: usize,
}

impl Counter {
    fn of(component: &Component) -> Counter {
        if component.states <= 256 {
            Counter { keyword: "byte", bytes: 1 }
        } else {
            Counter { keyword: "int", bytes: 4 }
        }
    }
}

/// By default SPIN searches 10,000 steps deep, and then reports no error; and it takes a state of over 1,024 bytes for
/// an error. These options allow for a search of some depth in this system.
fn options(system: &Commands, depth: u64) -> String {
    /// SPIN's own part of a state, with that of a claim, `action` and padding.
    const OVERHEAD: usize = 128;
    let bytes: usize = system.components.iter().map(|component| Counter::of(component).bytes).sum();
    let vector = (bytes + OVERHEAD).next_multiple_of(1024);
    match depth.saturating_add(100) {
        depth @ ..=DEEPEST_IN_MEMORY => format!("-m{depth} -DVECTORSZ={vector}"),
        // This moves the rest of the stack to a file, so that any depth will do.
        _ => format!("-m{DEEPEST_IN_MEMORY} -DSC -DVECTORSZ={vector}"),
    }
}

/// A comment with the commands that check this model, and with the names that have changed.
fn header(system: &Commands, claims: &[Vec<BuchiState>]) -> String {
    let states = system.most_states.saturating_mul(values_of_action(system, claims));
    let mut lines = vec![
        "To find a deadlock or a failed assertion, with this file for FILE:".to_owned(),
        format!("  spin -run -noclaim {} FILE", options(system, states)),
    ];
    for (number, claim) in (1..).zip(claims) {
        // The claim and the system take turns, and the search for a cycle may pass each pair of states a second time.
        let depth = states.saturating_mul(claim.len() as u64).saturating_mul(4);
        lines.push(format!("To check property{number}:"));
        lines.push(format!("  spin -run -DNOREDUCE -A -a {} -ltl property{number} FILE", options(system, depth)));
    }
    lines.extend(system.renamed());
    // A name must not end the comment. Renamings hold no line break, so none of them can be spliced onto the next.
    format!("/*\n{}*/\n\n", lines.iter().map(|line| format!("  {}\n", line.replace("*/", "*\\/"))).collect::<String>())
}

/// The variable `action` is part of SPIN's state.
fn values_of_action(system: &Commands, claims: &[Vec<BuchiState>]) -> u64 {
    if claims.is_empty() { 1 } else { 1 + system.actions.len() as u64 }
}

/// The variables, and the one process that takes every step.
fn process(system: &Commands, formulae: &[&Ltl], fault: Option<&Action>) -> String {
    let mut text = String::from("\n");
    if !formulae.is_empty() {
        text += "/* The last step, or 0 if no formula names it. */\nint action;\n";
    }
    for component in &system.components {
        let _ = writeln!(text, "{} {} = {};", Counter::of(component).keyword, component.variable, component.start);
    }
    text += "\nactive proctype system() {\n  do\n";
    for command in &system.commands {
        let action = command.action.map(|at| &system.actions[at]);
        let mut effect = system.write(&command.updates, "=", "; ");
        if !formulae.is_empty() {
            let named = action.filter(|(action, _)| formulae.iter().any(|formula| formula.names(action)));
            effect += &format!("; action = {}", named.map_or("0", |(_, name)| name));
        }
        match action {
            Some((action, _)) if Some(action) == fault => effect += "; assert(false)",
            Some((_, name)) => effect += &format!("; printf(\"{name}\\n\")"),
            None => {}
        }
        let _ = writeln!(text, "  :: d_step {{ {} -> {effect} }}", system.write(&command.guards, "==", " && "));
    }
    // A run that ends goes on with no action.
    text += if formulae.is_empty() { "  :: false\n" } else { "  :: d_step { timeout && action != 0 -> action = 0 }\n" };
    text + "  od\n}\n"
}

/// The body of a never claim.
fn claim(system: &Commands, formula: &Ltl, states: &[BuchiState]) -> String {
    let mut unnamed = String::from("true");
    for (_, name) in system.actions.iter().filter(|(action, _)| formula.names(action)) {
        unnamed += &format!(" && action != {name}");
    }
    let mut text = String::new();
    for (at, state) in states.iter().enumerate() {
        let _ = writeln!(text, "{}:\n  if", label(states, at));
        for &(action, next) in &state.moves {
            let test = action.map_or_else(|| unnamed.clone(), |at| format!("action == {}", system.action_name(at)));
            let _ = writeln!(text, "  :: {test} -> goto {}", label(states, next));
        }
        text += "  fi;\n";
    }
    text
}

/// SPIN knows an accepting state by its label.
fn label(states: &[BuchiState], state: usize) -> String {
    format!("{}{state}", if states[state].accepting { "accept" } else { "state" })
}

#[cfg(test)]
mod tests {
    use ccs_syntax::{Action, Kind};
    use lts::Budget;

    use super::promela;
    use crate::testing::spec;

    #[test]
    fn the_fault_fails_an_assertion_and_other_actions_are_printed() {
        let fault = Action::pure("bad", Kind::Output);
        let text = promela(&spec("proc P = a.'bad.P"), &[], Some(&fault), &Budget::unlimited()).unwrap().system;
        assert!(text.contains("d_step { P_at == 0 -> P_at = 1; printf(\"a_in\\n\") }"), "{text}");
        assert!(text.contains("d_step { P_at == 1 -> P_at = 0; assert(false) }"), "{text}");
        assert!(text.contains("-m102 -DVECTORSZ=1024"), "{text}");
    }
}

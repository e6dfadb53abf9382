//! Promela, for SPIN. A deadlock is an invalid end state, and a fault of a Java program a failed assertion.

use std::fmt::Write;
use std::sync::Arc;

use ccs_syntax::{Action, Spec};
use lts::{Budget, Halt};
use mucalc::{BuchiState, Ltl};

use crate::commands::Commands;
use crate::{Export, ExportError};

/// The most steps of a search that SPIN is asked to keep in memory.
const DEEPEST_IN_MEMORY: u64 = 1_000_000;

/// Writes a system, with a never claim for each formula. Those must have no conditions. `fault` is the action, if any, that
/// is to fail an assertion.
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

fn type_and_size(states: usize) -> (&'static str, usize) {
    if states <= 256 { ("byte", 1) } else { ("int", 4) }
}

/// By default SPIN searches 10,000 steps deep, and then reports no error; and it takes a state of over 1,024 bytes for an error.
/// So the commands say what this model needs.
fn header(system: &Commands, claims: &[Vec<BuchiState>]) -> String {
    /// SPIN's own part of a state, with that of a claim, `action` and padding.
    const OVERHEAD: usize = 128;
    let bytes: usize = system.components.iter().map(|component| type_and_size(component.states).1).sum();
    let vector = (bytes + OVERHEAD).next_multiple_of(1024);
    let options = |depth: u64| match depth.saturating_add(100) {
        depth @ ..=DEEPEST_IN_MEMORY => format!("-m{depth} -DVECTORSZ={vector}"),
        // This moves the rest of the stack to a file, so that any depth will do.
        _ => format!("-m{DEEPEST_IN_MEMORY} -DSC -DVECTORSZ={vector}"),
    };
    let mut lines = vec![
        "To find a deadlock or a failed assertion, with this file for FILE:".to_owned(),
        format!(
            "  spin -run -noclaim {} FILE",
            options(system.most_states.saturating_mul(values_of_action(system, claims)))
        ),
    ];
    for (number, claim) in (1..).zip(claims) {
        // The claim and the system take turns, and the search for a cycle may pass each pair of states a second time.
        let pairs =
            system.most_states.saturating_mul(values_of_action(system, claims)).saturating_mul(claim.len() as u64);
        lines.push(format!("To check property{number}:"));
        lines.push(format!(
            "  spin -run -DNOREDUCE -A -a {} -ltl property{number} FILE",
            options(pairs.saturating_mul(4))
        ));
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
        let _ = writeln!(text, "{} {} = {};", type_and_size(component.states).0, component.variable, component.start);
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
    let label = |state: usize| format!("{}{state}", if states[state].accepting { "accept" } else { "state" });
    let mut unnamed = String::from("true");
    for (_, name) in system.actions.iter().filter(|(action, _)| formula.names(action)) {
        unnamed += &format!(" && action != {name}");
    }
    let mut text = String::new();
    for (at, state) in states.iter().enumerate() {
        let _ = writeln!(text, "{}:\n  if", label(at));
        for &(action, next) in &state.moves {
            let test = action.map_or_else(|| unnamed.clone(), |at| format!("action == {}", system.actions[at].1));
            let _ = writeln!(text, "  :: {test} -> goto {}", label(next));
        }
        text += "  fi;\n";
    }
    text
}

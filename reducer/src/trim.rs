//! Shortens a run to the steps that its visible ones depend on.

use lts::{Network, Observation, System, Transition};

/// Drops every unobserved step after which its components do nothing that is kept. The rest is still a run, with
/// the same visible actions.
pub(crate) fn trim(network: &Network, observation: &Observation<'_>, transitions: &mut Vec<Transition>) {
    let mut needed = vec![false; network.components()];
    transitions.reverse();
    transitions.retain(|&transition| {
        let action = &network.labels()[network.label(transition)];
        let kept = !action.is_tau() && (observation.visible)(action)
            || transition.components().chain(network.woken(transition)).any(|component| needed[component]);
        for component in transition.components() {
            needed[component] |= kept;
        }
        kept
    });
    transitions.reverse();
}

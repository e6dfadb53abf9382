//! What happens anywhere in a graph, which tells whether a property holds only for want of its trigger.

use ccs_syntax::Action;
use lts::{Graph, Probe};

use crate::{ActionSet, Edges};

/// The actions and the probes that are on some edge of a graph.
#[derive(Clone, Debug, Default)]
pub struct Occurring {
    actions: Vec<Action>,
    probes: Vec<Probe>,
}

impl Occurring {
    /// Those of a graph.
    pub fn on(graph: &Graph) -> Self {
        let mut used = vec![false; graph.labels.count()];
        for edge in (0..graph.expanded()).flat_map(|state| graph.edges(state)) {
            used[edge.label.index()] = true;
        }
        let mut occurring = Occurring::default();
        for label in graph.labels.all().filter(|label| used[label.index()]) {
            match graph.labels.probe(label) {
                Some(probe) => occurring.probes.push(probe),
                None => occurring.actions.push(graph.labels[label].clone()),
            }
        }
        occurring
    }

    /// Whether some state has this probe.
    pub fn has_probe(&self, probe: Probe) -> bool {
        self.probes.contains(&probe)
    }

    pub(crate) fn has_action(&self, set: &ActionSet) -> bool {
        self.actions.iter().any(|action| set.contains(action))
    }

    pub(crate) fn has(&self, edges: &Edges) -> bool {
        match edges {
            Edges::Steps(set) => self.has_action(set),
            Edges::Probe(probe) => self.has_probe(*probe),
        }
    }
}

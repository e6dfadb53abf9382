//! The components of a system as finite tables, from which every export of a system with values starts.

use std::sync::Arc;

use ccs_syntax::Spec;
use lts::{Automata, Budget, Explorer, Halt, Keep, LocalMove, Network};

/// A component in one of its local states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Local {
    pub(crate) component: usize,
    pub(crate) state: u32,
}

impl Local {
    /// The moves from here.
    pub(crate) fn moves(self, automata: &Automata) -> &[LocalMove] {
        &automata.rows[self.component][self.state as usize]
    }

    /// Where the component is after one of its moves.
    pub(crate) fn after(self, step: &LocalMove) -> Local {
        Local { state: step.target, ..self }
    }

    /// Where the components start that a move wakes.
    pub(crate) fn woken_by(step: &LocalMove) -> impl Iterator<Item = Local> + '_ {
        step.wakes.iter().map(|&(component, state)| Local { component: component as usize, state })
    }
}

/// Every move of every component, with where it starts.
pub(crate) fn all_moves(automata: &Automata) -> impl Iterator<Item = (Local, &LocalMove)> {
    automata.rows.iter().enumerate().flat_map(|(component, rows)| {
        (0..).zip(rows).flat_map(move |(state, row)| row.iter().map(move |step| (Local { component, state }, step)))
    })
}

/// The components of a system, each with its whole table.
pub(crate) struct Tables {
    pub(crate) network: Network,
    pub(crate) automata: Automata,
    /// How many states the system has, if it was explored to the end.
    pub(crate) states: Option<usize>,
}

impl Tables {
    /// If the tables have no end when each is taken alone, the whole system is explored to find the values that it
    /// reaches.
    pub(crate) fn new(spec: &Arc<Spec>, budget: &Budget) -> Result<Self, Halt> {
        const SMALL: usize = 50_000;
        let mut explorer = Explorer::new(Network::new(spec.clone(), budget), Keep::Counts);
        explorer.run(lts::Pause { states: SMALL.min(budget.max_states()), ..lts::Pause::NEVER }, budget)?;
        if !explorer.is_finished() {
            let mut network = Network::new(spec.clone(), budget);
            let size = spec.terms.count();
            if let Some(automata) =
                network.close(&[0], lts::Closed::Whole(5_000 + size), 200_000 + 16 * size, budget)?
            {
                return Ok(Tables { network, automata, states: None });
            }
            explorer.finish(budget)?;
        }
        let states = Some(explorer.states());
        let mut network = explorer.into_system();
        let automata = network.explored_automata(budget)?.expect("an explored system has no error and no bound");
        Ok(Tables { network, automata, states })
    }
}

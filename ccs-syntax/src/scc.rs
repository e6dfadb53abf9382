//! Strongly connected components, by Tarjan's algorithm (1972) with an explicit stack. Linear in the graph.

/// The strongly connected components of a graph, numbered so that no edge leads to a higher number.
#[derive(Clone, Debug)]
pub struct Components {
    /// The component of each node, or `u32::MAX` for a node that no root reaches.
    pub of: Vec<u32>,
    /// The reached nodes, grouped by component in rising order.
    pub order: Vec<u32>,
    /// How many components there are.
    pub count: usize,
}

impl Components {
    /// The nodes of each component. A component comes after all those that it leads to.
    pub fn groups(&self) -> impl Iterator<Item = &[u32]> {
        self.order.chunk_by(|&a, &b| self.of[a as usize] == self.of[b as usize])
    }
}

/// Finds the components among the nodes `0..nodes` that `roots` reach.
pub fn strongly_connected<I: Iterator<Item = usize>>(
    nodes: usize,
    roots: impl IntoIterator<Item = usize>,
    mut successors: impl FnMut(usize) -> I,
) -> Components {
    const UNSEEN: u32 = u32::MAX;
    let mut found = Components { of: vec![UNSEEN; nodes], order: Vec::new(), count: 0 };
    // The lowest position in `open` that a node is known to reach.
    let mut low = vec![UNSEEN; nodes];
    let mut open: Vec<u32> = Vec::new();
    let mut path: Vec<(u32, u32, I)> = Vec::new();
    for root in roots {
        let mut entering = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                low[node] = open.len() as u32;
                path.push((node as u32, low[node], successors(node)));
                open.push(node as u32);
            }
            let Some((node, position, rest)) = path.last_mut() else { break };
            let node = *node as usize;
            let position = *position;
            match rest.next() {
                Some(next) if low[next] == UNSEEN => entering = Some(next),
                Some(next) if found.of[next] == UNSEEN => low[node] = low[node].min(low[next]),
                Some(_) => {}
                None => {
                    path.pop();
                    if low[node] == position {
                        for member in open.drain(position as usize..) {
                            found.of[member as usize] = found.count as u32;
                            found.order.push(member);
                        }
                        found.count += 1;
                    } else if let Some(&(parent, ..)) = path.last() {
                        low[parent as usize] = low[parent as usize].min(low[node]);
                    }
                }
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use super::strongly_connected;

    #[test]
    fn agrees_with_the_transitive_closure_on_every_graph_of_four_nodes() {
        for bits in 0..1u32 << 16 {
            let edge = |from: usize, to: usize| bits >> (from * 4 + to) & 1 == 1;
            let mut reach: [[bool; 4]; 4] = std::array::from_fn(|a| std::array::from_fn(|b| a == b || edge(a, b)));
            for via in 0..4 {
                for pair in 0..16 {
                    reach[pair / 4][pair % 4] |= reach[pair / 4][via] && reach[via][pair % 4];
                }
            }
            let found = strongly_connected(4, 0..4, |from| (0..4).filter(move |&to| edge(from, to)));
            for (a, b) in (0..16).map(|pair| (pair / 4, pair % 4)) {
                assert_eq!(found.of[a] == found.of[b], reach[a][b] && reach[b][a]);
                assert!(!reach[a][b] || found.of[a] >= found.of[b]);
            }
        }
    }
}

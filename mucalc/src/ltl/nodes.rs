//! The nodes of a product, numbered.

/// A state of the graph, with a state of the tableau.
#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) state: u32,
    pub(super) obligations: u32,
}

/// So many neighbouring states of the graph share a page.
const PAGE: usize = 256;

/// One more than the number of each node, or 0.
type Page = Box<[u32; PAGE]>;

#[derive(Default)]
pub(super) struct Nodes {
    all: Vec<Node>,
    /// By the state of the tableau. Most of those go with few states of the graph, so pages are made on demand.
    pages: Vec<Vec<Option<Page>>>,
}

impl Nodes {
    pub(super) fn count(&self) -> usize {
        self.all.len()
    }

    pub(super) fn get(&self, number: usize) -> Option<Node> {
        self.all.get(number).copied()
    }

    /// Gives a node the next number, unless it has one.
    #[inline]
    pub(super) fn add(&mut self, node: Node) {
        let state = node.state as usize;
        let pages = grown_to(&mut self.pages, node.obligations as usize);
        let number = &mut grown_to(pages, state / PAGE).get_or_insert_with(|| Box::new([0; PAGE]))[state % PAGE];
        if *number == 0 {
            self.all.push(node);
            *number = self.all.len() as u32;
        }
    }

    /// The number of a node that has been added.
    #[inline]
    pub(super) fn number(&self, node: Node) -> usize {
        let state = node.state as usize;
        let page = self.pages[node.obligations as usize][state / PAGE].as_ref().expect("the node has been added");
        page[state % PAGE] as usize - 1
    }
}

#[inline]
fn grown_to<T: Default>(items: &mut Vec<T>, position: usize) -> &mut T {
    if items.len() <= position {
        items.resize_with(position + 1, T::default);
    }
    &mut items[position]
}

impl std::ops::Index<usize> for Nodes {
    type Output = Node;
    fn index(&self, number: usize) -> &Node {
        &self.all[number]
    }
}

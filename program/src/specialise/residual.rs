//! The code that is left of one thread.

use std::rc::Rc;

use ccs_syntax::strongly_connected;

use typed_index_collections::TiVec;

use crate::ir::{Assembler, Code, Function, Instruction, Node, Target};

/// For each instruction, the name of the program's own function that it comes from.
type Origins = TiVec<Target, Option<Rc<str>>>;

#[derive(Default)]
pub(super) struct Residual {
    pub(super) code: Assembler,
    origins: Origins,
}

impl Residual {
    pub(super) fn len(&self) -> usize {
        self.origins.len()
    }

    pub(super) fn push(&mut self, node: Node, origin: Option<Rc<str>>) {
        self.code.push(node);
        self.origins.push(origin);
    }

    pub(super) fn finish(mut self, name: &str) -> (Function, Origins) {
        self.push(Node::bare(Instruction::Stop), None);
        let mut function = self.code.finish(name.to_owned(), 0);
        drop_needless_turns(&mut function.code);
        (function, self.origins)
    }
}

/// The head of a loop need be a step only if the loop can go round without another.
fn drop_needless_turns(code: &mut Code) {
    let cycles = strongly_connected(code.len(), 0..code.len(), |at| silent_successors(code, Target::new(at)));
    for (at, node) in code.iter_mut_enumerated() {
        if is_head(node) && cycles.of[at.index()] != cycles.of[at.next().index()] {
            node.instruction = Instruction::Goto(at.next());
        }
    }
}

fn is_head(node: &Node) -> bool {
    matches!(node.instruction, Instruction::Loop(_))
}

/// Where an instruction goes on, if it takes no step but that of a loop's head.
fn silent_successors(code: &Code, at: Target) -> impl Iterator<Item = usize> {
    let node = &code[at];
    let successors = if node.instruction.is_stepless() || is_head(node) { node.successors(at) } else { Vec::new() };
    successors.into_iter().map(Target::index)
}

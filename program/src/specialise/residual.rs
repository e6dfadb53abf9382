//! The code that is left of one thread.

use std::rc::Rc;

use ccs_syntax::strongly_connected;

use crate::ir::{Function, Instruction, Local, Node, Target};

#[derive(Default)]
pub(super) struct Residual {
    locals: Vec<Rc<str>>,
    /// Its targets are labels.
    code: Vec<Node>,
    origins: Vec<Option<Rc<str>>>,
    /// The position of each label.
    labels: Vec<usize>,
}

impl Residual {
    pub(super) fn len(&self) -> usize {
        self.code.len()
    }

    pub(super) fn local(&mut self, name: Rc<str>) -> Local {
        self.locals.push(name);
        self.locals.len() - 1
    }

    pub(super) fn name_of(&self, local: Local) -> Rc<str> {
        self.locals[local].clone()
    }

    pub(super) fn label(&mut self) -> Target {
        self.labels.push(0);
        self.labels.len() - 1
    }

    pub(super) fn place(&mut self, label: Target) {
        self.labels[label] = self.code.len();
    }

    /// `origin` is the name of the program's own function that the instruction comes from.
    pub(super) fn push(&mut self, node: Node, origin: Option<Rc<str>>) {
        self.code.push(node);
        self.origins.push(origin);
    }

    /// The function, and the origin of each of its instructions.
    pub(super) fn finish(mut self, name: &str) -> (Function, Vec<Option<Rc<str>>>) {
        self.push(Node::bare(Instruction::Stop), None);
        for target in self.code.iter_mut().flat_map(|node| node.instruction.targets_mut()) {
            *target = self.labels[*target];
        }
        self.drop_needless_turns();
        (Function { name: name.to_owned(), parameters: 0, locals: self.locals, code: self.code }, self.origins)
    }

    /// The head of a loop need be a step only if the loop can go round without another.
    fn drop_needless_turns(&mut self) {
        let is_head = |node: &Node| matches!(node.instruction, Instruction::Loop(_));
        let silent_successors = |at: usize| {
            let node = &self.code[at];
            if node.instruction.is_stepless() || is_head(node) { node.successors(at) } else { Vec::new() }.into_iter()
        };
        let cycles = strongly_connected(self.code.len(), 0..self.code.len(), silent_successors);
        for (at, node) in self.code.iter_mut().enumerate() {
            if is_head(node) && cycles.of[at] != cycles.of[at + 1] {
                node.instruction = Instruction::Goto(at + 1);
            }
        }
    }
}

//! `switch`: the tests of all cases come first, and then the code of each group.

use program::ir::{Expr, NULL, Target, truth};

use super::cleanups::Frame;
use super::{Lowerer, Typed};
use crate::library::Known;
use crate::tree::{Case, Switch};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn switch_statement(&mut self, switch: &'a Switch<'a>) {
        let [exit] = self.labels();
        let starts = self.select_group(switch);
        self.goto(switch.default.map_or(exit, |group| starts[group]));
        self.groups(switch, &starts, Frame::Jump { label: switch.label, exit, again: exit });
        self.place(exit);
    }

    pub(super) fn switch_expression(&mut self, switch: &'a Switch<'a>, values: &'a [Typed<'a>]) -> Expr {
        let exit = self.new_exit();
        let starts = self.select_group(switch);
        match switch.default {
            Some(group) => self.goto(starts[group]),
            None => self.raise_if(truth(true), Known::IllegalStateException, NULL),
        }
        self.groups(switch, &starts, Frame::Yield(exit, values));
        self.arrive(exit)
    }

    /// Jumps to the group of the first case that fits, and goes on if none does. Returns the label of each group.
    fn select_group(&mut self, switch: &'a Switch<'a>) -> Vec<Target> {
        let subject = self.value(switch.subject);
        let subject = self.copied(subject);
        self.bind(switch.variable, subject.clone());
        let mut starts = Vec::new();
        for group in &switch.groups {
            let [start] = self.labels();
            for Case { pattern, test } in &group.cases {
                let [next] = self.labels();
                if let Some(pattern) = pattern {
                    self.pattern(subject.clone(), &switch.subject.of, pattern, next);
                }
                match test {
                    Some(test) => self.condition(test, start, next),
                    None => self.goto(start),
                }
                self.place(next);
            }
            starts.push(start);
        }
        starts
    }

    fn groups(&mut self, switch: &'a Switch<'a>, starts: &[Target], frame: Frame<'a>) {
        self.framed(frame, |this| {
            for (group, &start) in switch.groups.iter().zip(starts) {
                this.place(start);
                this.statement(group.body);
            }
        });
    }

    pub(super) fn yield_value(&mut self, position: usize) {
        let found = self.method.frames.iter().enumerate().rev().find_map(|(depth, frame)| match *frame {
            Frame::Yield(exit, values) => Some((depth, exit, values[position])),
            _ => None,
        });
        let (depth, exit, value) = found.expect("a `yield` is inside its `switch`");
        let value = self.value(value);
        let value = self.copied(value);
        self.leave(depth + 1);
        self.leave_with(exit, value);
    }
}

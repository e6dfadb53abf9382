//! The features that show only in the whole program. Lowering takes each to be absent until it is found here.

use program::Program;
use program::ir::{Expr, FunctionId, Instruction, NULL, Place, Region, item};

use super::Search;
use crate::Facts;
use crate::classes::Kind;
use crate::features::Feature;
use crate::library::Known;
use crate::lower::SPECIAL_MONITORS;
use crate::tree::Code;
use crate::types::ClassId;

fn instructions_from(program: &Program, first: FunctionId) -> impl Iterator<Item = &Instruction> {
    let functions = program.reached_from(first).into_iter();
    functions.flat_map(|function| &program.functions[function].code).map(|node| &node.instruction)
}

impl Search<'_, '_> {
    pub(super) fn find_features(&mut self, program: &Program, facts: &mut Facts) {
        let is_formatting = facts.features.contains(&Feature::FormatsObjects);
        for &function in &self.reached.clone() {
            match self.lowerer.code_of(function) {
                Some(Code::Statics(class)) if self.may_leak(program, function, class) => {
                    facts.features.insert(Feature::Premature(class));
                }
                // `printf` calls it under the monitor of the stream.
                Some(Code::Method(method))
                    if is_formatting
                        && self.lowerer.classes().methods[method].name == "toString"
                        && instructions_from(program, function)
                            .any(|own| matches!(own, Instruction::Lock(_)) || own.awaits()) =>
                {
                    facts.features.insert(Feature::PrintMonitor);
                }
                _ => {}
            }
        }
        for (class, feature) in SPECIAL_MONITORS {
            let suspects = self.lowerer.suspect_monitors(feature);
            if !suspects.is_empty() {
                let class = self.lowerer.classes().known(class);
                if program.locks_on(&self.subclasses(class)).iter().any(|span| suspects.contains(span)) {
                    facts.features.insert(feature);
                }
            }
        }
        self.find_identities(program, facts);
    }

    /// Whether anything that the initialiser of a class makes can come to code that runs outside it.
    ///
    /// That takes a new thread, a subclass, or an object that was there before. Such an object can be reached only
    /// through a static field of another class, or through the thread's own.
    fn may_leak(&mut self, program: &Program, initialiser: FunctionId, class: ClassId) -> bool {
        for function in program.reached_from(initialiser) {
            if let Some(Code::Statics(other)) = self.lowerer.code_of(function)
                && other != class
                && self.lowerer.classes().is_subclass(other, class)
            {
                return true;
            }
        }
        instructions_from(program, initialiser).any(|instruction| match instruction.place() {
            Some(Place { region: Region::Field(field), key, .. }) => {
                let field = &program.fields[*field];
                let owner = item(key.clone(), 0);
                field.primitive.is_none() && (owner == NULL && field.class != class || owner == Expr::Thread)
            }
            _ => matches!(instruction, Instruction::Start(_)),
        })
    }

    /// Lambdas and raised exceptions are values, which cost no states, until a program may tell two apart.
    fn find_identities(&mut self, program: &Program, facts: &mut Facts) {
        let throwable = self.lowerer.classes().known(Known::Throwable);
        if program.tells_apart(&self.subclasses(throwable)) {
            facts.features.insert(Feature::RaisedIdentity);
        }
        let mut lambdas: Vec<ClassId> = self.classes.iter().copied().collect();
        lambdas.retain(|&class| matches!(self.lowerer.classes()[class].kind, Kind::Lambda(_)));
        // The JVM makes one object of a lambda that copies nothing.
        lambdas.retain(|&class| self.lowerer.copies_variables(class));
        let mut pending = vec![&lambdas[..]];
        while let Some(some) = pending.pop() {
            match some {
                _ if some.is_empty() || !program.tells_apart(some) => {}
                &[only] => drop(facts.features.insert(Feature::Identity(only))),
                _ => pending.extend(<[_; 2]>::from(some.split_at(some.len() / 2))),
            }
        }
    }
}

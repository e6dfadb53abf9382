//! Finds the functions that can run and the classes that can have objects, each by the other (rapid type analysis,
//! Bacon and Sweeney, 1996). Only those functions are lowered, so the rest of a program may use anything.

mod findings;

use ccs_syntax::{Binary, Interner, Located, Unary, Value};
use indexmap::IndexMap;
use program::Program;
use program::ir::{Callee, Expr, Function, FunctionId, Instruction, MethodId, NULL, op, truth};

use crate::classes::Kind;
use crate::library::Known;
use crate::lower::{Lowered, Lowerer};
use crate::types::ClassId;
use crate::{Facts, JavaError};

pub(crate) struct Reached {
    pub(crate) program: Program,
    pub(crate) facts: Facts,
    pub(crate) errors: Vec<Located<JavaError>>,
}

/// What runs when one method is called on one class of receivers.
#[derive(Default)]
struct Targets {
    /// How many of the classes with objects have been looked at.
    done: usize,
    functions: IndexMap<FunctionId, Vec<ClassId>>,
}

struct Search<'r, 'a> {
    lowerer: Lowerer<'r, 'a>,
    errors: Interner<Located<JavaError>>,
    reached: Interner<FunctionId>,
    /// The code of the first of those.
    lowered: Vec<Function>,
    /// The classes that can have objects.
    classes: Interner<ClassId>,
    calls: IndexMap<(MethodId, ClassId), Targets>,
}

pub(crate) fn reach(mut lowerer: Lowerer<'_, '_>) -> Reached {
    let mut search = Search {
        errors: Interner::default(),
        reached: [FunctionId::MAIN, FunctionId::THREAD].into_iter().collect(),
        lowered: Vec::new(),
        classes: [lowerer.classes().known(Known::String)].into_iter().collect(),
        calls: IndexMap::new(),
        lowerer,
    };
    while search.lowered.len() < search.reached.len() {
        while let Some(&id) = search.reached.get_index(search.lowered.len()) {
            search.lower(id);
        }
        search.find_targets();
    }
    search.finish()
}

impl Search<'_, '_> {
    fn lower(&mut self, id: FunctionId) {
        let Lowered { function, errors } = self.lowerer.function(id);
        self.errors.extend(errors);
        for instruction in function.code.iter().map(|node| &node.instruction) {
            self.reached.extend(instruction.callees());
            match *instruction {
                Instruction::New(_, class, _) => self.classes.extend(class),
                Instruction::Call(_, Callee::Virtual(method, class), _) => {
                    self.calls.entry((method, class)).or_default();
                }
                _ => {}
            }
            for part in instruction.operands().into_iter().flat_map(Expr::walk) {
                if let Expr::Make(class, _) = *part {
                    self.classes.insert(class);
                }
            }
        }
        self.lowered.push(function);
    }

    fn find_targets(&mut self) {
        for (&(method, receiver), targets) in &mut self.calls {
            for &class in self.classes.iter().skip(targets.done) {
                if self.lowerer.classes().is_subclass(class, receiver) {
                    match self.lowerer.target(class, method) {
                        Ok(function) => targets.functions.entry(function).or_default().push(class),
                        Err(error) => drop(self.errors.insert(error)),
                    }
                }
            }
            targets.done = self.classes.len();
            self.reached.extend(targets.functions.keys());
        }
    }

    fn finish(mut self) -> Reached {
        let lowered = self.reached.iter().copied().zip(std::mem::take(&mut self.lowered));
        let (mut program, mut facts) = self.lowerer.program(lowered);
        let mut functions = std::mem::take(&mut program.functions);
        for node in functions.iter_mut().flat_map(|function| &mut function.code) {
            self.settle(&program, &mut node.instruction);
        }
        program.functions = functions;
        let mut conditions = std::mem::take(&mut program.conditions);
        for condition in conditions.iter_mut().chain(facts.promises.iter_mut().flat_map(|own| &mut own.conditions)) {
            *condition = self.settled(&program, condition);
        }
        program.conditions = conditions;
        self.find_features(&program, &mut facts);
        let mut errors: Vec<_> = self.errors.into_iter().collect();
        errors.sort_by_key(|error| error.span);
        Reached { program, facts, errors }
    }

    /// Replaces what had to wait until all classes were known.
    fn settle(&mut self, program: &Program, instruction: &mut Instruction) {
        if let Instruction::Call(_, callee, _) = instruction
            && let Callee::Virtual(method, class) = *callee
        {
            *callee = Callee::Dispatch(self.calls[&(method, class)].functions.clone().into_iter().collect());
        }
        for operand in instruction.operands_mut() {
            *operand = self.settled(program, operand);
        }
        if let Instruction::Branch(Expr::Constant(Value::Bool(known)), yes, no) = *instruction {
            *instruction = Instruction::Goto(if known { yes } else { no });
        }
    }

    /// Turns the tests of a value's class into tests against the classes that have objects.
    fn settled(&mut self, program: &Program, expr: &Expr) -> Expr {
        expr.rewritten(&mut |part| match part {
            Expr::Is(value, class) => program.is_among(*value, &self.subclasses(class)),
            Expr::Fits(parts, known) => self.store_test(program, &parts, known),
            other => other,
        })
    }

    /// Those that have objects.
    fn subclasses(&mut self, of: ClassId) -> Vec<ClassId> {
        self.classes.iter().copied().filter(|&class| self.lowerer.classes().is_subclass(class, of)).collect()
    }

    /// Whether an array can hold a value, which is in doubt only if its class is below the one that is known.
    fn store_test(&mut self, program: &Program, [array, value]: &[Expr; 2], known: ClassId) -> Expr {
        let mut fits = truth(true);
        for class in self.subclasses(known).into_iter().filter(|&class| class != known) {
            let Kind::Array(element) = self.lowerer.classes()[class].kind.clone() else { continue };
            let Some(element) = self.lowerer.classes().runtime_class(&element) else { continue };
            let is_other = op(Unary::Not, [program.is_among(array.clone(), &[class])]);
            let is_null = op(Binary::Equal, [value.clone(), NULL]);
            let is_element = program.is_among(value.clone(), &self.subclasses(element));
            fits = op(Binary::And, [fits, op(Binary::Or, [is_other, is_null, is_element])]);
        }
        fits
    }
}

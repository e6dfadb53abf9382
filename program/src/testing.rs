//! Small programs for the unit tests.

use ccs_syntax::Binary;

use crate::ir::*;

fn function(name: &str, code: Vec<Instruction>) -> Function {
    let code = code.into_iter().chain([Instruction::Stop]).map(Node::bare).collect();
    Function { name: name.to_owned(), parameters: 0, locals: vec!["n".into(), "m".into()], code }
}

/// A program with the static fields `x` and `y`, and the locals `n` and `m` in each function.
pub(crate) fn threads(main: Vec<Instruction>, other: Vec<Instruction>) -> Program {
    let class = Class { tag: "Thread".into(), name: "Thread".to_owned(), kind: ClassKind::Object };
    let field = |name: &str| Field {
        key: name.into(),
        name: name.to_owned(),
        primitive: Some(Prim::Int),
        role: FieldRole::Data,
    };
    let functions = vec![function("Main", main), function("Other", other)];
    Program::new(functions, vec![class], vec![field("x"), field("y")], ClassId::OBJECT)
}

fn place(field: usize) -> Place {
    Place { plain: true, ..threads(Vec::new(), Vec::new()).place(NULL, FieldId::new(field)) }
}

pub(crate) fn get(into: Local, field: usize) -> Instruction {
    Instruction::Read { into, place: place(field), mode: ReadMode::Get, until: None, interrupt: None }
}

pub(crate) fn set(field: usize, value: Expr) -> Instruction {
    Instruction::Write { place: place(field), value, mode: WriteMode::Set }
}

/// Makes a thread in `m`, and starts it.
pub(crate) fn start() -> [Instruction; 2] {
    [Instruction::New(1, Some(ClassId::OBJECT), Vec::new()), Instruction::Start(Expr::Local(1))]
}

/// A whole function that counts `n` up to a number.
pub(crate) fn counted_loop(turns: i64, body: Instruction) -> Vec<Instruction> {
    vec![
        Instruction::Assign(0, int(0)),
        Instruction::Loop(Termination::Certain),
        Instruction::Branch(op(Binary::Less, [Expr::Local(0), int(turns)]), 3, 6),
        body,
        Instruction::Assign(0, op(Binary::Add, [Expr::Local(0), int(1)])),
        Instruction::Goto(1),
    ]
}

//! Tries every interleaving of a crowd.

use std::collections::{BTreeSet, HashSet};

use super::{A, Act, BOXES, Cell, Crowd, SHARED, SLOTS, X};

/// One indivisible thing that a thread does. It has two registers, and a third for the cell of a box.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Atom {
    /// Into the first register or the second. No cell stands for that of the box.
    Load(Option<usize>, usize),
    /// Stores the first times a factor, modulo a number, plus the second and a constant, and clears the registers.
    Store(Option<usize>, [i32; 3]),
    /// Loads, and adds.
    Fetch(usize, i32),
    SkipUnless(i32, usize),
    Jump(usize),
    Enter(usize),
    /// Loads 1 if it enters.
    Try,
    Leave(usize),
    Put(i32),
    /// Into the second register.
    Take,
    Size,
    CountDown,
    /// Waits until the latch has been counted down so often.
    Pass(usize),
    FindBox,
    NewBox,
    Publish,
    Start(usize),
    /// A task gets a worker, and gives it back.
    Begin,
    Finish,
    Await(usize),
    /// Adds the first register to the result, as a digit.
    Note,
}

fn compile(all: &[Act], (me, threads): (usize, usize), code: &mut Vec<Atom>) {
    const AS_IT_IS: i32 = i32::MAX;
    let who = (me, threads);
    let unless = |value: i32, inner: &[Act], code: &mut Vec<Atom>| {
        let test = code.len();
        code.push(Atom::Note);
        compile(inner, who, code);
        code[test] = Atom::SkipUnless(value, code.len());
    };
    let address = |cell: Cell, code: &mut Vec<Atom>| match cell {
        Cell::Atomic(which) => Some(A + which),
        Cell::Plain(which) => Some(X + which),
        Cell::Slot(on) => Some(SLOTS + (me + on) % threads),
        Cell::Boxed => {
            code.push(Atom::FindBox);
            None
        }
    };
    for act in all {
        match *act {
            Act::Add(Cell::Atomic(which), step) => {
                code.push(Atom::Fetch(A + which, step));
                unless(0, &[], code);
            }
            Act::Add(cell, step) => {
                let at = address(cell, code);
                code.extend([Atom::Load(at, 0), Atom::Store(at, [1, AS_IT_IS, step])]);
            }
            Act::Set(cell, value) => {
                let at = address(cell, code);
                code.push(Atom::Store(at, [0, 1, value]));
            }
            Act::AddField(own, other) => {
                let [own, other] = [X + own, X + other].map(Some);
                code.extend([Atom::Load(own, 0), Atom::Load(other, 1), Atom::Store(own, [1, AS_IT_IS, 0])]);
            }
            Act::Double(which) => {
                code.extend([Atom::Load(Some(X + which), 0), Atom::Store(Some(X + which), [2, 5, 0])])
            }
            Act::If(cell, value, ref inner) => {
                let at = address(cell, code);
                code.push(Atom::Load(at, 0));
                unless(value, inner, code);
            }
            Act::IfTicket(which, value, ref inner) => {
                code.push(Atom::Fetch(A + which, 1));
                unless(value, inner, code);
            }
            Act::IfNumber(number, _, ref inner) => compile(if number == me { inner } else { &[] }, who, code),
            Act::Locked(lock, ref inner) => {
                code.push(Atom::Enter(lock));
                compile(inner, who, code);
                code.push(Atom::Leave(lock));
            }
            Act::Tried(ref inner) => {
                code.extend([Atom::Try, Atom::Note]);
                let test = code.len() - 1;
                compile(inner, who, code);
                code.extend([Atom::Leave(2), Atom::Note]);
                let exit = code.len() - 1;
                code[test] = Atom::SkipUnless(1, code.len());
                compile(&[Act::Add(Cell::Atomic(1), 4)], who, code);
                code[exit] = Atom::Jump(code.len());
            }
            Act::Twice(ref inner) => (0..2).for_each(|_| compile(inner, who, code)),
            Act::Put(is_own) => code.push(Atom::Put(if is_own { me as i32 } else { 1 })),
            Act::Take => {
                code.extend([Atom::Put(2), Atom::Take, Atom::Load(Some(X + 1), 0), Atom::Store(Some(X + 1), [2, 5, 0])])
            }
            Act::IfQueued(ref inner) => {
                code.push(Atom::Size);
                unless(1, inner, code);
            }
            Act::CountDown => code.push(Atom::CountDown),
            Act::Share(changes) => {
                code.extend([Atom::NewBox, Atom::Publish]);
                code.extend(changes.then_some(Atom::Store(None, [0, 1, 2])));
            }
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Thread {
    at: Option<usize>,
    registers: [i32; 2],
    the_box: usize,
    locks: Vec<usize>,
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct World {
    cells: Vec<i32>,
    threads: Vec<Thread>,
    queue: Vec<i32>,
    /// The workers that have nothing to do, and the tasks that have begun.
    idle: usize,
    begun: usize,
    counted: usize,
    result: i64,
}

/// All that a program can come to.
#[derive(Debug, Default)]
pub(crate) struct Outcomes {
    pub(crate) results: BTreeSet<i64>,
    pub(crate) deadlocks: bool,
    pub(crate) races: bool,
}

fn step(code: &[Vec<Atom>], world: &World, me: usize) -> Option<World> {
    let at = world.threads[me].at?;
    let is_free =
        |lock: usize| world.threads.iter().enumerate().all(|(other, own)| other == me || !own.locks.contains(&lock));
    let mut next = world.clone();
    let own = &mut next.threads[me];
    own.at = Some(at + 1);
    match *code[me].get(at)? {
        Atom::Load(cell, register) => own.registers[register] = world.cells[cell.unwrap_or(own.the_box)],
        Atom::Store(cell, [factor, modulus, constant]) => {
            let [first, second] = std::mem::take(&mut own.registers);
            next.cells[cell.unwrap_or(own.the_box)] = first * factor % modulus + second + constant;
        }
        Atom::Fetch(cell, step) => (own.registers[0], next.cells[cell]) = (world.cells[cell], world.cells[cell] + step),
        Atom::SkipUnless(value, target) if std::mem::take(&mut own.registers[0]) != value => own.at = Some(target),
        Atom::SkipUnless(..) => {}
        Atom::Jump(target) => own.at = Some(target),
        Atom::Enter(lock) if is_free(lock) => own.locks.push(lock),
        Atom::Try if is_free(2) => (own.registers[0], ()) = (1, own.locks.push(2)),
        Atom::Try => {}
        Atom::Leave(_) => drop(own.locks.pop()),
        Atom::Put(item) => next.queue.push(item),
        Atom::Take if !world.queue.is_empty() => own.registers[1] = next.queue.remove(0),
        Atom::Size => own.registers[0] = world.queue.len() as i32,
        Atom::CountDown => next.counted += 1,
        Atom::Pass(count) if world.counted >= count => {}
        Atom::FindBox => own.the_box = world.cells[SHARED] as usize,
        Atom::NewBox => (own.the_box, ()) = (world.cells.len(), next.cells.push(1)),
        Atom::Publish => next.cells[SHARED] = own.the_box as i32,
        Atom::Start(thread) => next.threads[thread].at = Some(0),
        Atom::Begin if world.idle > 0 && world.begun + 3 == me => {
            (next.idle, next.begun) = (world.idle - 1, world.begun + 1)
        }
        Atom::Finish => next.idle += 1,
        Atom::Await(thread) if world.threads[thread].at == Some(code[thread].len()) => {}
        Atom::Note => next.result = (world.result * 31 + i64::from(std::mem::take(&mut own.registers[0]))) % 1_000_003,
        Atom::Enter(_) | Atom::Take | Atom::Begin | Atom::Await(_) | Atom::Pass(_) => return None,
    }
    Some(next)
}

/// The plain cell that a thread is about to use, and whether it writes.
fn access(code: &[Vec<Atom>], world: &World, me: usize) -> Option<(usize, bool)> {
    let own = &world.threads[me];
    let (cell, writes) = match *code[me].get(own.at?)? {
        Atom::Load(cell, _) => (cell, false),
        Atom::Store(cell, _) => (cell, true),
        _ => return None,
    };
    Some((cell.unwrap_or(own.the_box), writes)).filter(|&(cell, _)| cell >= X)
}

impl Crowd {
    fn code(&self) -> Vec<Vec<Atom>> {
        let mut code = vec![Vec::new(); self.threads + 1];
        let (first, last) = self.joined();
        for me in 0..self.threads {
            code[me + 1].extend((self.is_pool && me >= 2).then_some(Atom::Begin));
            compile(&self.task, (me, self.threads), &mut code[me + 1]);
            code[me + 1].extend(self.latch.map(|_| Atom::CountDown));
            code[me + 1].extend(self.is_pool.then_some(Atom::Finish));
            code[0].push(Atom::Start(me + 1));
            compile(&self.starting, (me, self.threads), &mut code[0]);
        }
        code[0].extend(self.latch.map(|fewer| Atom::Pass(self.threads - fewer)));
        code[0].extend((1..=first).map(Atom::Await));
        compile(&self.early.1, (0, self.threads), &mut code[0]);
        let lock = self.joins_under.filter(|_| !self.is_pool);
        code[0].extend(lock.map(Atom::Enter));
        code[0].extend((first + 1..=last).map(Atom::Await));
        code[0].extend(lock.map(Atom::Leave));
        code[0]
            .extend([A, A + 1, X, X + 1, SLOTS].into_iter().flat_map(|cell| [Atom::Load(Some(cell), 0), Atom::Note]));
        code[0].extend([Atom::FindBox, Atom::Load(None, 0), Atom::Note]);
        code
    }

    /// `None` if it has more than so many states.
    pub(crate) fn outcomes(&self, most: usize) -> Option<Outcomes> {
        let code = self.code();
        let mut first =
            World { cells: vec![0; BOXES + 1], threads: vec![Thread::default(); code.len()], ..World::default() };
        (first.cells[SHARED], first.threads[0].at) = (BOXES as i32, Some(0));
        let (mut seen, mut pending) = (HashSet::from([first.clone()]), vec![first]);
        let mut outcomes = Outcomes::default();
        while let Some(world) = pending.pop() {
            let has_ended = |me: usize| world.threads[me].at == Some(code[me].len());
            let next: Vec<World> = (0..code.len()).filter_map(|me| step(&code, &world, me)).collect();
            let accesses: Vec<(usize, bool)> = (0..code.len()).filter_map(|me| access(&code, &world, me)).collect();
            let meet =
                |at: usize| accesses[..at].iter().any(|other| other.0 == accesses[at].0 && (other.1 || accesses[at].1));
            outcomes.races |= (0..accesses.len()).any(meet);
            outcomes.deadlocks |= next.is_empty() && !(0..code.len()).all(has_ended);
            outcomes.results.extend(has_ended(0).then_some(world.result));
            pending.extend(next.into_iter().filter(|next| seen.insert(next.clone())));
            if seen.len() > most {
                return None;
            }
        }
        Some(outcomes)
    }
}

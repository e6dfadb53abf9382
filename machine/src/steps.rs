//! The steps of a compiled term, worked out from the values in registers.

use std::sync::Arc;

use ccs_syntax::{Action, Kind, Name, Spec, TermId, Value};
use lts::{CellRole, Label, Labels, Operation, Purpose, Report, Roles};
use rustc_hash::FxHashMap;

use crate::calc::Val;
use crate::code::{Code, Gate, Node};
use crate::registers::{Computed, Registers};
use crate::{Word, Words};

/// A step that a thread would take. A `Take` stands for its `Put` too.
#[derive(Clone, Copy, Debug)]
pub struct Offer {
    /// `None` for a step that needs no partner.
    pub operation: Option<Operation>,
    /// The label of such a step.
    pub label: Label,
    /// The object that it is on. For an allocation, a tuple that describes one.
    pub holder: Word,
    /// The field or the position, if it is on a cell.
    pub field: Word,
    /// What it writes, or what it must read.
    pub value: Word,
    /// What that cell holds at first.
    pub blank: Word,
    /// What is known of the cell.
    pub role: Option<CellRole>,
    /// What is known of the access.
    pub purpose: Option<Purpose>,
    /// Whether it is the head of a loop that may never end.
    pub is_endless: bool,
    /// Whether it may refuse what it reads.
    pub is_guarded: bool,
    /// Whether it is no step of the specification, but only goes on with a long computation.
    pub is_pause: bool,
    pub(crate) gate: TermId,
    /// The register and the value that a sum has chosen for it.
    chosen: Option<(u32, i64)>,
}

/// So many calls in a row are followed by a pause.
const BETWEEN_PAUSES: usize = 4096;
/// A pause stands for about as much work as so many steps.
const STEPS_OF_A_PAUSE: usize = BETWEEN_PAUSES / 2;

impl Offer {
    fn pause(call: TermId) -> Offer {
        Offer {
            operation: None,
            label: Label::TAU,
            holder: Word::NONE,
            field: Word::NONE,
            value: Word::NONE,
            blank: Word::NONE,
            role: None,
            purpose: None,
            is_endless: false,
            is_guarded: false,
            is_pause: true,
            gate: call,
            chosen: None,
        }
    }

    /// How many steps it counts for.
    #[inline]
    pub fn length(&self) -> usize {
        if self.is_pause { STEPS_OF_A_PAUSE } else { 1 }
    }
}

/// The cells that a thread may use in the midst of a computation. `NONE` stands for the value that a cell has at first.
pub trait Memory {
    /// What a cell holds, if it is one of those.
    fn read(&self, words: &Words, holder: Word, field: Word) -> Option<Word>;
    /// Gives a cell a value if it is one of those, and says whether it has.
    fn write(&mut self, words: &Words, holder: Word, field: Word, value: Word) -> bool;
}

/// What expressions are evaluated in.
pub(crate) struct Tables {
    pub(crate) words: Words,
    pub(crate) labels: Labels,
    /// What is known of the cells of a field, or of the arrays of a class: the first value, and the role.
    cells: FxHashMap<Word, (Word, Option<CellRole>)>,
}

impl Tables {
    pub(crate) fn new(words: Words) -> Self {
        Tables { words, labels: Labels::default(), cells: FxHashMap::default() }
    }
}

/// What never changes.
pub(crate) struct Program {
    pub(crate) spec: Arc<Spec>,
    pub(crate) roles: Roles,
    pub(crate) code: Code,
}

impl Program {
    pub(crate) fn gate(&self, term: TermId) -> &Gate {
        let Node::Gate(gate) = &self.code.nodes[term.index()] else { unreachable!("an offer is of a prefix") };
        gate
    }

    /// Follows calls and conditions, up to a term with steps. A loop that surely ends has none, so it pauses at a call.
    #[inline]
    pub(crate) fn enter(
        &self,
        tables: &mut Tables,
        registers: &mut Registers,
        mut term: TermId,
    ) -> Computed<Option<TermId>> {
        let (words, mut calls) = (&mut tables.words, 0);
        loop {
            term = match &self.code.nodes[term.index()] {
                Node::Stop => return Ok(None),
                Node::Branch(condition, then, _) if registers.truth(words, condition)? => *then,
                Node::Branch(_, _, None) => return Ok(None),
                Node::Branch(_, _, Some(otherwise)) => *otherwise,
                Node::Call(..) if calls == BETWEEN_PAUSES => return Ok(Some(term)),
                Node::Call(changes, body) => {
                    calls += 1;
                    for (register, calc) in changes {
                        registers.all[*register] = registers.val(words, calc)?;
                    }
                    *body
                }
                Node::Gate(_) | Node::Sum(_) | Node::Each(..) => return Ok(Some(term)),
            }
        }
    }

    pub(crate) fn list_offers(
        &self,
        tables: &mut Tables,
        registers: &mut Registers,
        term: TermId,
        offers: &mut Vec<Offer>,
    ) -> Computed<()> {
        match &self.code.nodes[term.index()] {
            // A name is chosen at once, so none is found occupied.
            Node::Gate(gate) if gate.operation == Some(Operation::Occupied) => {}
            Node::Gate(gate) => offers.push(self.offer(tables, registers, term, gate)?),
            Node::Sum(parts) => parts.iter().try_for_each(|&part| self.list_offers(tables, registers, part, offers))?,
            Node::Branch(condition, then, otherwise) => {
                if let Some(part) =
                    if registers.truth(&mut tables.words, condition)? { Some(*then) } else { *otherwise }
                {
                    self.list_offers(tables, registers, part, offers)?;
                }
            }
            Node::Each(register, bounds, part) => {
                let (low, high) =
                    (registers.int(&mut tables.words, &bounds[0])?, registers.int(&mut tables.words, &bounds[1])?);
                let before = registers.all[*register];
                for number in low..=high {
                    registers.all[*register] = Val::int(number);
                    let first = offers.len();
                    self.list_offers(tables, registers, *part, offers)?;
                    offers[first..].iter_mut().for_each(|offer| offer.chosen = Some((*register as u32, number)));
                }
                registers.all[*register] = before;
            }
            Node::Stop => {}
            Node::Call(..) => offers.push(Offer::pause(term)),
        }
        Ok(())
    }

    #[inline]
    fn offer(&self, tables: &mut Tables, registers: &mut Registers, term: TermId, gate: &Gate) -> Computed<Offer> {
        let mut word =
            |calc: &Option<_>| calc.as_ref().map_or(Ok(Word::NONE), |calc| registers.word(&mut tables.words, calc));
        let (holder, field, value) = (word(&gate.holder)?, word(&gate.field)?, word(&gate.value)?);
        let (blank, role) =
            if field == Word::NONE { (Word::FALSE, None) } else { self.cell(tables, registers, holder, field)? };
        let is_solo = gate.operation.is_none() && gate.prefix.kind != Kind::Tau;
        Ok(Offer {
            operation: gate.operation,
            label: if is_solo { self.label(tables, gate, value) } else { Label::TAU },
            holder,
            field,
            value,
            blank,
            role,
            purpose: gate.purpose,
            is_endless: gate.is_endless,
            is_guarded: gate.guard.is_some() || gate.operation == Some(Operation::Read) && value != Word::NONE,
            is_pause: false,
            gate: term,
            chosen: None,
        })
    }

    #[inline]
    fn cell(
        &self,
        Tables { words, cells, .. }: &mut Tables,
        registers: &mut Registers,
        holder: Word,
        field: Word,
    ) -> Computed<(Word, Option<CellRole>)> {
        let sort =
            if field.as_small().is_some() { words.items(holder).first().copied().unwrap_or(field) } else { field };
        if let Some(&known) = cells.get(&sort) {
            return Ok(known);
        }
        let (register, calc) = self.code.blank.as_ref().expect("a program that uses cells has them");
        let before = std::mem::replace(&mut registers.all[*register], Val::word(words.tuple(&[holder, field])));
        let blank = registers.word(words, calc);
        registers.all[*register] = before;
        Ok(*cells.entry(sort).or_insert((blank?, self.roles.cells.get(&words.value(field)).copied())))
    }

    fn label(&self, Tables { words, labels, .. }: &mut Tables, gate: &Gate, value: Word) -> Label {
        let name = &self.spec.terms[gate.prefix.name];
        let value = (value != Word::NONE).then(|| words.value(value));
        match (self.roles.signal(gate.prefix.name), value) {
            (Some(signal), detail) => labels.add_report(Report { signal, detail }),
            (None, Some(Value::Str(text))) if **name == *ccs_syntax::PRINT => labels.add(Action::printed(&text)),
            (None, value) => labels.add(Action { value, ..Action::pure(name, gate.prefix.kind) }),
        }
    }

    /// Takes the step of a gate if it is internal, or a plain access to a cell in a memory. Says whether it has.
    #[inline]
    pub(crate) fn take_alone(
        &self,
        tables: &mut Tables,
        registers: &mut Registers,
        gate: &Gate,
        memory: &mut impl Memory,
    ) -> Computed<bool> {
        let (Some(Operation::Read | Operation::Write), Some(holder), Some(field), None) =
            (gate.operation, &gate.holder, &gate.field, &gate.guard)
        else {
            return Ok(gate.prefix.kind == Kind::Tau);
        };
        let (holder, field) = (registers.word(&mut tables.words, holder)?, registers.word(&mut tables.words, field)?);
        let (blank, None) = self.cell(tables, registers, holder, field)? else { return Ok(false) };
        let words = &mut tables.words;
        match (gate.operation, gate.binds, &gate.value) {
            (Some(Operation::Read), Some(register), _) => {
                let Some(value) = memory.read(words, holder, field) else { return Ok(false) };
                registers.all[register] = Val::of(words, if value == Word::NONE { blank } else { value });
                Ok(true)
            }
            (Some(Operation::Write), _, Some(value)) => {
                let value = registers.word(words, value)?;
                Ok(memory.write(words, holder, field, if value == blank { Word::NONE } else { value }))
            }
            _ => Ok(false),
        }
    }

    /// Binds what an offer receives, and says whether it takes that.
    #[inline]
    pub(crate) fn receive(
        &self,
        words: &mut Words,
        registers: &mut Registers,
        offer: &Offer,
        answer: Word,
    ) -> Computed<bool> {
        let Node::Gate(gate) = &self.code.nodes[offer.gate.index()] else { return Ok(true) };
        if let Some((register, number)) = offer.chosen {
            registers.all[register as usize] = Val::int(number);
        }
        match gate.binds {
            Some(register) => registers.all[register] = Val::of(words, answer),
            None if offer.is_guarded => return Ok(answer == offer.value),
            None => {}
        }
        gate.guard.as_ref().map_or(Ok(true), |guard| registers.truth(words, guard))
    }

    /// Goes on behind an offer that has received its answer.
    #[inline]
    pub(crate) fn pass(
        &self,
        tables: &mut Tables,
        registers: &mut Registers,
        offer: &Offer,
    ) -> Computed<(Option<TermId>, Word)> {
        if offer.is_pause {
            return Ok((self.enter(tables, registers, offer.gate)?, Word::NONE));
        }
        let mut gate = self.gate(offer.gate);
        let mut stored = Word::NONE;
        if gate.operation == Some(Operation::Take) {
            gate = self.gate(gate.next);
            stored = gate.value.as_ref().map_or(Ok(stored), |value| registers.word(&mut tables.words, value))?;
        }
        Ok((self.enter(tables, registers, gate.next)?, stored))
    }

    pub(crate) fn capture(&self, words: &mut Words, registers: &Registers, term: TermId) -> Computed<Word> {
        let mut items = vec![words.int(term.index() as i64)];
        for name in self.spec.terms.free(term) {
            items.push(registers.word_of(words, registers.all[name.index()])?);
        }
        Ok(words.tuple(&items))
    }

    pub(crate) fn term_of(&self, words: &Words, place: Word) -> TermId {
        TermId::new(words.as_int(words.items(place)[0]).unwrap_or(0) as usize)
    }

    pub(crate) fn load(&self, words: &Words, registers: &mut Registers, place: Word) -> TermId {
        let term = self.term_of(words, place);
        registers.clear();
        for (name, &word) in self.spec.terms.free(term).iter().zip(&words.items(place)[1..]) {
            registers.all[name.index()] = Val::of(words, word);
        }
        term
    }

    pub(crate) fn variable(&self, words: &Words, place: Word, name: Option<Name>) -> Word {
        let position = self.spec.terms.free(self.term_of(words, place)).iter().position(|&own| Some(own) == name);
        position.map_or(Word::NONE, |position| words.items(place)[position + 1])
    }
}

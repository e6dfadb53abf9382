//! Where a thread can be, what it offers there, and where that leads.
//!
//! A *place* is a term with values for its variables. What has been worked out for one is kept, so a search that comes
//! by again only looks it up. A long computation would fill those tables in vain, so a cursor can also run *raw*.

use std::ops::Range;
use std::sync::Arc;

use ccs_syntax::{DefId, EvalError, Located, Name, Span, Spec, TermId, index_type};
use lts::{Fault, Labels, Roles, RunError, Whereabouts};
use rustc_hash::FxHashMap;

use crate::calc::Val;
use crate::code::{Code, Node};
use crate::registers::Registers;
use crate::steps::{Memory, Offer, Program, Tables};
use crate::{Names, Word, Words};

index_type! {
    /// A term with values for its variables.
    pub PlaceId
}

/// Where a thread is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cursor {
    /// It has ended.
    Ended,
    /// At a place.
    At(PlaceId),
    /// At a term, with its values in the machine. Only one thread at a time can be.
    Raw(TermId),
}

struct Place {
    /// The number of the term, and the values.
    word: Word,
    offers: Range<u32>,
    held: Word,
    own: Word,
}

/// Where an offer leads, and what it puts back if it is a `Take`. `None` if it refuses the answer.
type Outcome = Option<(Cursor, Word)>;

/// A program, and what has been worked out of it.
pub struct Machine {
    pub(crate) program: Program,
    tables: Tables,
    /// Those of the raw cursor, and those for filling the tables.
    raw: Registers,
    spare: Registers,
    raw_offers: Vec<Offer>,
    places: Vec<Place>,
    by_word: FxHashMap<Word, PlaceId>,
    offers: Vec<Offer>,
    /// For each of those, the last answer that it has had and the outcome. The earlier ones are in `outcomes`.
    latest: Vec<Option<(Word, Outcome)>>,
    outcomes: FxHashMap<(u32, Word), Outcome>,
}

fn fault(error: impl std::borrow::Borrow<EvalError>) -> Fault {
    Arc::new(Located::new(RunError::Eval(error.borrow().clone()), Span::NONE))
}

impl Machine {
    /// Compiles the open form of a program.
    pub fn new(spec: Arc<Spec>, roles: Roles, names: Names) -> Self {
        let mut words = Words::default();
        let code = Code::of(&spec, &roles, &mut words, names);
        let [raw, spare] = [(); 2].map(|()| Registers::new(code.registers));
        Machine {
            program: Program { spec, roles, code },
            tables: Tables::new(words),
            raw,
            spare,
            raw_offers: Vec::new(),
            places: Vec::new(),
            by_word: FxHashMap::default(),
            offers: Vec::new(),
            latest: Vec::new(),
            outcomes: FxHashMap::default(),
        }
    }

    /// Its terms.
    pub fn spec(&self) -> &Arc<Spec> {
        &self.program.spec
    }

    /// What its parts are for.
    #[inline]
    pub fn roles(&self) -> &Roles {
        &self.program.roles
    }

    /// The values so far.
    #[inline]
    pub fn words(&self) -> &Words {
        &self.tables.words
    }

    /// The same, to be added to.
    #[inline]
    pub fn words_mut(&mut self) -> &mut Words {
        &mut self.tables.words
    }

    /// The actions and the reports that have been offered so far.
    #[inline]
    pub fn labels(&self) -> &Labels {
        &self.tables.labels
    }

    /// Where the main thread begins.
    pub fn main(&mut self) -> Result<Cursor, Fault> {
        self.begin(self.program.code.main)
    }

    /// Where the thread of an object begins.
    pub fn started(&mut self, object: Word) -> Result<Cursor, Fault> {
        let (register, first) = self.program.code.started.expect("a program that starts threads has them");
        self.spare.all[register] = Val::word(object);
        self.begin(first)
    }

    fn begin(&mut self, term: TermId) -> Result<Cursor, Fault> {
        let entered = self.program.enter(&mut self.tables, &mut self.spare, term).map_err(fault)?;
        self.spare_place(entered)
    }

    fn spare_place(&mut self, term: Option<TermId>) -> Result<Cursor, Fault> {
        let Some(term) = term else { return Ok(Cursor::Ended) };
        let word = self.program.capture(&mut self.tables.words, &self.spare, term).map_err(fault)?;
        self.place(word).map(Cursor::At)
    }

    /// A place as a value, in which objects can be found and renamed.
    #[inline]
    pub fn word(&self, place: PlaceId) -> Word {
        self.places[place.index()].word
    }

    /// The place for such a value.
    pub fn place(&mut self, word: Word) -> Result<PlaceId, Fault> {
        if let Some(&known) = self.by_word.get(&word) {
            return Ok(known);
        }
        let Machine { program, tables, spare, offers, .. } = self;
        let term = program.load(&tables.words, spare, word);
        let first = offers.len() as u32;
        let listed = program.list_offers(tables, spare, term, offers);
        self.latest.resize(offers.len(), None);
        listed.map_err(fault)?;
        let [held, own] =
            [program.roles.held, program.roles.thread].map(|name| program.variable(&tables.words, word, name));
        self.places.push(Place { word, offers: first..offers.len() as u32, held, own });
        let place = PlaceId::new(self.places.len() - 1);
        self.by_word.insert(word, place);
        Ok(place)
    }

    /// The place of a cursor, unless it has ended.
    #[inline]
    pub fn fix(&mut self, cursor: Cursor) -> Result<Option<PlaceId>, Fault> {
        match cursor {
            Cursor::Ended => Ok(None),
            Cursor::At(place) => Ok(Some(place)),
            Cursor::Raw(term) => {
                let word = self.program.capture(&mut self.tables.words, &self.raw, term).map_err(fault)?;
                self.place(word).map(Some)
            }
        }
    }

    /// Makes a cursor the raw one.
    pub fn loosen(&mut self, cursor: Cursor) -> Result<Cursor, Fault> {
        let Cursor::At(place) = cursor else { return Ok(cursor) };
        let term = self.program.load(&self.tables.words, &mut self.raw, self.places[place.index()].word);
        self.arrive(Some(term))
    }

    #[inline]
    fn arrive(&mut self, term: Option<TermId>) -> Result<Cursor, Fault> {
        let Some(term) = term else { return Ok(Cursor::Ended) };
        self.raw_offers.clear();
        self.program.list_offers(&mut self.tables, &mut self.raw, term, &mut self.raw_offers).map_err(fault)?;
        Ok(Cursor::Raw(term))
    }

    /// What a thread offers to do.
    #[inline]
    pub fn offers(&self, cursor: Cursor) -> &[Offer] {
        match cursor {
            Cursor::Ended => &[],
            Cursor::At(place) => {
                let Range { start, end } = self.places[place.index()].offers;
                &self.offers[start as usize..end as usize]
            }
            Cursor::Raw(_) => &self.raw_offers,
        }
    }

    /// Whether the offer at a position takes what it would read.
    #[inline]
    pub fn accepts(&mut self, cursor: Cursor, position: usize, answer: Word) -> Result<bool, Fault> {
        let Cursor::At(place) = cursor else {
            let offer = &self.raw_offers[position];
            let bound = self.program.gate(offer.gate).binds.map(|register| (register, self.raw.all[register]));
            let accepts = self.program.receive(&mut self.tables.words, &mut self.raw, offer, answer);
            if let Some((register, before)) = bound {
                self.raw.all[register] = before;
            }
            return accepts.map_err(fault);
        };
        Ok(self.outcome(place, position, answer)?.is_some())
    }

    /// Takes the offer at a position, with what it reads or allocates. Gives where that leads, and what a `Take` puts back.
    #[inline]
    pub fn resume(&mut self, cursor: Cursor, position: usize, answer: Word) -> Result<(Cursor, Word), Fault> {
        let Cursor::At(place) = cursor else {
            let Machine { program, tables, raw, raw_offers, .. } = self;
            program.receive(&mut tables.words, raw, &raw_offers[position], answer).map_err(fault)?;
            let (next, stored) = program.pass(tables, raw, &raw_offers[position]).map_err(fault)?;
            return Ok((self.arrive(next)?, stored));
        };
        Ok(self.outcome(place, position, answer)?.expect("only an offer that accepts is taken"))
    }

    #[inline]
    fn outcome(&mut self, place: PlaceId, position: usize, answer: Word) -> Result<Outcome, Fault> {
        let number = self.places[place.index()].offers.start as usize + position;
        match self.latest[number] {
            Some((last, outcome)) if last == answer => Ok(outcome),
            _ => self.other_outcome(place, number, answer),
        }
    }

    fn other_outcome(&mut self, place: PlaceId, number: usize, answer: Word) -> Result<Outcome, Fault> {
        if let Some(&known) = self.outcomes.get(&(number as u32, answer)) {
            return Ok(known);
        }
        let Machine { program, tables, spare, offers, places, .. } = self;
        program.load(&tables.words, spare, places[place.index()].word);
        let mut outcome = None;
        if program.receive(&mut tables.words, spare, &offers[number], answer).map_err(fault)? {
            let (next, stored) = program.pass(tables, spare, &offers[number]).map_err(fault)?;
            outcome = Some((self.spare_place(next)?, stored));
        }
        if let Some((earlier, outcome)) = self.latest[number].replace((answer, outcome)) {
            self.outcomes.insert((number as u32, earlier), outcome);
        }
        Ok(outcome)
    }

    /// Takes at most so many steps of the raw cursor, while each is its only one and is internal or on a cell in a memory.
    /// Gives how many they were, and whether one was the head of a loop that may never end.
    pub fn compute(
        &mut self,
        cursor: &mut Cursor,
        memory: &mut impl Memory,
        most: usize,
    ) -> Result<(usize, bool), Fault> {
        let Cursor::Raw(first) = *cursor else { return Ok((0, false)) };
        let (mut term, mut steps, mut is_endless) = (Some(first), 0, false);
        while steps < most
            && let Some(Node::Gate(gate)) = term.map(|term| &self.program.code.nodes[term.index()])
            && self.program.take_alone(&mut self.tables, &mut self.raw, gate, memory).map_err(fault)?
        {
            is_endless |= gate.is_endless;
            term = self.program.enter(&mut self.tables, &mut self.raw, gate.next).map_err(fault)?;
            steps += 1;
        }
        if steps > 0 {
            *cursor = self.arrive(term)?;
        }
        Ok((steps, is_endless))
    }

    /// The definition that an offer is in.
    #[inline]
    pub fn definition(&self, offer: &Offer) -> DefId {
        self.program.code.owners[offer.gate.index()]
    }

    /// The list of what a thread holds. It is `NONE` at the very end.
    #[inline]
    pub fn held(&mut self, cursor: Cursor) -> Result<Word, Fault> {
        self.context(cursor, self.program.roles.held, |place| place.held)
    }

    /// The object of a thread. It is `NONE` at the very end.
    #[inline]
    pub fn own(&mut self, cursor: Cursor) -> Result<Word, Fault> {
        self.context(cursor, self.program.roles.thread, |place| place.own)
    }

    #[inline]
    fn context(&mut self, cursor: Cursor, name: Option<Name>, stored: impl Fn(&Place) -> Word) -> Result<Word, Fault> {
        match (cursor, name) {
            (Cursor::At(place), _) => Ok(stored(&self.places[place.index()])),
            (Cursor::Raw(term), Some(name)) if self.program.spec.terms.free(term).contains(&name) => {
                self.raw.word_of(&mut self.tables.words, self.raw.all[name.index()]).map_err(fault)
            }
            _ => Ok(Word::NONE),
        }
    }

    /// The variables of a place, with their values.
    pub fn variables(&self, place: PlaceId) -> impl Iterator<Item = (Name, Word)> {
        let word = self.word(place);
        let names = self.program.spec.terms.free(self.program.term_of(self.words(), word));
        names.iter().copied().zip(self.words().items(word)[1..].iter().copied())
    }

    /// The definition that a place is in, and the numbers of the frames on its stack, the innermost first.
    pub fn calls(&self, place: PlaceId) -> (DefId, impl Iterator<Item = usize>) {
        let (words, word) = (self.words(), self.word(place));
        let stack = self.program.variable(words, word, self.roles().stack);
        let frames = std::iter::successors(Some(stack), |&frame| words.items(frame).get(1).copied());
        let numbers = frames.filter_map(|frame| Some(words.as_int(*words.items(frame).first()?)? as usize));
        (self.program.code.owners[self.program.term_of(words, word).index()], numbers)
    }

    /// A place, for those who know the program.
    pub fn whereabouts(&mut self, place: PlaceId) -> Whereabouts {
        let held = self.places[place.index()].held;
        let held = (held != Word::NONE).then(|| self.words_mut().value(held));
        let (definition, calls) = self.calls(place);
        Whereabouts { definition, calls: calls.collect(), held }
    }
}

//! Programs that tempt the reductions: threads that are nearly alike, updates that nearly commute, and a result that is
//! read once.

mod interpreter;

use quickcheck::{Arbitrary, Gen};

/// The cells: two atomics, two plain fields, a volatile reference, a slot for each thread, and then the boxes.
const A: usize = 0;
const X: usize = 2;
const SHARED: usize = 4;
const SLOTS: usize = 5;
const BOXES: usize = 9;
const LOCKS: [&str; 3] = ["m", "P.class", "lock"];

#[derive(Clone, Copy, Debug)]
enum Cell {
    Atomic(usize),
    Plain(usize),
    /// That of the thread so many places on.
    Slot(usize),
    /// The field of the box that is shared.
    Boxed,
}

#[derive(Clone, Debug)]
enum Act {
    Add(Cell, i32),
    Set(Cell, i32),
    /// `x += y` or `x += x`
    AddField(usize, usize),
    /// `x = x * 2 % 5`
    Double(usize),
    If(Cell, i32, Vec<Act>),
    /// `if (a.getAndAdd(1) == value)`
    IfTicket(usize, i32, Vec<Act>),
    /// If the thread's number is a value, which is found out in one of several ways.
    IfNumber(usize, usize, Vec<Act>),
    Locked(usize, Vec<Act>),
    /// Adds to an atomic if the lock is taken.
    Tried(Vec<Act>),
    Twice(Vec<Act>),
    /// Its own number, or 1.
    Put(bool),
    /// `y = y * 2 % 5 + queue.take()`, in a thread that has put something before.
    Take,
    IfQueued(Vec<Act>),
    CountDown,
    /// Shares a new box, and perhaps changes it afterwards.
    Share(bool),
}

fn pick<T: Clone>(random: &mut Gen, all: &[T]) -> T {
    random.choose(all).unwrap().clone()
}

/// Each program has a favourite kind of act, so that most of its acts commute.
fn acts(random: &mut Gen, depth: usize, favourite: usize) -> Vec<Act> {
    (0..pick(random, &[1, 1, 2])).map(|_| act(random, depth, favourite)).collect()
}

fn act(random: &mut Gen, depth: usize, favourite: usize) -> Act {
    let (which, value) = (pick(random, &[0, 0, 0, 1]), pick(random, &[0, 1, 1, 2]));
    let cell =
        pick(random, &[Cell::Atomic(which), Cell::Plain(which), Cell::Plain(which), Cell::Slot(which), Cell::Boxed]);
    let lock = pick(random, &[favourite % 3, favourite % 3, favourite % 3, 0, 1, 2]);
    let kind = if pick(random, &[true, true, false]) { favourite } else { pick(random, &Vec::from_iter(0..20)) };
    let flag = bool::arbitrary(random);
    let way = pick(random, &[0, 1, 2, 3, 4, 5]);
    let mut inner = || if depth == 0 { vec![Act::Add(Cell::Atomic(1), 1)] } else { acts(random, depth - 1, favourite) };
    match kind {
        0..3 => Act::Locked(lock, vec![Act::Add(Cell::Plain(which), 1 + value)]),
        3 => Act::Add(Cell::Atomic(which), 1 + value),
        4 => Act::Add(Cell::Slot(0), 1),
        5 => Act::Put(flag),
        6 => Act::Locked(lock, vec![Act::If(Cell::Plain(which), value, vec![Act::Add(Cell::Atomic(1), 1)])]),
        7 => Act::IfNumber(value as usize, way, inner()),
        8 => Act::Add(cell, 1),
        9 => Act::Set(cell, value),
        10 => pick(random, &[Act::AddField(which, 0), Act::AddField(which, 1), Act::Double(which)]),
        11 => Act::Locked(
            lock,
            vec![pick(random, &[Act::AddField(which, 0), Act::AddField(which, 1), Act::Double(which)])],
        ),
        12 => Act::If(cell, value, inner()),
        13 => Act::IfTicket(which, value, inner()),
        14 => Act::Locked(lock, inner()),
        15 => Act::Tried(inner()),
        16 => Act::Twice(inner()),
        17 if flag => pick(random, &[Act::IfQueued(vec![Act::Add(Cell::Atomic(1), 1)]), Act::CountDown]),
        17 | 18 => Act::Take,
        _ => Act::Share(flag),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Crowd {
    threads: usize,
    /// Whether they are tasks for two workers.
    is_pool: bool,
    task: Vec<Act>,
    /// The main thread does these after each start, and after it has joined so many threads; it then joins the others.
    starting: Vec<Act>,
    early: (usize, Vec<Act>),
    /// How many it never joins.
    unjoined: usize,
    /// The lock that it holds while it joins those others.
    joins_under: Option<usize>,
    /// If each counts a latch down at its end, that is awaited before the joins. It needs so many fewer than all.
    latch: Option<usize>,
}

impl Arbitrary for Crowd {
    fn arbitrary(random: &mut Gen) -> Self {
        let favourite = pick(random, &[0, 1, 2, 3, 3, 4, 5, 6, 7]);
        let mut seldom = |odds: usize| {
            let kind = pick(random, &[favourite, 6, 9, 12]);
            if pick(random, &Vec::from_iter(0..odds)) == 0 { vec![act(random, 0, kind)] } else { Vec::new() }
        };
        let (starting, early) = (seldom(4), seldom(3));
        Crowd {
            threads: pick(random, &[2, 3, 3]),
            is_pool: pick(random, &[false, false, true]),
            task: [acts(random, 1, favourite), acts(random, 0, favourite)].concat(),
            starting,
            early: (pick(random, &[0, 1, 2]), early),
            unjoined: pick(random, &[0, 0, 0, 1, 2]),
            joins_under: pick(random, &[None, None, None, None, Some(favourite % 3)]),
            latch: pick(random, &[None, None, None, Some(0), Some(0), Some(1)]),
        }
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let mut all =
            vec![Crowd { starting: Vec::new(), ..self.clone() }, Crowd { early: (0, Vec::new()), ..self.clone() }];
        all.extend(
            (0..self.task.len())
                .map(|at| Crowd { task: [&self.task[..at], &self.task[at + 1..]].concat(), ..self.clone() }),
        );
        let size = |crowd: &Crowd| crowd.task.len() + crowd.starting.len() + crowd.early.1.len();
        all.retain(|smaller| size(smaller) < size(self));
        Box::new(all.into_iter())
    }
}

fn java(all: &[Act], depth: usize) -> String {
    let name = |cell: &Cell| match *cell {
        Cell::Atomic(which) => ["a", "b"][which].to_owned(),
        Cell::Plain(which) => ["x", "y"][which].to_owned(),
        Cell::Slot(on) => format!("slots[(me + {on}) % N]"),
        Cell::Boxed => "shared.v".to_owned(),
    };
    let body = |inner: &[Act]| format!("{{ {} }}", java(inner, depth + 1));
    let one = |act: &Act| match act {
        Act::Add(cell @ Cell::Atomic(_), step) => format!("{}.addAndGet({step});", name(cell)),
        Act::Add(cell, step) => format!("{} += {step};", name(cell)),
        Act::Set(cell @ Cell::Atomic(_), value) => format!("{}.set({value});", name(cell)),
        Act::Set(cell, value) => format!("{} = {value};", name(cell)),
        Act::AddField(own, other) => format!("{} += {};", name(&Cell::Plain(*own)), name(&Cell::Plain(*other))),
        Act::Double(which) => format!("{0} = {0} * 2 % 5;", name(&Cell::Plain(*which))),
        Act::If(cell @ Cell::Atomic(_), value, inner) => {
            format!("if ({}.get() == {value}) {}", name(cell), body(inner))
        }
        Act::If(cell, value, inner) => format!("if ({} == {value}) {}", name(cell), body(inner)),
        Act::IfTicket(which, value, inner) => {
            format!("if ({}.getAndAdd(1) == {value}) {}", name(&Cell::Atomic(*which)), body(inner))
        }
        Act::IfNumber(number, way, inner) => {
            let tests = [
                format!("me == {number}"),
                format!("name.equals(\"w{number}\")"),
                format!("!name.equals(\"none\") && own.rank > {number} - 1 && own.rank <= {number}"),
                format!("boxes.get(0) == {number}"),
                format!("boxes.contains({number})"),
                format!("name.endsWith(\"{number}\")"),
            ];
            format!("if ({}) {}", tests[*way], body(inner))
        }
        Act::Locked(2, inner) => format!("lock.lock(); try {} finally {{ lock.unlock(); }}", body(inner)),
        Act::Locked(lock, inner) => format!("synchronized ({}) {}", LOCKS[*lock], body(inner)),
        Act::Tried(inner) => format!("if (lock.tryLock()) {{ {} lock.unlock(); }} else b.addAndGet(4);", body(inner)),
        Act::Twice(inner) => format!("for (int turn{depth} = 0; turn{depth} < 2; turn{depth}++) {}", body(inner)),
        Act::Put(is_own) => format!("put({});", if *is_own { "me" } else { "1" }),
        Act::Take => "{ put(2); int got = take(); y = y * 2 % 5 + got; }".to_owned(),
        Act::IfQueued(inner) => format!("if (queue.size() == 1) {}", body(inner)),
        Act::CountDown => "latch.countDown();".to_owned(),
        Act::Share(changes) => {
            format!("{{ P made = new P(); made.v = 1; shared = made; {} }}", if *changes { "made.v = 2;" } else { "" })
        }
    };
    all.iter().map(one).collect::<Vec<_>>().join("\n")
}

impl Crowd {
    fn joined(&self) -> (usize, usize) {
        if self.is_pool {
            (0, self.threads)
        } else {
            (self.early.0.min(self.threads - self.unjoined), self.threads - self.unjoined)
        }
    }

    /// The members of its class, and the body of `main`. It prints its result, and asserts that this is not `RARE`.
    pub(crate) fn java(&self) -> (String, String) {
        let members = format!(
            "static final int N = {}; static final long RARE = -1; static int x, y; int v, rank;
            static final AtomicInteger a = new AtomicInteger(), b = new AtomicInteger(); static volatile P shared = new P();
            static final int[] slots = new int[N]; static final Object m = new Object(); static final ReentrantLock lock = new ReentrantLock();
            static final BlockingQueue<Integer> queue = new LinkedBlockingQueue<>();
            static final CountDownLatch latch = new CountDownLatch(N - {});
            static void put(int item) {{ try {{ queue.put(item); }} catch (InterruptedException e) {{ }} }}
            static int take() {{ try {{ return queue.take(); }} catch (InterruptedException e) {{ return 0; }} }}
            static long with(long result, int digit) {{ return (result * 31 + digit) % 1000003; }}",
            self.threads,
            self.latch.unwrap_or(0)
        );
        let own = |number: &str| {
            format!(
                "int me = {number}; String name = \"w\" + me; P own = new P(); own.rank = me; List<Integer> boxes = List.of(me);"
            )
        };
        let [task, starting, early] = [&self.task, &self.starting, &self.early.1].map(|acts| java(acts, 0));
        let (first, last) = self.joined();
        let (make, start, join_first, join_rest) = match self.is_pool {
            true => (
                "ExecutorService pool = Executors.newFixedThreadPool(2);",
                "pool.execute(task);",
                String::new(),
                "pool.shutdown(); pool.awaitTermination(1, TimeUnit.HOURS);".to_owned(),
            ),
            false => (
                "Thread[] all = new Thread[N];",
                "all[i] = new Thread(task); all[i].start();",
                format!("for (int i = 0; i < {first}; i++) all[i].join();"),
                format!("for (int i = {first}; i < {last}; i++) all[i].join();"),
            ),
        };
        let join_rest = match self.joins_under.filter(|_| !self.is_pool) {
            None => join_rest,
            Some(2) => format!("lock.lock(); {join_rest} lock.unlock();"),
            Some(lock) => format!("synchronized ({}) {{ {join_rest} }}", LOCKS[lock]),
        };
        let [count, pass] = ["latch.countDown();", "latch.await();"].map(|text| self.latch.map_or("", |_| text));
        let main = format!(
            "{make}\nfor (int i = 0; i < N; i++) {{ {}\nRunnable task = () -> {{\n{task}\n{count}}};\n{start}\n{starting}\n}} {pass}
            {join_first}\n{{ {}\n{early}\n}}\n{join_rest}
            long result = with(with(with(with(with(with(0, a.get()), b.get()), x), y), slots[0]), shared.v);
            System.out.println(\"r\" + result); assert result != RARE;",
            own("i"),
            own("0")
        );
        (members, main)
    }
}

package java.lang;

@Open
class Thread implements Runnable {
    static final int MIN_PRIORITY = 1, NORM_PRIORITY = 5, MAX_PRIORITY = 10;
    // The threads that keep the program running, those that have been named by number, and those that have been made.
    static int $alive, $numbered, $made;
    static volatile UncaughtExceptionHandler $fallback;
    // 0 before it starts, 1 while it runs, and then 2 if the program ever asks.
    volatile int status;
    // `$ended` is only waited for, so setting it disturbs nobody.
    volatile boolean $ended, interrupted, permit;
    // 1 if it is suspended, plus 2 if it has been stopped and has yet to notice; 4 during a step of its own.
    volatile int control;
    // What another thread hands to it while it waits.
    volatile Object gift;
    Runnable target;
    String name;
    boolean daemon;
    // 0 stands for the normal one.
    int priority;
    int number;
    UncaughtExceptionHandler handler;
    // Pairs of a ThreadLocal and its value.
    Object locals;

    interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable exception);
    }

    Thread() { this((Runnable) null); }
    Thread(String name) { this(null, name); }
    Thread(Runnable target) { this(target, "Thread-" + $.update($numbered, $ + 1)); }
    Thread(Runnable target, String name) {
        this.target = target;
        $rename(name);
        if ($.uses("halt")) daemon = $.thread().daemon;
        priority = $.thread().priority;
        if ($.uses("worker identity")) number = $.update($made, $ + 1) + 1;
    }
    private void $rename(String next) {
        if (next == null) throw new NullPointerException("name cannot be null");
        name = next;
    }

    void run() {
        if (this != $.thread() && status != 0)
            $.signal("assumed", "a thread that has ended still has its task, as from JDK 19 on", 0);
        Runnable task = target;
        if (task != null) task.run();
    }
    // The JDK has this, and a few more, under the thread's own monitor.
    void start() {
        if ($.uses("thread monitor")) synchronized (this) {
                $start();
            }
        else
            $start();
    }
    private void $start() {
        if ($.update(status, $ == 0 ? 1 : $) != 0) throw new IllegalThreadStateException();
        $launch();
    }
    final void $launch() {
        if (!$.uses("halt") || !daemon) $.update($alive, $ > 0, $ + 1);
        $.start(this);
    }
    static void $begin() {
        if ($.uses("halt") && $.thread().daemon) $note("daemon", $.thread());
        try {
            $.thread().run();
        } catch (Throwable exception) { $uncaught(exception); }
        $end();
    }
    static void $beginMain() {
        $.thread().name = "main";
        $.thread().status = 1;
        $alive = 1;
    }
    // Conditions have a meaning from here on.
    static volatile boolean $begun;
    static void $enterMain() { $begun = true; }
    static void $uncaught(Throwable exception) {
        if ($.uses("handler") && $handled(exception) || exception instanceof ThreadDeath) return;
        if (exception instanceof AssertionError)
            $.signal("assertion", exception);
        else
            $.signal("exception", exception);
    }
    // The JVM ignores what a handler throws, but a failed assertion is a fault wherever it is.
    private static boolean $handled(Throwable exception) {
        UncaughtExceptionHandler own = $.thread().handler, chosen = own != null ? own : $fallback;
        try {
            if (chosen != null) chosen.uncaughtException($.thread(), exception);
        } catch (Throwable more) {
            if (more instanceof AssertionError) $.signal("assertion", more);
        }
        return chosen != null;
    }
    static void $swallowed(Throwable exception) {
        if (!(exception instanceof InterruptedException)) $.signal("caught", $.s("class", exception), $.line());
    }
    // As in the JDK, a thread that ends notifies those that wait on its own monitor.
    static void $end() {
        Thread self = $.thread();
        // Once it has ended, anybody may make it a daemon.
        boolean counts = !$.uses("halt") || !self.daemon;
        if ($.uses("thread monitor")) {
            synchronized (self) {
                self.status = 2;
                self.notifyAll();
            }
        } else if ($.uses("alive") || $.uses("interrupt")) {
            self.status = 2;
        }
        self.$ended = true;
        if (counts && $.update($alive, $ > 0, $ - 1) == 1) $.signal("terminated");
        $.stop();
    }

    // The entries of the list of holds, by which the search knows who waits for whom.
    static boolean $has(String word, Object object) { return $.z("contains", $.held(), $.o("tuple", word, object)); }
    static void $note(String word, Object object) { $.hold($.o("append", $.held(), $.o("tuple", word, object))); }
    static void $forget(String word, Object object) { $.hold($.o("without", $.held(), $.o("tuple", word, object))); }

    // The JDK's synchronisers wait by parking, which may use up the permit of an `unpark`.
    static void $parked() {
        if ($.uses("park") && $.choose(0, 1) == 1) $.thread().permit = false;
    }
    static void $expire(long start, long nanos) {
        $.allow("a timed wait may time out, however little the other threads have to do");
        System.$reach(start, nanos);
        $.signal("remark", "times out", $.line());
    }
    // The end of a timed wait that has parked in vain. To wait and then succeed is the same as to be scheduled later.
    static void $timeOut(long start, long nanos) {
        if (nanos <= 0) return;
        $parked();
        $checkInterrupt();
        $expire(start, nanos);
    }
    static long $roundedUp(long millis, int nanos) {
        if (millis < 0 || nanos < 0 || nanos > 999999) throw new IllegalArgumentException("timeout value out of range");
        return nanos > 0 && millis < Long.MAX_VALUE ? millis + 1 : millis;
    }

    static Thread currentThread() { return $.thread(); }
    static boolean holdsLock(Object monitor) { return $.z("contains", $.held(), Objects.requireNonNull(monitor)); }
    static void yield() {}
    static void onSpinWait() {}
    static void sleep(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        long start = System.$time();
        $.allow("a thread may be held up for longer than another sleeps");
        if (interrupted()) $throwInterrupt("sleep interrupted");
        System.$reach(start, TimeUnit.MILLISECONDS.toNanos(millis));
    }
    static void sleep(long millis, int nanos) { sleep($roundedUp(millis, nanos)); }
    static void sleep(Duration time) { sleep(Math.max(time.toMillis(), 0)); }
    final boolean isAlive() {
        $.enable("alive");
        return status == 1;
    }
    final void join() {
        if ($.uses("thread monitor"))
            $joinByMonitor();
        else if (status == 1)
            $awaitEnd();
    }
    private void $awaitEnd() {
        $note("awaits", this);
        try {
            $.awaitInterruptibly($ended, $);
        } finally { $forget("awaits", this); }
    }
    private synchronized void $joinByMonitor() {
        $note("hopes", this);
        try {
            while (status == 1) {
                $checkInterrupt();
                if (!$.waitOn(this, false)) $checkInterrupt();
            }
        } finally { $forget("hopes", this); }
    }
    final void join(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        if (millis == 0)
            join();
        else
            $joinAtMost(millis);
    }
    private void $joinAtMost(long millis) {
        long start = System.$time();
        if ($.uses("thread monitor")) {
            synchronized (this) {
                if (status == 1) wait(millis);
                if (status == 1) System.$reach(start, TimeUnit.MILLISECONDS.toNanos(millis));
            }
        } else if (isAlive()) {
            $checkInterrupt();
            $expire(start, TimeUnit.MILLISECONDS.toNanos(millis));
        }
    }
    final void join(long millis, int nanos) { join($roundedUp(millis, nanos)); }
    final String getName() { return name; }
    final void setName(String next) {
        if ($.uses("thread monitor")) synchronized (this) {
                $rename(next);
            }
        else
            $rename(next);
    }
    long getId() { return threadId(); }
    final long threadId() {
        $.enable("worker identity");
        int own = number;
        return own == 0 ? 1 : $.caveat("assumed", "threads are numbered from 20 on, as they are made", 19 + own);
    }
    final int getPriority() {
        int own = priority;
        return own == 0 ? NORM_PRIORITY : own;
    }
    final void setPriority(int next) {
        if (next < 1 || next > 10) throw new IllegalArgumentException();
        priority = next;
    }
    final boolean isDaemon() { return daemon; }
    final void setDaemon(boolean on) {
        $.enable("halt");
        if (isAlive()) throw new IllegalThreadStateException();
        daemon = on;
    }
    final void setUncaughtExceptionHandler(UncaughtExceptionHandler next) {
        $.enable("handler");
        handler = next;
    }
    static void setDefaultUncaughtExceptionHandler(UncaughtExceptionHandler next) {
        $.enable("handler");
        $fallback = next;
    }
    String toString() {
        return $.caveat("assumed", "a thread is shown as JDK 17 shows one that has not ended",
                "Thread[" + name + "," + getPriority() + ",main]");
    }

    void interrupt() {
        $.enable("interrupt");
        interrupted = true;
    }
    final boolean isInterrupted() { return $.uses("interrupt") && interrupted; }
    static boolean interrupted() {
        if (!$.uses("interrupt") || !$.thread().interrupted) return false;
        $.thread().interrupted = false;
        return true;
    }
    static void $checkInterrupt() {
        if (interrupted()) $throwInterrupt(null);
    }
    static void $throwInterrupt(String message) {
        if ($.uses("control")) {
            $enterStep();
            $leaveStep();
        }
        InterruptedException exception = $.value($.line(), message);
        throw exception;
    }

    /** The bits of `control`. A request is posted at once, so the thread cannot starve it by taking step after step. */
    private static final int $SUSPENDED = 1, $STOPPED = 2, $IN_STEP = 4;
    final void suspend() {
        $.enable("control");
        $.update(control, $ | $SUSPENDED);
        $.await(control, $ != ($SUSPENDED | $IN_STEP));
        $enterStep();
        $leaveStep();
    }
    final void resume() { $.update(control, $ & ($STOPPED | $IN_STEP)); }
    final void stop() {
        $.enable("control");
        $.enable("interrupt");
        $.update(control, $ & $IN_STEP | $STOPPED);
        $.await(control, $ < ($STOPPED | $IN_STEP));
        interrupted = true;
        $enterStep();
        $leaveStep();
    }
    static void $enterStep() {
        if ($.update($.thread().control, $ != $SUSPENDED, $ == 0 ? $IN_STEP : 0) == 0) return;
        ThreadDeath death = $.value(0, null);
        throw death;
    }
    static void $leaveStep() { $.update($.thread().control, $ & ($SUSPENDED | $STOPPED)); }

    static Thread startVirtualThread(Runnable task) { return ofVirtual().start(task); }
    static Builder ofVirtual() {
        $.enable("halt");
        return new Builder(true);
    }
    static Builder ofPlatform() { return new Builder(false); }
    static final class Builder {
        boolean daemon;
        String name;
        long number = -1;
        Builder(boolean virtual) {
            daemon = virtual;
            name = virtual ? "" : null;
        }
        Builder name(String text) {
            name = Objects.requireNonNull(text);
            number = -1;
            return this;
        }
        Builder name(String prefix, long first) {
            if (first < 0) throw new IllegalArgumentException("'start' is negative");
            name(prefix).number = first;
            return this;
        }
        Builder daemon() {
            $.enable("halt");
            daemon = true;
            return this;
        }
        Thread unstarted(Runnable task) {
            Objects.requireNonNull(task);
            long own = $.update(number, $ < 0 ? $ : $ + 1);
            Thread thread = name == null ? new Thread(task) : new Thread(task, own < 0 ? name : name + own);
            if (daemon) thread.daemon = true;
            return thread;
        }
        Thread start(Runnable task) {
            Thread thread = unstarted(task);
            thread.start();
            return thread;
        }
        ThreadFactory factory() { return task -> unstarted(task); }
    }
}

@Open
class ThreadLocal<T> {
    Supplier<T> first;
    ThreadLocal() { $.enable("worker identity"); }
    static <S> ThreadLocal<S> withInitial(Supplier<S> supplier) {
        ThreadLocal<S> made = new ThreadLocal<>();
        made.first = Objects.requireNonNull(supplier);
        return made;
    }
    T initialValue() { return first == null ? null : first.get(); }
    private int $find(Object pairs) {
        int count = pairs == null ? 0 : $.i("size", pairs);
        for (int at = 0; at < count; at++)
            if ($.o("item", $.o("item", pairs, at), 0) == this) return at;
        return -1;
    }
    T get() {
        Object pairs = $.thread().locals;
        int at = $find(pairs);
        if (at >= 0) return $.o("item", $.o("item", pairs, at), 1);
        T value = initialValue();
        $set(value);
        return value;
    }
    void set(T value) { $set(value); }
    void remove() { $remove(); }
    private void $set(T value) {
        $remove();
        Object pairs = $.thread().locals;
        $.thread().locals = $.o("append", pairs == null ? $.o("tuple") : pairs, $.o("tuple", this, value));
    }
    private void $remove() {
        Object pairs = $.thread().locals;
        int at = $find(pairs);
        if (at >= 0) $.thread().locals = $.o("remove_at", pairs, at);
    }
}

// Free choice; the temporal methods are translated directly. The class that programs compile against is in the `verify`
// folder of ccsred's source.
final class Verify {
    static void $again() {
        $.signal("bound", "the bound on calls of one temporal method of Verify (one) was reached", $.line());
    }
    static boolean getBoolean() { return $.choose(0, 1) == 1; }
    static int getInt(int low, int high) { return (int) $.choose(low, high); }
}

package java.lang;

@Open
class Thread implements Runnable {
    static final int MIN_PRIORITY = 1, NORM_PRIORITY = 5, MAX_PRIORITY = 10;
    // The threads that keep the program running, and those that have been named by number.
    static int $alive, $numbered;
    // 0 before it starts, 1 while it runs, and then 2 if the program ever asks.
    volatile int status;
    // `$ended` is only waited for, so setting it disturbs nobody.
    volatile boolean $ended, interrupted, permit;
    // 1 if it is suspended, plus 2 if it has been stopped and has yet to notice; 4 during a step of its own.
    volatile int control;
    Runnable target;
    String name;
    boolean daemon;
    int priority;
    UncaughtExceptionHandler handler;
    // Pairs of a ThreadLocal and its value.
    Object locals;

    interface UncaughtExceptionHandler {
        void uncaughtException(Thread thread, Throwable exception);
    }

    Thread() { this((Runnable) null); }
    Thread(String name) { this(null, name); }
    Thread(Runnable target) { this(target, "Thread-" + $number()); }
    Thread(Runnable target, String name) {
        this.target = target;
        this.name = name;
        if ($.uses("halt")) daemon = $.thread().daemon;
    }
    static int $number() {
        return $.update($numbered, $ + 1);
    }

    void run() {
        Runnable task = target;
        if (task != null) task.run();
    }
    void start() {
        int before = $.update(status, $ == 0 ? 1 : $);
        if (before != 0) throw new IllegalThreadStateException();
        if (!$.uses("halt") || !daemon) {
            $.update($alive, $ > 0, $ + 1);
        }
        $.start(this);
    }
    static void $begin() {
        try {
            $.thread().run();
        } catch (Throwable exception) {
            $uncaught(exception);
        }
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
        if (exception instanceof ThreadDeath) return;
        if ($.uses("handler") && $.thread().handler != null)
            $.thread().handler.uncaughtException($.thread(), exception);
        else if (exception instanceof AssertionError)
            $.signal("assertion", exception);
        else
            $.signal("exception", exception);
    }
    static void $swallowed(Throwable exception) {
        if (!(exception instanceof InterruptedException)) $.signal("caught", $.s("class", exception), $.line());
    }
    // As in the JDK, a thread that ends notifies those that wait on its own monitor.
    static void $end() {
        Thread self = $.thread();
        if ($.uses("thread monitor")) synchronized (self) {
                self.status = 2;
                self.notifyAll();
            }
        else if ($.uses("alive") || $.uses("interrupt"))
            self.status = 2;
        self.$ended = true;
        if (!$.uses("halt") || !self.daemon) {
            int alive = $.update($alive, $ > 0, $ - 1);
            if (alive == 1) $.signal("terminated");
        }
        $.stop();
    }

    static Thread currentThread() { return $.thread(); }
    static boolean holdsLock(Object monitor) { return $.z("contains", $.held(), monitor); }
    static void yield() {}
    static void onSpinWait() {}
    static void sleep(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        $checkInterrupt();
    }
    static void sleep(long millis, int nanos) { sleep(millis); }
    static void sleep(Duration time) { $checkInterrupt(); }
    final boolean isAlive() {
        $.enable("alive");
        return status == 1;
    }
    final void join() {
        if ($.uses("thread monitor")) synchronized (this) {
                while (status == 1) $wait(false);
            }
        else if (status == 1)
            $.awaitInterruptibly($ended, $);
    }
    final void join(long millis) {
        if (millis < 0) throw new IllegalArgumentException("timeout value is negative");
        if (millis == 0)
            join();
        else if ($.uses("interrupt") && status == 1)
            $checkInterrupt();
    }
    final String getName() { return name; }
    final void setName(String next) { name = next; }
    final long getId() { return threadId(); }
    final long threadId() { return $.l("text_hash", $.s("^", "", this)) & 0xffffff; }
    final int getPriority() { return priority == 0 ? NORM_PRIORITY : priority; }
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
    String toString() { return "Thread[" + name + "," + getPriority() + ",main]"; }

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
        if (interrupted()) {
            if ($.uses("control")) {
                $enterStep();
                $leaveStep();
            }
            InterruptedException exception = $.value($.line(), null);
            throw exception;
        }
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
            name = text;
            return this;
        }
        Builder name(String prefix, long first) {
            number = first;
            return name(prefix);
        }
        Builder daemon() {
            $.enable("halt");
            daemon = true;
            return this;
        }
        Thread unstarted(Runnable task) {
            Thread thread = name == null ? new Thread(task) : new Thread(task, number < 0 ? name : name + number++);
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
    static <S> ThreadLocal<S> withInitial(Supplier<S> supplier) {
        ThreadLocal<S> made = new ThreadLocal<>();
        made.first = supplier;
        return made;
    }
    T initialValue() { return first == null ? null : first.get(); }
    private int $find(Object pairs) {
        for (int at = 0; pairs != null && at < $.i("size", pairs); at++)
            if ($.o("item", $.o("item", pairs, at), 0) == this) return at;
        return -1;
    }
    T get() {
        Object pairs = $.thread().locals;
        int at = $find(pairs);
        if (at >= 0) return $.o("item", $.o("item", pairs, at), 1);
        T value = initialValue();
        set(value);
        return value;
    }
    void set(T value) {
        remove();
        Object pairs = $.thread().locals;
        $.thread().locals = $.o("append", pairs == null ? $.o("tuple") : pairs, $.o("tuple", this, value));
    }
    void remove() {
        Object pairs = $.thread().locals;
        int at = $find(pairs);
        if (at >= 0) $.thread().locals = $.o("remove_at", pairs, at);
    }
}

final class Duration {
    static Duration ofMillis(long millis) { return $.value(millis); }
    static Duration ofSeconds(long seconds) { return $.value(seconds * 1000); }
    long toMillis() { return $.l("item", this, 2); }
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

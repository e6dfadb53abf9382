package java.util.concurrent.locks;

interface Lock {
    void lock();
    void lockInterruptibly();
    boolean tryLock();
    // To wait for a while and then succeed is the same as to be scheduled later.
    default boolean tryLock(long time, TimeUnit unit) {
        Thread.$checkInterrupt();
        return tryLock();
    }
    void unlock();
    Condition newCondition();
}

// Like a monitor, a lock counts its holds in the thread's list of held locks.
class ReentrantLock implements Lock {
    final boolean fair;
    // The owner, and for a fair lock those that wait, in order.
    volatile Object queue = $.o("tuple");
    ReentrantLock() { fair = false; }
    ReentrantLock(boolean inOrder) {
        $.enable("fair");
        fair = inOrder;
    }
    Object $hold() { return $.o("tuple", "lock", this); }
    final boolean isHeldByCurrentThread() { return $.z("contains", $.held(), $hold()); }
    final int getHoldCount() {
        int count = 0;
        for (int at = 0; at < $.i("size", $.held()); at++)
            if ($.z("==", $.o("item", $.held(), at), $hold())) count++;
        return count;
    }
    final boolean isLocked() { return $.i("size", queue) > 0; }
    final boolean isFair() { return fair; }
    private void $enter() {
        $.update(queue, $.o("append", $, $.thread()));
    }
    private void $leave() {
        $.update(queue, $.o("without", $, $.thread()));
    }
    private void $held() { $.hold($.o("append", $.held(), $hold())); }
    void lock() {
        if (isHeldByCurrentThread()) {
        } else if ($.uses("fair") && fair) {
            $enter();
            $.await(queue, $.o("item", $, 0) == $.thread());
        } else {
            $.update(queue, $.i("size", $) == 0, $.o("tuple", $.thread()));
        }
        $held();
    }
    void lockInterruptibly() {
        Thread.$checkInterrupt();
        if (isHeldByCurrentThread()) {
        } else if ($.uses("fair") && fair) {
            $enter();
            try {
                $.awaitInterruptibly(queue, $.o("item", $, 0) == $.thread());
            } catch (InterruptedException e) {
                $leave();
                throw e;
            }
        } else {
            $.updateInterruptibly(queue, $.i("size", $) == 0, $.o("tuple", $.thread()));
        }
        $held();
    }
    boolean tryLock() {
        if (!isHeldByCurrentThread()) {
            Object all = $.update(queue, $.i("size", $) == 0 ? $.o("tuple", $.thread()) : $);
            if ($.i("size", all) > 0) return false;
        }
        $held();
        return true;
    }
    void unlock() {
        if (!isHeldByCurrentThread()) throw new IllegalMonitorStateException();
        $.hold($.o("without", $.held(), $hold()));
        if (!isHeldByCurrentThread()) $leave();
    }
    Condition newCondition() { return new Condition(this); }
}

final class Condition {
    final ReentrantLock lock;
    // In order of arrival, which is the order of signalling.
    volatile Object waiting = $.o("tuple");
    Condition(ReentrantLock owner) { lock = owner; }
    private void $owned() {
        if (!lock.isHeldByCurrentThread()) throw new IllegalMonitorStateException();
    }
    @AwaitsWork
    private boolean $await(boolean timed, boolean interruptible) {
        if (interruptible) Thread.$checkInterrupt();
        $owned();
        $.update(waiting, $.o("append", $, $.thread()));
        int holds = lock.getHoldCount();
        for (int n = 0; n < holds; n++) lock.unlock();
        boolean interrupted = false, signalled = true;
        try {
            if (timed || $.uses("spurious"))
                signalled = !$withdraw();
            else if (interruptible)
                $.awaitInterruptibly(waiting, !$.z("contains", $, $.thread()));
            else
                $.await(waiting, !$.z("contains", $, $.thread()));
        } catch (InterruptedException e) {
            interrupted = $withdraw();
            if (!interrupted) $.thread().interrupted = true;
        }
        for (int n = 0; n < holds; n++) lock.lock();
        if (interrupted || !signalled && interruptible && Thread.interrupted()) throw new InterruptedException();
        return signalled;
    }
    private boolean $withdraw() {
        Object all = $.update(waiting, $.o("without", $, $.thread()));
        return $.z("contains", all, $.thread());
    }
    @AwaitsWork
    void await() {
        $await(false, true);
    }
    @AwaitsWork
    void awaitUninterruptibly() {
        $await(false, false);
    }
    @AwaitsWork
    boolean await(long time, TimeUnit unit) {
        return $await(true, true);
    }
    long awaitNanos(long nanos) { return $await(true, true) ? nanos : 0; }
    void signal() {
        $owned();
        $.update(waiting, $.i("size", $) == 0 ? $ : $.o("remove_at", $, 0));
    }
    void signalAll() {
        $owned();
        waiting = $.o("tuple");
    }
}

interface ReadWriteLock {
    Lock readLock();
    Lock writeLock();
}

// As in the JDK, a new reader waits behind a writer that does. Otherwise whoever could go ahead may.
class ReentrantReadWriteLock implements ReadWriteLock {
    // The holds of readers, or -1 less those while there is a writer.
    volatile int state;
    volatile int waitingWriters;
    ReentrantReadWriteLock() {}
    ReentrantReadWriteLock(boolean fair) {
        if (fair) $.assume("a fair read-write lock may serve threads in any order");
    }
    ReadLock readLock() { return $.value(this); }
    WriteLock writeLock() { return $.value(this); }
    boolean isWriteLocked() { return state < 0; }
    boolean isWriteLockedByCurrentThread() { return $.z("contains", $.held(), $.o("tuple", "lock", this)); }
    int getReadLockCount() {
        int now = state;
        return now < 0 ? -1 - now : now;
    }

    private void $queue(int more) {
        $.update(waitingWriters, $ + more);
    }
    private void $enter(String mode, boolean interruptible) {
        boolean reads = mode.equals("read"),
                inside = isWriteLockedByCurrentThread() || reads && $.z("contains", $.held(), $.o("tuple", mode, this));
        if (reads && !inside && interruptible)
            $.awaitInterruptibly(waitingWriters, $ == 0);
        else if (reads && !inside)
            $.await(waitingWriters, $ == 0);
        if (!reads && !inside) $queue(1);
        try {
            $acquire(mode, true, interruptible);
        } finally {
            if (!reads && !inside) $queue(-1);
        }
    }
    private boolean $acquire(String mode, boolean waits, boolean interruptible) {
        boolean writer = isWriteLockedByCurrentThread(), reads = mode.equals("read");
        int step = writer && !reads ? 0 : reads && !writer ? 1 : -1;
        int old = !waits        ? $.update(state, writer || $ == 0 || reads && $ > 0 ? $ + step : $)
                : interruptible ? $.updateInterruptibly(state, writer || $ == 0 || reads && $ > 0, $ + step)
                                : $.update(state, writer || $ == 0 || reads && $ > 0, $ + step);
        boolean free = writer || old == 0 || reads && old > 0;
        if (free) $.hold($.o("append", $.held(), $.o("tuple", mode, this)));
        return free;
    }
    private void $release(String mode) {
        if (!$.z("contains", $.held(), $.o("tuple", mode, this))) throw new IllegalMonitorStateException();
        $.hold($.o("without", $.held(), $.o("tuple", mode, this)));
        boolean writer = isWriteLockedByCurrentThread();
        boolean reads = mode.equals("read");
        $.update(state, reads ? (writer ? $ + 1 : $ - 1) : writer ? $ : -1 - $);
    }
    static abstract class $Side implements Lock {
        private ReentrantReadWriteLock $whole() { return $.o("item", this, 2); }
        private String $mode() { return this instanceof ReadLock ? "read" : "lock"; }
        void lock() { $whole().$enter($mode(), false); }
        void lockInterruptibly() { $whole().$enter($mode(), true); }
        boolean tryLock() { return $whole().$acquire($mode(), false, false); }
        void unlock() { $whole().$release($mode()); }
    }
    static final class ReadLock extends $Side {}
    static final class WriteLock extends $Side {}
}

final class LockSupport {
    @AwaitsWork
    static void park() {
        if ($.uses("spurious")) {
            parkNanos(1);
            return;
        }
        try {
            $.updateInterruptibly($.thread().permit, $, false);
        } catch (InterruptedException e) {
            $.thread().interrupted = true;
        }
    }
    @AwaitsWork
    static void park(Object blocker) {
        park();
    }
    static void parkNanos(long nanos) { $.thread().permit = false; }
    static void unpark(Thread thread) {
        if (thread != null) thread.permit = true;
    }
}

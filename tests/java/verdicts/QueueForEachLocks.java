// expect: deadlock
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
public class QueueForEachLocks {
    static Object l = new Object();
    interface Job {
        void run() throws Exception;
    }
    static Thread mk(Job j) {
        return new Thread(() -> {
            try {
                j.run();
            } catch (RuntimeException e) { throw e; } catch (Exception e) {
                throw new RuntimeException(e);
            }
        });
    }
    static Thread go(Job j) {
        Thread t = mk(j);
        t.start();
        return t;
    }
    public static void main(String[] args) throws Exception {
        BlockingQueue<Integer> q = new ArrayBlockingQueue<>(2);
        q.add(1);
        go(() -> q.forEach(x -> {synchronized (l){}}));
        synchronized (l) { q.offer(2); }
    }
}

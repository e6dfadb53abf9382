// expect: deadlock
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
public class QueueRemoveLocks {
    static class Task {
        int id;
        Task(int i) { id = i; }
        public synchronized boolean equals(Object o) { return o instanceof Task t && t.id == id; }
        public int hashCode() { return id; }
    }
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
        BlockingQueue<Task> q = new LinkedBlockingQueue<>();
        q.add(new Task(1));
        Task t = new Task(2);
        go(() -> q.remove(t));
        synchronized (t) { q.offer(t); }
    }
}

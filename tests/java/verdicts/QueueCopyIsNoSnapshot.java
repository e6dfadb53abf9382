// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class QueueCopyIsNoSnapshot {
    interface Job {
        void run() throws Exception;
    }
    static Thread go(Job j) {
        Thread t = new Thread(() -> {
            try {
                j.run();
            } catch (Exception e) { throw new RuntimeException(e); }
        });
        t.start();
        return t;
    }
    public static void main(String[] args) throws Exception {
        ConcurrentLinkedQueue<Integer> q = new ConcurrentLinkedQueue<>();
        q.add(1);
        go(() -> {
            q.poll();
            q.add(2);
        });
        assert new ArrayList<>(q).size() < 2;
    }
}

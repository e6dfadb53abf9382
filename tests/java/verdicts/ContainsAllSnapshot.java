// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ContainsAllSnapshot {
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
        CopyOnWriteArrayList<Integer> l = new CopyOnWriteArrayList<>(List.of(1));
        go(() -> l.set(0, 2));
        assert !l.containsAll(List.of(1, 2));
    }
}

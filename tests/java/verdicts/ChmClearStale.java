// expect: ok
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmClearStale {
    static volatile int db = 1;
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        Thread t = new Thread(() -> m.computeIfAbsent(1, k -> db));
        t.start();
        db = 2;
        m.clear();
        t.join();
        Integer v = m.get(1);
        assert v == null || v == 2;
    }
}

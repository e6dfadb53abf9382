// expect: ok
// flags: --races
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class KeysAreNotValues {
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
        Map<Integer, Integer> m = new HashMap<>();
        m.put(1, 1);
        go(() -> m.put(1, 2));
        for (int k : m.keySet()) {}
        List<Integer> l = new ArrayList<>(m.keySet());
    }
}

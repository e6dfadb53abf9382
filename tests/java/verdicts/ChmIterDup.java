// expect: assertion
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmIterDup {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        m.put(1, 1);
        m.put(17, 1);
        new Thread(() -> {
            m.remove(1);
            m.put(1, 1);
        }).start();
        int n = 0;
        for (int k : m.keySet()) n++;
        assert n <= 2;
    }
}

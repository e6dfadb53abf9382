// expect: assertion
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmIterMiss {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        m.put(5, 1);
        m.put(6, 1);
        new Thread(() -> {
            m.put(1, 1);
            m.remove(6);
            m.remove(5);
        }).start();
        int n = 0;
        for (int k : m.keySet()) n++;
        assert n > 0;
    }
}

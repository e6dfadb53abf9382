// expect: assertion
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmContainsValue {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        m.put(5, 7);
        new Thread(() -> {
            m.put(1, 7);
            m.remove(5);
        }).start();
        assert m.containsValue(7);
    }
}

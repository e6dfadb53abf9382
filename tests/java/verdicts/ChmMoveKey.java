// expect: assertion
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmMoveKey {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        m.put(5, 1);
        new Thread(() -> {
            m.put(1, 1);
            m.remove(5);
        }).start();
        assert m.keySet().iterator().hasNext();
    }
}

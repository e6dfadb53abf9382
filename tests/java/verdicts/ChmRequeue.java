// expect: assertion
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmRequeue {
    public static void main(String[] args) throws Exception {
        Map<String, Integer> m = new ConcurrentHashMap<>();
        m.put("Aa", 1);
        m.put("BB", 1);
        new Thread(() -> {
            m.remove("Aa");
            m.put("Aa", 1);
        }).start();
        int n = 0;
        for (String k : m.keySet()) n++;
        assert n <= 2;
    }
}

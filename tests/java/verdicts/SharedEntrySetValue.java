// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class SharedEntrySetValue {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new ConcurrentHashMap<>();
        m.put(1, 1);
        for (Map.Entry<Integer, Integer> e : m.entrySet()) {
            e.setValue(2);
            assert e.getValue() == 1;
        }
    }
}

// expect: exception ConcurrentModificationException
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class StreamChangesSet {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = new HashMap<>();
        m.put(1, 1);
        m.put(2, 2);
        Set<Integer> s = new HashSet<>(List.of(1));
        s.stream().forEach(x -> s.add(2));
    }
}

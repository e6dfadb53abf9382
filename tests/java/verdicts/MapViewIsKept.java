// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class MapViewIsKept {
    public static void main(String[] args) throws Exception {
        CopyOnWriteArrayList<Integer> l = new CopyOnWriteArrayList<>();
        Map<Integer, Integer> m = new HashMap<>();
        assert m.keySet() != m.keySet();
    }
}

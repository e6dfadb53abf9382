// expect: exception ConcurrentModificationException
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class SortChangesList {
    public static void main(String[] args) throws Exception {
        List<Integer> l = new ArrayList<>(List.of(1, 2));
        l.sort((a, b) -> {
            l.add(3);
            return a - b;
        });
    }
}

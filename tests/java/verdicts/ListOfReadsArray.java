// expect: race
// flags: --races
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ListOfReadsArray {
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
        Integer[] a = {1};
        go(() -> a[0] = 2);
        List<Integer> l = List.of(a);
    }
}

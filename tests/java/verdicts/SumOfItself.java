// expect: assertion
// Doubling reads the field twice, and does not commute with adding.
import java.util.concurrent.*;
import java.util.concurrent.locks.*;

public class SumOfItself {
    static int x = 1;
    static synchronized void twice() { x += x; }
    static synchronized void more() { x += 1; }
    public static void main(String[] args) throws Exception {
        Thread a = new Thread(SumOfItself::twice), b = new Thread(SumOfItself::more);
        a.start();
        b.start();
        a.join();
        b.join();
        assert x == 3;
    }
}

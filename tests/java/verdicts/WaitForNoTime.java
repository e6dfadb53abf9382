// expect: deadlock
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
public class WaitForNoTime {
    public static void main(String[] args) throws Exception {
        Object l = new Object();
        long end = System.currentTimeMillis() + 100;
        synchronized (l) {
            long r = end - System.currentTimeMillis();
            if (r >= 0) l.wait(r);
        }
    }
}

// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class BarrierActionCounts {
    static CyclicBarrier b;
    static int seen;
    public static void main(String[] args) throws Exception {
        b = new CyclicBarrier(1, () -> seen = b.getNumberWaiting());
        b.await();
        assert seen == 0;
    }
}

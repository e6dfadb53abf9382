// expect: deadlock
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ChmClearBlocks {
    public static void main(String[] args) throws Exception {
        ConcurrentHashMap<Integer, Integer> m = new ConcurrentHashMap<>();
        Object l = new Object(); new Thread(()->m.computeIfAbsent(1,k->{ synchronized(l){return 1;
    }
})).start();
synchronized (l) {
    m.clear();
}
}
}

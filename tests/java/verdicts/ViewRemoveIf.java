// expect: ok
// An entry is removed only if it still has the value that was tested.
import java.util.concurrent.ConcurrentHashMap;

public class ViewRemoveIf {
    public static void main(String[] args) throws InterruptedException {
        ConcurrentHashMap<String, Integer> map = new ConcurrentHashMap<>();
        map.put("a", 0);
        Thread sweeper = new Thread(() -> {
            map.values().removeIf(value -> value == 0);
            map.entrySet().removeIf(entry -> entry.getValue() == 0);
        });
        sweeper.start();
        map.put("a", 1);
        sweeper.join();
        assert map.containsKey("a");
    }
}

// expect: ok
// The stream has the elements from when it was made.
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

public class CowStream {
    public static void main(String[] args) {
        CopyOnWriteArrayList<Integer> list = new CopyOnWriteArrayList<>();
        list.add(1);
        Stream<Integer> stream = list.stream();
        list.add(2);
        assert stream.count() == 1;
    }
}

// expect: exception ConcurrentModificationException
// The wrapper's lock is not held while another list compares itself with it.
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

public class EqualsIteratesOther {
    public static void main(String[] args) {
        List<Integer> shared = Collections.synchronizedList(new ArrayList<>(List.of(1, 2)));
        List<Integer> own = new ArrayList<>(List.of(1, 2));
        new Thread(() -> shared.add(3)).start();
        boolean same = own.equals(shared);
        assert same || shared.size() == 3;
    }
}

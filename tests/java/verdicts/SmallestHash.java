// expect: ok
import java.util.HashSet;
import java.util.Set;

public class SmallestHash {
    int hash = Integer.MIN_VALUE;

    public int hashCode() {
        return hash;
    }

    public static void main(String[] args) {
        Set<SmallestHash> set = new HashSet<>();
        SmallestHash key = new SmallestHash();
        set.add(key);
        key.hash = 7;
        assert !set.contains(key);
    }
}

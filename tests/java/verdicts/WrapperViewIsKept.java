// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class WrapperViewIsKept {
    public static void main(String[] args) throws Exception {
        Map<Integer, Integer> m = Collections.synchronizedMap(new HashMap<>());
        assert m.keySet() != m.keySet();
    }
}

// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class EqualsWithoutHashCode {
    static class B {
        int k;
        public int hashCode() { return super.hashCode(); }
        public boolean equals(Object o) { return true; }
    }
    static class C {
        public boolean equals(Object o) { return o instanceof C; }
    }
    public static void main(String[] args) throws Exception {
        Set<C> s = new HashSet<>();
        s.add(new C());
        assert s.contains(new C());
    }
}

// expect: assertion
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class ReferenceInitialises {
    static int n;
    interface I {
        int X = ++n;
        default void f() {}
        void g();
    }
    static void h() {}
    public static void main(String[] args) throws Exception {
        I i = ReferenceInitialises::h;
        assert n == 0;
    }
}

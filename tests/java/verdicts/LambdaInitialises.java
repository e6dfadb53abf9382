// expect: ok
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class LambdaInitialises {
    static int n;
    interface I {
        int X = ++n;
        default void f() {}
        void g();
    }
    public static void main(String[] args) throws Exception {
        I i = () -> {};
        assert n == 1;
    }
}

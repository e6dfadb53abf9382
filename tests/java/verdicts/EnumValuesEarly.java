// expect: exception ExceptionInInitializerError
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class EnumValuesEarly {
    enum E {
        A,
        B;
        final int n;
        E() { n = values().length; }
    }
    public static void main(String[] args) throws Exception { E e = E.A; }
}

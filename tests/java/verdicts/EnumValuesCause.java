// expect: exception NullPointerException
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class EnumValuesCause {
    enum E {
        A;
        E() {
            for (E e : values()) {}
        }
    }
    public static void main(String[] args) throws Exception {
        try {
            E e = E.A;
        } catch (ExceptionInInitializerError e) { throw(NullPointerException) e.getCause(); }
    }
}

// expect: exception ExceptionInInitializerError
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class EnumSwitchEarly {
    enum E {
        A,
        B;
        E() {
            switch (this) {
                case A:
                    break;
                default:
            }
        }
    }
    public static void main(String[] args) throws Exception { E e = E.A; }
}

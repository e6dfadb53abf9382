// expect: exception IllegalStateException
import java.util.*;
import java.util.function.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
public class TraceAsksForCause {
    static class M extends Exception {
        public Throwable getCause() { throw new IllegalStateException(); }
    }
    public static void main(String[] args) throws Exception { new M().printStackTrace(); }
}

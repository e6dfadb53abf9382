// expect: exception ClassCastException, or unknown
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
public class RawLambdaParameter {
    public static void main(String[] args) throws Exception {
        List raw = new ArrayList();
        raw.add(1);
        List<String> l = raw;
        l.forEach(s -> System.out.println(s));
    }
}

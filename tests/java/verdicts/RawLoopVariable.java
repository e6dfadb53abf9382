// expect: exception ClassCastException, or unknown
import java.util.*;
import java.util.concurrent.*;
import java.util.concurrent.atomic.*;
import java.util.concurrent.locks.*;
import java.util.function.*;
public class RawLoopVariable {
    public static void main(String[] args) throws Exception {
        List<String> l = new ArrayList<>();
        ((List) l).add(1);
        for (String s : l) System.out.println("x");
    }
}

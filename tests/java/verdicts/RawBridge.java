// expect: exception ClassCastException, or unknown
import java.util.function.Consumer;

public class RawBridge implements Consumer<String> {
    public void accept(String text) { System.out.println(text); }
    public static void main(String[] args) {
        Consumer raw = new RawBridge();
        raw.accept(1);
    }
}

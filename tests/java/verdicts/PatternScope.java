// expect: ok
// A pattern's variable is in scope only where the match is known, and elsewhere the name is the field's.
public class PatternScope {
    static String s = "field";
    static String first(Object o) {
        if (o instanceof String s) return s;
        return s;
    }
    static String second(Object o) {
        if (!(o instanceof String s)) return s;
        return s;
    }
    public static void main(String[] args) {
        assert first("own").equals("own") && first(1).equals("field");
        assert second("own").equals("own") && second(1).equals("field");
    }
}

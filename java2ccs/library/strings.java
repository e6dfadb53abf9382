package java.lang;

@Exposed
final class String implements Comparable<String>, CharSequence {
    static String valueOf() { return ""; }
    static String valueOf(boolean value) { return "" + value; }
    static String valueOf(char value) { return "" + value; }
    static String valueOf(int value) { return "" + value; }
    static String valueOf(long value) { return "" + value; }
    static String valueOf(float value) { return "" + value; }
    static String valueOf(double value) { return "" + value; }
    static String valueOf(String value) { return "" + value; }
    static String valueOf(Object value) { return "" + value; }
    static String valueOf(char[] letters) {
        String text = "";
        for (char letter : letters) text += letter;
        return text;
    }
    @Formats
    static String format(String template, Object... arguments) { return $.s("^", "", $.s("format", template, arguments)); }
    @Formats
    String formatted(Object... arguments) { return $.s("^", "", $.s("format", this, arguments)); }
    static Object $printable(Object value) {
        return value == null || value instanceof Number || value instanceof Boolean || value instanceof Character
                ? value
                : value.toString();
    }
    static String join(CharSequence between, Iterable<CharSequence> parts) {
        String text = null;
        for (CharSequence part : parts) text = text == null ? "" + part : text + between + part;
        return text == null ? "" : text;
    }
    static long $parse(String text, long low, long high) {
        Object value = text == null ? $.o("", false) : $.o("parse_int", text);
        if ($.z("==", value, false) || $.l("", value) < low || $.l("", value) > high)
            throw new NumberFormatException("For input string: \"" + text + "\"");
        return $.l("", value);
    }
    String toString() { return this; }
    @Interned
    String intern() { return this; }
    int length() { return $.i("length", this); }
    boolean isEmpty() { return length() == 0; }
    boolean equals(Object other) { return $.z("==", this, other); }
    boolean equalsIgnoreCase(String other) { return other != null && toLowerCase().equals(other.toLowerCase()); }
    int hashCode() { return $.i("text_hash", this); }
    int compareTo(String other) { return $.i("text_compare", this, other.toString()); }
    char charAt(int index) {
        $within(index, index + 1);
        return (char) $.i("char_at", this, index);
    }
    String substring(int from) { return substring(from, length()); }
    String substring(int from, int to) {
        $within(from, to);
        return $.s("substring", this, from, to);
    }
    private void $within(int from, int to) {
        if (from < 0 || from > to || to > length()) throw new StringIndexOutOfBoundsException();
    }
    int indexOf(String part) { return indexOf(part, 0); }
    int indexOf(String part, int from) { return $.i("index_of", this, part.toString(), from); }
    int indexOf(int letter) { return indexOf("" + (char) letter); }
    int lastIndexOf(String part) {
        int last = -1;
        for (int at = 0; at < length() + 1; at++)
            if (indexOf(part, at) == at) last = at;
        return last;
    }
    boolean contains(CharSequence part) { return indexOf(part.toString()) >= 0; }
    boolean startsWith(String part) { return indexOf(part) == 0; }
    boolean endsWith(String part) { return part.length() <= length() && indexOf(part, length() - part.length()) >= 0; }
    String concat(String other) { return this + other.toString(); }
    String replace(String old, String with) { return $.s("text_replace", this, old.toString(), with.toString()); }
    String replace(char old, char with) { return replace("" + old, "" + with); }
    String repeat(int times) {
        String text = "";
        for (int n = 0; n < times; n++) text += this;
        return text;
    }
    String toUpperCase() { return $.s("upper", this); }
    String toLowerCase() { return $.s("lower", this); }
    String trim() { return $.s("trim", this); }
    char[] toCharArray() {
        char[] letters = new char[length()];
        for (int at = 0; at < length(); at++) letters[at] = charAt(at);
        return letters;
    }
}

@Exposed
final class StringBuilder implements CharSequence {
    String text = "";
    StringBuilder() {}
    StringBuilder(int capacity) {}
    StringBuilder(String start) { text = start.toString(); }
    StringBuilder append(boolean value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(char value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(int value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(long value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(float value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(double value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(String value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder append(char[] value) { return append(String.valueOf(value)); }
    StringBuilder append(Object value) {
        String more = "" + value;
        text = $.s("^", text, more);
        return this;
    }
    StringBuilder insert(int at, Object value) {
        String old = text;
        text = old.substring(0, at) + value + old.substring(at);
        return this;
    }
    StringBuilder reverse() {
        String turned = "";
        for (char letter : text.toCharArray()) turned = letter + turned;
        text = turned;
        return this;
    }
    StringBuilder deleteCharAt(int at) {
        String old = text;
        text = old.substring(0, at) + old.substring(at + 1);
        return this;
    }
    void setLength(int length) { text = length == 0 ? "" : (text + "\0".repeat(length)).substring(0, length); }
    int length() { return $.i("length", text); }
    char charAt(int index) { return text.charAt(index); }
    String toString() { return text; }
}

final class StringBuffer {
    String text = "";
    StringBuffer() {}
    StringBuffer(String start) { text = start.toString(); }
    StringBuffer append(char value) { return $add("" + value); }
    StringBuffer append(String value) { return $add("" + value); }
    StringBuffer append(Object value) { return $add("" + value); }
    private synchronized StringBuffer $add(String more) {
        text = $.s("^", text, more);
        return this;
    }
    synchronized int length() { return $.i("length", text); }
    synchronized String toString() { return text; }
}

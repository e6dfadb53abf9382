package java.lang;

@Open
abstract class Number {
    abstract int intValue();
    abstract long longValue();
    abstract float floatValue();
    abstract double doubleValue();
}

final class Integer extends Number implements Comparable<Integer> {
    private int $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Integer valueOf(int value) { return value; }
    static String toString(int value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Integer other) { return compare(this, other); }
    static final int MIN_VALUE = 0x80000000, MAX_VALUE = 0x7fffffff;
    static int compare(int a, int b) { return a < b ? -1 : a == b ? 0 : 1; }
    static int parseInt(String text) { return (int) String.$parse(text, MIN_VALUE, MAX_VALUE); }
    static Integer valueOf(String text) { return parseInt(text); }
    int hashCode() { return this; }
    static int sum(int a, int b) { return a + b; }
    static int max(int a, int b) { return Math.max(a, b); }
    static int min(int a, int b) { return Math.min(a, b); }
    static String toHexString(int value) { return String.format("%x", value); }
}

final class Long extends Number implements Comparable<Long> {
    private long $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Long valueOf(long value) { return value; }
    static String toString(long value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Long other) { return compare(this, other); }
    static final long MIN_VALUE = 0x8000000000000000L, MAX_VALUE = 0x7fffffffffffffffL;
    static int compare(long a, long b) { return a < b ? -1 : a == b ? 0 : 1; }
    static long parseLong(String text) { return (long) String.$parse(text, MIN_VALUE, MAX_VALUE); }
    static Long valueOf(String text) { return parseLong(text); }
    int hashCode() { return (int) (this ^ this >>> 32); }
    static long sum(long a, long b) { return a + b; }
    static long max(long a, long b) { return Math.max(a, b); }
    static long min(long a, long b) { return Math.min(a, b); }
}

final class Short extends Number implements Comparable<Short> {
    private short $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Short valueOf(short value) { return value; }
    static String toString(short value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Short other) { return compare(this, other); }
    static final short MIN_VALUE = -32768, MAX_VALUE = 32767;
    static int compare(short a, short b) { return a < b ? -1 : a == b ? 0 : 1; }
    static short parseShort(String text) { return (short) String.$parse(text, MIN_VALUE, MAX_VALUE); }
    static Short valueOf(String text) { return parseShort(text); }
    int hashCode() { return this; }
}

final class Byte extends Number implements Comparable<Byte> {
    private byte $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Byte valueOf(byte value) { return value; }
    static String toString(byte value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Byte other) { return compare(this, other); }
    static final byte MIN_VALUE = -128, MAX_VALUE = 127;
    static int compare(byte a, byte b) { return a < b ? -1 : a == b ? 0 : 1; }
    static byte parseByte(String text) { return (byte) String.$parse(text, MIN_VALUE, MAX_VALUE); }
    static Byte valueOf(String text) { return parseByte(text); }
    int hashCode() { return this; }
}

final class Double extends Number implements Comparable<Double> {
    private double $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Double valueOf(double value) { return value; }
    static String toString(double value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Double other) { return compare(this, other); }
    static int compare(double a, double b) { return Double.$order(a, b); }
    static double sum(double a, double b) { return a + b; }
    static double max(double a, double b) { return Math.max(a, b); }
    static double min(double a, double b) { return Math.min(a, b); }
    static final double MAX_VALUE = 1.7976931348623157E308, MIN_VALUE = 4.9E-324, POSITIVE_INFINITY = 1.0 / 0,
                        NEGATIVE_INFINITY = -1.0 / 0, NaN = 0.0 / 0;
    static int $order(double a, double b) {
        return a < b ? -1 : a > b ? 1 : Long.compare(doubleToLongBits(a), doubleToLongBits(b));
    }
    static long doubleToLongBits(double value) { return $.l("", value); }
    static boolean isNaN(double value) { return value != value; }
    static double parseDouble(String text) {
        Object value = $.o("parse_real", text.toString());
        if ($.z("==", value, false)) throw new NumberFormatException("For input string: \"" + text + "\"");
        return $.d("", value);
    }
    int hashCode() { return Long.valueOf(doubleToLongBits(this)).hashCode(); }
}

final class Float extends Number implements Comparable<Float> {
    private float $value() { return this; }
    int intValue() { return (int) $value(); }
    long longValue() { return (long) $value(); }
    float floatValue() { return (float) $value(); }
    double doubleValue() { return (double) $value(); }
    static Float valueOf(float value) { return value; }
    static String toString(float value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Float other) { return compare(this, other); }
    static int compare(float a, float b) { return Double.$order(a, b); }
    int hashCode() {
        $.signal("bound", "the hash code of a Float is not modelled, and is used", $.line());
        return 0;
    }
}

final class Boolean implements Comparable<Boolean> {
    private boolean $value() { return this; }
    boolean booleanValue() { return this; }
    static Boolean valueOf(boolean value) { return value; }
    static String toString(boolean value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Boolean other) { return compare(this, other); }
    static final Boolean TRUE = true, FALSE = false;
    static int compare(boolean a, boolean b) { return a == b ? 0 : a ? 1 : -1; }
    static boolean parseBoolean(String text) { return "true".equalsIgnoreCase(text); }
    int hashCode() { return this ? 1231 : 1237; }
}

final class Character implements Comparable<Character> {
    private char $value() { return this; }
    char charValue() { return this; }
    static Character valueOf(char value) { return value; }
    static String toString(char value) { return "" + value; }
    String toString() { return "" + this; }
    boolean equals(Object other) { return $.z("contents", $.z("==", this, other)); }
    int compareTo(Character other) { return compare(this, other); }
    static int compare(char a, char b) { return a - b; }
    static boolean isDigit(char c) { return c >= '0' && c <= '9'; }
    static char toUpperCase(char c) { return ("" + c).toUpperCase().charAt(0); }
    static char toLowerCase(char c) { return ("" + c).toLowerCase().charAt(0); }
    int hashCode() { return this; }
}

final class Math {
    static final double PI = 3.141592653589793, E = 2.718281828459045;
    static int abs(int a) { return a <= 0 ? 0 - a : a; }
    static long abs(long a) { return a <= 0 ? 0 - a : a; }
    static float abs(float a) { return a <= 0 ? 0 - a : a; }
    static double abs(double a) { return a <= 0 ? 0 - a : a; }
    static int min(int a, int b) { return a <= b ? a : b; }
    static long min(long a, long b) { return a <= b ? a : b; }
    static int max(int a, int b) { return a >= b ? a : b; }
    static long max(long a, long b) { return a >= b ? a : b; }
    static float min(float a, float b) { return a != a || b == b && Double.$order(a, b) <= 0 ? a : b; }
    static double min(double a, double b) { return a != a || b == b && Double.$order(a, b) <= 0 ? a : b; }
    static float max(float a, float b) { return Double.$order(a, b) >= 0 ? a : b; }
    static double max(double a, double b) { return Double.$order(a, b) >= 0 ? a : b; }
    static int floorMod(int a, int b) { return (a % b != 0 && (a < 0) != (b < 0)) ? a % b + b : a % b; }
    static long floorMod(long a, long b) { return (a % b != 0 && (a < 0) != (b < 0)) ? a % b + b : a % b; }
    static double sqrt(double a) { return $.d("real_sqrt", a); }
    static double floor(double a) { return $.d("real_floor", a); }
    static double log(double a) { return $.d("real_log", a); }
    static double exp(double a) { return $.d("real_exp", a); }
    static double sin(double a) { return $.d("real_sin", a); }
    static double cos(double a) { return $.d("real_cos", a); }
    static double pow(double a, double b) { return $.d("real_pow", a, b); }
    static double ceil(double a) { return -floor(-a); }
    static long round(double a) { return (long) (a - floor(a) >= 0.5 ? floor(a) + 1 : floor(a)); }
    static int round(float a) { return (int) (a - floor(a) >= 0.5 ? floor(a) + 1 : floor(a)); }
    @Fraction
    static double random() { return $.fraction(); }
}

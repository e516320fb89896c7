package io.uncross.protocol;

/** The id of a fill: the height of its block, a hyphen, and how many fills that block had before it. */
public final class FillIds {
    private FillIds() {}

    public static String of(long block, int index) {
        return block + "-" + index;
    }
}

package io.uncross.cli.options;

import io.uncross.protocol.UncrossException;

/** Refuses a number on the command line that is out of range, by the name of its option. */
public final class OptionRange {
    private OptionRange() {}

    public static int within(String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw UncrossException.unusable(option + " must be from " + least + " to " + most + ", not " + value);
        }
        return value;
    }
}

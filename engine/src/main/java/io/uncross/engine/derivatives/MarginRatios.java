package io.uncross.engine.derivatives;

import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** What a position must keep to be opened, to stay open, and to give margin back. */
public record MarginRatios(long initial, long maintenance, long reduce) {
    /** A binary option is fully paid for, and has no ratios. */
    public static final MarginRatios NONE = new MarginRatios(0, 0, 0);

    void write(StateWriter out) {
        out.putLong(initial).putLong(maintenance).putLong(reduce);
    }

    static MarginRatios read(StateReader in) {
        return new MarginRatios(in.getLong(), in.getLong(), in.getLong());
    }
}

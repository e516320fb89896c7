package io.uncross.engine.params;

import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;

/** The latest block: the only clock that the rules have. */
public final class CurrentBlock {
    private long height;
    private long now;
    private boolean open;
    private int fills;

    public long height() {
        return height;
    }

    /** The block's time, in Unix seconds. */
    public long now() {
        return now;
    }

    public boolean isOpen() {
        return open;
    }

    public void begin(long time) {
        height++;
        now = time;
        open = true;
        fills = 0;
    }

    /** Counts a fill, and returns how many the block had before it. Nothing fills between blocks, so no snapshot has it. */
    public int nextFillIndex() {
        return fills++;
    }

    public void end() {
        open = false;
    }

    public void write(StateWriter out) {
        out.putLong(height).putLong(now);
    }

    public void read(StateReader in) {
        height = in.getLong();
        now = in.getLong();
    }
}

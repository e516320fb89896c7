package io.uncross.replay.history;

/** A row of a table that grows at its end. Ids count from 1 in the order of the journal. */
public interface HistoryRow {
    long id();

    BlockMoment at();
}

package io.uncross.engine.pipeline;

import io.uncross.engine.events.DigestingSink;

/** Lets the engine write straight into batches, and digests the events of commands in long runs as they leave. */
final class EventWriter implements DigestingSink {
    /** Where batches go. */
    @FunctionalInterface
    interface BatchSink {
        /** Takes a filled batch and gives an empty one, waiting for it if need be. */
        EventBatch exchange(EventBatch filled);
    }

    private static final BatchSink DISCARD = filled -> filled;

    private final BatchDigester digester;
    private BatchSink sink = DISCARD;
    private EventBatch batch = new EventBatch();

    private boolean ofCommand = true;

    EventWriter(long digest) {
        digester = new BatchDigester(digest);
    }

    void connect(BatchSink newSink, EventBatch empty) {
        flush();
        sink = newSink;
        batch = empty;
        batch.reset();
    }

    void disconnect() {
        sink = DISCARD;
        connect(DISCARD, new EventBatch());
    }

    void startInput(boolean command) {
        if (command != ofCommand) {
            digestNewEvents();
            ofCommand = command;
        }
        if (!batch.hasRoomForInput()) {
            flush();
        }
        batch.startInput();
    }

    @Override
    public int claim(int audience, int length) {
        if (!batch.hasRoomForEvent(length)) {
            flush();
        }
        return batch.addEvent(audience, length);
    }

    @Override
    public void onRowOrLaterVersion(int offset) {
        digester.onRowOrLaterVersion(offset - EventBatch.PREFIX);
    }

    @Override
    public byte[] bytes() {
        return batch.bytes;
    }

    void flush() {
        if (batch.isEmpty()) {
            return;
        }
        digestNewEvents();
        batch = sink.exchange(batch);
        batch.reset();
        digester.skipTo(0);
    }

    /** Folds in the events that are not digested yet. When that happens has no effect on any value. */
    long updateDigest() {
        digestNewEvents();
        return digester.value();
    }

    private void digestNewEvents() {
        if (ofCommand) {
            digester.digest(batch);
        } else {
            digester.skipTo(batch.length);
        }
    }
}

package io.uncross.engine.pipeline;

import io.uncross.engine.events.DigestingSink;
import io.uncross.engine.events.EventFields;
import io.uncross.protocol.Templates;
import io.uncross.protocol.schema.MessageTranslator;

/** Lets the engine write straight into batches, and digests the events of commands in long runs as they leave. */
final class EventWriter implements DigestingSink {
    /** Where batches go. */
    @FunctionalInterface
    interface BatchSink {
        /** Takes a filled batch and gives an empty one, waiting for it if need be. */
        EventBatch exchange(EventBatch filled);
    }

    private static final BatchSink DISCARD = filled -> filled;

    private final EventDigest digest;
    private final MessageTranslator translator = new MessageTranslator();
    private final byte[] prefix = new byte[EventBatch.PREFIX];
    private BatchSink sink = DISCARD;
    private EventBatch batch = new EventBatch();
    private int digestedTo;

    private boolean hasRowOrLaterVersion;

    private boolean ofCommand = true;

    EventWriter(long digest) {
        this.digest = new EventDigest(digest);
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
    public void onRowOrLaterVersion() {
        hasRowOrLaterVersion = true;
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
        digestedTo = 0;
    }

    /** Folds in the events that are not digested yet. When that happens has no effect on any value. */
    long updateDigest() {
        digestNewEvents();
        return digest.value();
    }

    private void digestNewEvents() {
        if (ofCommand) {
            if (hasRowOrLaterVersion) {
                digestOneByOne();
            }
            digest.update(batch.bytes, digestedTo, batch.length);
        }
        digestedTo = batch.length;
        hasRowOrLaterVersion = false;
    }

    /** Leaves rows out, and takes events of later versions in their first form. */
    private void digestOneByOne() {
        int frame = digestedTo;
        while (frame < batch.length) {
            int next = frame + EventBatch.PREFIX + batch.lengthAt(frame);
            boolean isEvent = Templates.isEvent(batch.templateAt(frame));
            if (!isEvent || batch.versionAt(frame) > 0) {
                digest.update(batch.bytes, digestedTo, frame);
                if (isEvent) {
                    digestFirstForm(frame);
                }
                digestedTo = next;
            }
            frame = next;
        }
    }

    /** A field that an event gains later is no part of the digest, so it can be given to the events of old journals too. */
    private void digestFirstForm(int frame) {
        int length = translator.translateToFirstForm(batch.buffer, frame + EventBatch.PREFIX);
        EventFields.putPair(prefix, 0, length, batch.audienceAt(frame));
        digest.update(prefix, 0, prefix.length);
        digest.update(translator.buffer().byteArray(), 0, length);
    }
}

package io.uncross.engine.events;

/** A sink that digests events. It takes them in long runs, and looks at single ones only when it has been told to. */
public interface DigestingSink extends EventSink {
    /** The latest claim is a row, or an event of a later version of the schema, so its bytes are not digested as they are. */
    void onRowOrLaterVersion(int offset);
}

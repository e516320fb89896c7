package io.uncross.perf.flow;

import org.agrona.DirectBuffer;

/** Takes one encoded command, which is valid only during the call. */
@FunctionalInterface
public interface CommandSink {
    void accept(DirectBuffer buffer, int offset, int length);
}

package io.uncross.perf.latency;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.aeron.logbuffer.FragmentHandler;
import io.uncross.transport.Transport;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/**
 * Answers a batch of messages only once it has written them to a file and forced that. Like a {@code sync} node it pays
 * for group commit, and it does nothing else: one thread, and a file that was written out beforehand.
 */
final class DurableEcho implements Closeable {
    private static final int PAGE_BYTES = 4096;
    private static final int FILE_BYTES = 32 << 20;
    private static final int MAX_BATCH = 2048;

    private final Transport transport;
    private final Subscription requests;
    private final ExclusivePublication replies;
    private final FileChannel file;
    private final ByteBuffer batch = ByteBuffer.allocateDirect(MAX_BATCH * UdpEcho.MESSAGE_BYTES);
    private final UnsafeBuffer messages = new UnsafeBuffer(batch);
    private final FragmentHandler onRequest = (buffer, offset, length, header) -> add(buffer, offset);
    private int count;
    private int answered;
    private long position;

    DurableEcho(Transport transport, Subscription requests, ExclusivePublication replies, Path path)
            throws IOException {
        this.transport = transport;
        this.requests = requests;
        this.replies = replies;
        file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
        // Page by page, because Linux caches a longer write as one piece, all of which each force would write again.
        while (file.position() < FILE_BYTES) {
            file.write(batch.clear().limit(PAGE_BYTES));
        }
        file.force(true);
    }

    /** Takes all that has come as one batch, unless answers to the last still wait for room. */
    int poll() throws IOException {
        int work = transport.poll();
        if (count == 0) {
            while (count < MAX_BATCH && requests.poll(onRequest, MAX_BATCH - count) > 0) {
                transport.poll();
            }
            if (count == 0) {
                return work;
            }
            store();
        }
        while (answered < count
                && replies.offer(messages, answered * UdpEcho.MESSAGE_BYTES, UdpEcho.MESSAGE_BYTES) > 0) {
            answered++;
        }
        if (answered == count) {
            count = 0;
            answered = 0;
        }
        return 1;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private void add(DirectBuffer buffer, int offset) {
        messages.putBytes(count++ * UdpEcho.MESSAGE_BYTES, buffer, offset, UdpEcho.MESSAGE_BYTES);
    }

    private void store() throws IOException {
        batch.clear().limit(count * UdpEcho.MESSAGE_BYTES);
        position = position + batch.remaining() > FILE_BYTES ? 0 : position;
        while (batch.hasRemaining()) {
            position += file.write(batch, position);
        }
        file.force(false);
    }
}

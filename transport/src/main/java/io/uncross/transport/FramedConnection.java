package io.uncross.transport;

import io.aeron.ExclusivePublication;
import io.aeron.Image;
import io.aeron.logbuffer.BufferClaim;
import io.aeron.logbuffer.FragmentHandler;
import io.aeron.logbuffer.Header;
import io.uncross.protocol.Templates;
import io.uncross.protocol.session.BatchSealer;
import io.uncross.protocol.session.BatchSealers;
import io.uncross.protocol.session.BatchStatus;
import org.agrona.DirectBuffer;
import org.jspecify.annotations.Nullable;

/**
 * One end of a connection: a stream of messages each way, cut into batches of at most one datagram. After the key exchange each batch is sealed. Sending never waits; what Aeron has no room for stays in the backlog.
 */
public final class FramedConnection implements AutoCloseable {
    /** Told of each batch that is dropped. */
    @FunctionalInterface
    public interface DropListener {
        void onDrop(BatchStatus why);
    }

    /** Bounds one call, so that other connections get their turn. */
    private static final int BATCHES_PER_CALL = 16;

    private final Transport transport;
    private final ExclusivePublication publication;
    private final Image image;
    private final DropListener drops;
    private final ReceiveBuffer received = new ReceiveBuffer(Templates.MAX_COMMAND_LENGTH);
    private final SendBuffer unsent;
    private final BufferClaim claim = new BufferClaim();
    private final FragmentHandler onBatch = this::onBatch;
    private @Nullable BatchSealer sealer;
    private boolean encrypted;
    private boolean reserved;
    private boolean emptyBatch;
    private long plainBytes;
    private long heardNanos;
    private long sentNanos;

    public FramedConnection(Transport transport, ExclusivePublication publication, Image image, DropListener drops) {
        this.transport = transport;
        this.publication = publication;
        this.image = image;
        this.drops = drops;
        unsent = new SendBuffer(transport.chunks());
        heardNanos = transport.nowNanos();
        sentNanos = heardNanos;
    }

    /** Seals what is sent from here on, and takes only what is authentic. With encryption comes packing. */
    public void secure(BatchSealers sealers) {
        plainBytes = unsent.size();
        sealer = sealers.outgoing();
        encrypted = sealer.encrypts();
        received.secure(sealers.incoming());
    }

    public boolean isEncrypted() {
        return encrypted;
    }

    public void send(DirectBuffer message, int offset, int length) {
        if (encrypted) {
            unsent.addPacked(message, offset, length);
        } else {
            unsent.addMessage(message, offset, length);
        }
    }

    public void send(MessageBuffer messages) {
        if (!encrypted) {
            unsent.add(messages.buffer(), 0, messages.size());
            return;
        }
        for (int at = messages.first(); messages.has(at); at = messages.next(at)) {
            unsent.addPacked(messages.buffer(), at, messages.length(at));
        }
    }

    /** Sends an encrypted batch with nothing in it, which the peer can tell by its length is no reason to wake up. */
    public void keepAlive() {
        if (encrypted && unsent.size() == 0 && sendBatch()) {
            sentNanos = transport.nowNanos();
        }
    }

    /** Hands the backlog to Aeron, as far as it has room, and returns the number of batches. */
    public int flush() {
        int batches = 0;
        while (batches < BATCHES_PER_CALL && unsent.size() > 0 && sendBatch()) {
            sentNanos = transport.nowNanos();
            batches++;
        }
        return batches;
    }

    /** Hands over what has arrived, until the reader declines a message. A keep-alive counts as no work. */
    public int read(ReceiveBuffer.MessageHandler reader) {
        int work = received.read(reader);
        for (int batches = 0; batches < BATCHES_PER_CALL && received.needsBatch(); batches++) {
            if (image.poll(onBatch, 1) == 0) {
                break;
            }
            work += (emptyBatch ? 0 : 1) + received.read(reader);
        }
        return work;
    }

    /** The bytes that wait to be sent. */
    public long backlog() {
        return unsent.size();
    }

    /** The memory that it holds beyond that of an idle connection. */
    public long bufferedBytes() {
        return unsent.pooledBytes() + received.extraBytes();
    }

    /** A longer message from the peer is a fault. At first it takes the longest command. */
    public void limitMessages(int maxLength) {
        received.limitMessages(maxLength);
    }

    /** Gives back memory that it has no use for just now. */
    public void trim() {
        received.trim();
    }

    /** Drops all that waits in either direction. The connection is of no further use. */
    public void abandon() {
        unsent.clear();
        received.abandon();
    }

    /** Takes all the shared memory that it can come to use. Returns false if there is not enough. */
    public boolean reserveBuffers() {
        reserved = transport.directory().reserve(publication, image);
        return reserved;
    }

    public boolean hasReservedBuffers() {
        return reserved;
    }

    /** Whether a whole message waits because the reader declined it. */
    public boolean hasUnread() {
        return !received.needsBatch();
    }

    public ReceiveBuffer.@Nullable Fault fault() {
        return received.fault();
    }

    /** Whether the peer receives what is sent. */
    public boolean isConnected() {
        return publication.isConnected();
    }

    /** Whether the peer has closed its end, and all that it sent has been read. */
    public boolean hasEnded() {
        return image.isClosed() || (image.isEndOfStream() && received.needsBatch());
    }

    /** When the last genuine batch came, by the transport's clock. */
    public long heardNanos() {
        return heardNanos;
    }

    public long sentNanos() {
        return sentNanos;
    }

    @Override
    public void close() {
        unsent.clear();
        publication.close();
    }

    private boolean sendBatch() {
        BatchSealer sealing = plainBytes > 0 ? null : sealer;
        int trailer = sealing == null ? 0 : BatchSealer.TRAILER_LENGTH;
        int length = Math.min(unsent.headLength(), publication.maxPayloadLength() - trailer);
        if (plainBytes > 0) {
            length = (int) Math.min(length, plainBytes);
        }
        long result = publication.tryClaim(length + trailer, claim);
        if (result < 0) {
            return result == ExclusivePublication.ADMIN_ACTION;
        }
        if (sealing == null) {
            claim.buffer().putBytes(claim.offset(), unsent.head(), unsent.headOffset(), length);
        } else {
            byte[] batch = transport.payloadCopy();
            unsent.head().getBytes(unsent.headOffset(), batch, 0, length);
            sealing.seal(batch, length);
            claim.buffer().putBytes(claim.offset(), batch, 0, length + trailer);
        }
        claim.commit();
        unsent.remove(length);
        plainBytes = Math.max(0, plainBytes - length);
        return true;
    }

    private void onBatch(DirectBuffer buffer, int offset, int length, Header header) {
        // A frame's length comes from the network, and may reach past the datagram that brought it.

        boolean fits = length >= 0 && length <= image.mtuLength() && offset + length <= buffer.capacity();
        emptyBatch = encrypted && length == BatchSealer.TRAILER_LENGTH;
        BatchStatus verdict = fits ? received.add(buffer, offset, length) : BatchStatus.FORGED;
        if (verdict == BatchStatus.NEXT) {
            heardNanos = transport.nowNanos();
        } else {
            drops.onDrop(verdict);
        }
    }
}

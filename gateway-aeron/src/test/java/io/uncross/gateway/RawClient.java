package io.uncross.gateway;

import static java.nio.ByteOrder.LITTLE_ENDIAN;

import io.aeron.ExclusivePublication;
import io.aeron.Subscription;
import io.uncross.gateway.session.LogonRequest;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.CaughtUpDecoder;
import io.uncross.protocol.sbe.ChallengeDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.GoodbyeDecoder;
import io.uncross.protocol.sbe.GoodbyeReason;
import io.uncross.protocol.sbe.LogonEncoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.ReportsEndDecoder;
import io.uncross.protocol.session.BatchSealer;
import io.uncross.protocol.session.BatchSealers;
import io.uncross.protocol.session.ExchangeKeyPair;
import io.uncross.protocol.session.Handshake;
import io.uncross.protocol.session.SigningKey;
import io.uncross.protocol.session.UnencryptedKeyExchange;
import io.uncross.transport.Address;
import io.uncross.transport.ReceiveBuffer;
import io.uncross.transport.SessionWriter;
import io.uncross.transport.Transport;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;

/** Speaks the protocol batch by batch, so that a test can get any part of it wrong. */
final class RawClient implements AutoCloseable {
    private static final AtomicLong STREAMS = new AtomicLong();

    final SessionWriter writer = new SessionWriter((buffer, offset, length) -> send(copy(buffer, offset, length)));
    final long stream;

    /** Every message that has come, in order. */
    final List<byte[]> all = new ArrayList<>();

    private final Transport transport = new Transport();
    private final Subscription subscription;
    private final ExclusivePublication publication;
    private final ReceiveBuffer receiveBuffer = new ReceiveBuffer(Templates.MAX_COMMAND_LENGTH);
    private final ArrayDeque<byte[]> received = new ArrayDeque<>();
    private BatchSealer sealer;

    RawClient(Address node) {
        this(node, "");
    }

    RawClient(Address node, String channelOptions) {
        this(node, channelOptions, STREAMS.incrementAndGet());
    }

    RawClient(Address node, String channelOptions, long stream) {
        this.stream = stream;
        subscription = transport
                .aeron()
                .addSubscription(
                        "aeron:udp?control-mode=response|endpoint=127.0.0.1:0|control=" + node.replies(),
                        Transport.STREAM_ID);
        publication = transport
                .aeron()
                .addExclusivePublication(
                        "aeron:udp?interface=127.0.0.1|endpoint=" + node + channelOptions + "|response-correlation-id="
                                + subscription.registrationId(),
                        Transport.STREAM_ID);
    }

    /** A client that is logged on, and whose next request is number 1. */
    static RawClient loggedOn(TestNode node, SigningKey key) throws GeneralSecurityException {
        RawClient client = new RawClient(node.server().address());
        client.logOn(client.challenge(), key, key);
        client.next(CaughtUpDecoder.TEMPLATE_ID);
        client.writer.nextRequest(1);
        return client;
    }

    boolean isConnected() {
        return publication.isConnected();
    }

    byte[] challenge() {
        return next(ChallengeDecoder.TEMPLATE_ID);
    }

    /** Returns the logon that it sent. */
    byte[] logOn(byte[] challenge, SigningKey claimed, SigningKey signer) throws GeneralSecurityException {
        return logOn(challenge, claimed, signer, -1);
    }

    /** The logon is that of schema 0. */
    byte[] logOn(byte[] challenge, SigningKey claimed, SigningKey signer, long position)
            throws GeneralSecurityException {
        byte[] logon = new byte[LogonRequest.LENGTH];
        LogonEncoder encoder = new LogonEncoder()
                .wrapAndApplyHeader(new UnsafeBuffer(logon), 0, new MessageHeaderEncoder()).stream(stream)
                        .position(position);
        claimed.publicKey().putTo(encoder.buffer(), encoder.offset() + LogonEncoder.publicKeyEncodingOffset());
        Handshake handshake = UnencryptedKeyExchange.answer(ExchangeKeyPair.generate(), challenge, logon);
        handshake.sign(logon, signer);
        BatchSealers sealers = handshake.sealers();
        offer(framed(logon));
        sealer = sealers.outgoing();
        receiveBuffer.secure(sealers.incoming());
        return logon;
    }

    void send(byte[] message) {
        offer(authenticated(framed(message)));
    }

    static byte[] framed(byte[] message) {
        return ByteBuffer.allocate(Integer.BYTES + message.length)
                .order(LITTLE_ENDIAN)
                .putInt(message.length)
                .put(message)
                .array();
    }

    /** The next batch, not yet sent. */
    byte[] authenticated(byte[] payload) {
        byte[] batch = Arrays.copyOf(payload, payload.length + BatchSealer.TRAILER_LENGTH);
        sealer.seal(batch, payload.length);
        return batch;
    }

    void offer(byte[] batch) {
        await(() -> publication.offer(new UnsafeBuffer(batch)) > 0);
    }

    /** Skips to the next message of a kind. */
    byte[] next(int template) {
        await(() -> {
            while (!received.isEmpty() && templateOf(received.peek()) != template) {
                received.remove();
            }
            return !received.isEmpty();
        });
        return received.remove();
    }

    /** Waits for the end of the next group of reports, which must have a refusal. */
    ErrorCode nextRefusal() {
        byte[] refused = next(RefusedDecoder.TEMPLATE_ID);
        next(ReportsEndDecoder.TEMPLATE_ID);
        return ErrorCode.get(refused[MessageHeaderDecoder.ENCODED_LENGTH]);
    }

    long nextAnswered() {
        return new ReportsEndDecoder()
                .wrapAndApplyHeader(
                        new UnsafeBuffer(next(ReportsEndDecoder.TEMPLATE_ID)), 0, new MessageHeaderDecoder())
                .number();
    }

    GoodbyeReason goodbye() {
        return GoodbyeReason.get(next(GoodbyeDecoder.TEMPLATE_ID)[MessageHeaderDecoder.ENCODED_LENGTH]);
    }

    void await(BooleanSupplier condition) {
        TestNode.await(this::poll, condition);
    }

    static byte[] copy(DirectBuffer buffer, int offset, int length) {
        byte[] bytes = new byte[length];
        buffer.getBytes(offset, bytes);
        return bytes;
    }

    @Override
    public void close() {
        publication.close();
        transport.poll();
        transport.close();
    }

    private int poll() {
        return transport.poll()
                + subscription.poll((buffer, offset, length, header) -> receiveBuffer.add(buffer, offset, length), 1)
                + receiveBuffer.read((buffer, offset, length) ->
                        all.add(copy(buffer, offset, length)) && received.add(copy(buffer, offset, length)));
    }

    private static int templateOf(byte[] message) {
        return Templates.templateId(new UnsafeBuffer(message), 0);
    }
}

package io.uncross.engine.access;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.OpenStreamV1Decoder;
import io.uncross.protocol.sbe.StreamOpenedEncoder;
import io.uncross.protocol.sbe.SuspendStreamsDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The streams of all keys. One that is forgotten cannot be resumed, so forgetting never lets a request in twice. */
final class RequestStreams {
    /** Programs that die leave their streams behind. Past this many, a key forgets the one that has been gone longest. */
    static final int MAX_PER_KEY = 1024;

    private static final String FIELD = "stream";

    private final EventEncoder events;
    private final Refusal refusal;
    private final Rules rules;
    private final IntConsumer cancelAllOrders;
    private final LongObjectHashMap<RequestStream> byId = new LongObjectHashMap<>();

    RequestStreams(EventEncoder events, Refusal refusal, IntConsumer cancelAllOrders, Rules rules) {
        this.rules = rules;
        this.refusal = refusal;
        this.events = events;
        this.cancelAllOrders = cancelAllOrders;
    }

    @Nullable
    RequestStream find(long id) {
        return byId.get(id);
    }

    boolean open(Command command, Function<VerifyingKey, @Nullable RegisteredKey> checkLive) {
        OpenStreamV1Decoder open = command.as(new OpenStreamV1Decoder());
        VerifyingKey publicKey =
                VerifyingKey.at(open.buffer(), open.offset() + OpenStreamDecoder.publicKeyEncodingOffset());
        RegisteredKey key = refusal.checkOperator(command) ? checkLive.apply(publicKey) : null;
        RequestStream stream = byId.get(open.stream());
        if (key == null || !checkMayOpen(open, key, stream)) {
            return false;
        }
        if (stream == null) {
            makeRoom(key);
            stream = new RequestStream(open.stream(), key);
        }
        forget(stream);
        remember(stream);
        stream.connected = true;
        stream.lastPosition = RequestStream.IN_SESSION;
        stream.cancelOnDisconnect = open.cancelOnDisconnect() == Bool.TRUE;
        publish(stream);
        return true;
    }

    boolean close(Command command) {
        CloseStreamDecoder close = command.as(new CloseStreamDecoder());
        RequestStream stream = refusal.checkOperator(command)
                ? refusal.checkFound(byId.get(close.stream()), INVALID_COMMAND, FIELD, "must be known")
                : null;
        if (stream == null) {
            return false;
        }
        suspend(stream, command.sequence() - 1);
        disconnect(stream);
        if (close.logout() == Bool.TRUE) {
            forget(stream);
        }
        return true;
    }

    boolean suspendAll(Command command) {
        long position = command.as(new SuspendStreamsDecoder()).position();
        if (!refusal.checkOperator(command)) {
            return false;
        }
        byId.forEach(stream -> suspend(stream, position));
        return true;
    }

    SnapshotSection positionsSection() {
        return new ListSection<>(
                "stream_positions",
                this::outOfSession,
                (stream, out) -> out.putLong(stream.id).putLong(stream.lastPosition),
                in -> byId.get(in.getLong()).lastPosition = in.getLong());
    }

    void dropAll(RegisteredKey key) {
        List.copyOf(key.streams).forEach(this::drop);
    }

    /** For a key that is about to lose the right to trade, after which its sessions cannot look after their orders. */
    void cancelAsOnDisconnect(RegisteredKey key) {
        if (key.streams.stream().anyMatch(RequestStreams::cancelsOnDisconnect)) {
            cancelAllOrders.accept(key.account);
        }
    }

    void publish(RequestStream stream) {
        StreamOpenedEncoder opened = events.start(new StreamOpenedEncoder(), EventSink.REQUESTER).stream(stream.id)
                .lastNumber(stream.lastNumber);
        stream.key.publicKey.putTo(opened.buffer(), opened.offset() + StreamOpenedEncoder.publicKeyEncodingOffset());
    }

    long heapBytes() {
        return (long) byId.size() * HeapCost.STREAM;
    }

    void write(StateWriter out, RegisteredKey key) {
        out.putAll(key.streams, stream -> {
            out.putLong(stream.id).putLong(stream.lastNumber);
            out.putBoolean(stream.connected).putBoolean(stream.cancelOnDisconnect);
        });
    }

    void read(StateReader in, RegisteredKey key) {
        in.forEach(() -> {
            RequestStream stream = new RequestStream(in.getLong(), key);
            stream.lastNumber = in.getLong();
            stream.connected = in.getBoolean();
            stream.cancelOnDisconnect = in.getBoolean();
            remember(stream);
        });
    }

    private boolean checkMayOpen(OpenStreamV1Decoder open, RegisteredKey key, @Nullable RequestStream stream) {
        if (stream == null) {
            return refusal.check(open.resume() == Bool.FALSE, INVALID_COMMAND, FIELD, "must be known to be resumed");
        }
        return refusal.check(stream.key == key, UNAUTHORIZED, FIELD, "must be a stream of the key")
                && refusal.check(
                        open.position() <= stream.lastPosition,
                        ErrorCode.LIMIT_EXCEEDED,
                        "position",
                        "must not be past the end of the stream's last session");
    }

    private void suspend(RequestStream stream, long position) {
        if (rules.has(RuleChange.STREAMS_KNOW_THEIR_HISTORY)) {
            stream.lastPosition = Math.min(stream.lastPosition, position);
        }
    }

    private void makeRoom(RegisteredKey key) {
        if (key.streams.size() >= MAX_PER_KEY) {
            drop(key.streams.stream()
                    .filter(stream -> !stream.connected)
                    .findFirst()
                    .orElse(key.streams.get(0)));
        }
    }

    private void drop(RequestStream stream) {
        disconnect(stream);
        forget(stream);
    }

    private void disconnect(RequestStream stream) {
        if (cancelsOnDisconnect(stream)) {
            cancelAllOrders.accept(stream.key.account);
        }
        stream.connected = false;
    }

    /** A key that may not cancel orders with a command may not do so by leaving either. */
    private static boolean cancelsOnDisconnect(RequestStream stream) {
        return stream.connected
                && stream.cancelOnDisconnect
                && stream.key.account != Templates.OPERATOR
                && ScopeRules.mayTrade(stream.key.scope);
    }

    private void remember(RequestStream stream) {
        byId.put(stream.id, stream);
        stream.key.streams.add(stream);
    }

    private void forget(RequestStream stream) {
        byId.remove(stream.id);
        stream.key.streams.remove(stream);
    }

    private List<RequestStream> outOfSession() {
        return byId.values().stream()
                .filter(stream -> stream.lastPosition != RequestStream.IN_SESSION)
                .sorted(Comparator.comparingLong(stream -> stream.id))
                .toList();
    }
}

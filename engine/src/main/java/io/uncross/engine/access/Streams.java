package io.uncross.engine.access;

import static io.uncross.engine.events.RefusedException.found;
import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNAUTHORIZED;

import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.CloseStreamDecoder;
import io.uncross.protocol.sbe.OpenStreamDecoder;
import io.uncross.protocol.sbe.StreamOpenedEncoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntConsumer;
import org.eclipse.collections.impl.map.mutable.primitive.LongObjectHashMap;
import org.jspecify.annotations.Nullable;

/** The streams of all keys. One that is forgotten cannot be resumed, so forgetting never lets a request in twice. */
final class Streams {
    /** Programs that die leave their streams behind. Past this many, a key forgets the one that has been gone longest. */
    static final int MAX_PER_KEY = 1024;

    private static final String FIELD = "stream";

    private final Events events;
    private final IntConsumer cancelAllOrders;
    private final LongObjectHashMap<Stream> byId = new LongObjectHashMap<>();

    Streams(Events events, IntConsumer cancelAllOrders) {
        this.events = events;
        this.cancelAllOrders = cancelAllOrders;
    }

    @Nullable
    Stream find(long id) {
        return byId.get(id);
    }

    void open(Command command, Function<VerifyingKey, Key> liveKeys) {
        command.requireOperator();
        OpenStreamDecoder open = command.as(new OpenStreamDecoder());
        Key key = liveKeys.apply(
                VerifyingKey.at(open.buffer(), open.offset() + OpenStreamDecoder.publicKeyEncodingOffset()));
        Stream stream = byId.get(open.stream());
        if (stream == null) {
            require(open.resume() == Bool.FALSE, INVALID_COMMAND, FIELD, "must be known to be resumed");
            makeRoom(key);
            stream = new Stream(open.stream(), key);
        }
        require(stream.key == key, UNAUTHORIZED, FIELD, "must be a stream of the key");
        forget(stream);
        remember(stream);
        stream.connected = true;
        stream.cancelOnDisconnect = open.cancelOnDisconnect() == Bool.TRUE;
        publish(stream);
    }

    void close(Command command) {
        command.requireOperator();
        CloseStreamDecoder close = command.as(new CloseStreamDecoder());
        Stream stream = found(byId.get(close.stream()), INVALID_COMMAND, FIELD, "must be known");
        disconnect(stream);
        if (close.logout() == Bool.TRUE) {
            forget(stream);
        }
    }

    void dropAll(Key key) {
        List.copyOf(key.streams).forEach(this::drop);
    }

    void publish(Stream stream) {
        StreamOpenedEncoder opened = events.start(new StreamOpenedEncoder(), EventSink.REQUESTER).stream(stream.id)
                .lastNumber(stream.lastNumber);
        stream.key.publicKey.putTo(opened.buffer(), opened.offset() + StreamOpenedEncoder.publicKeyEncodingOffset());
    }

    void write(StateWriter out, Key key) {
        out.putAll(key.streams, stream -> {
            out.putLong(stream.id).putLong(stream.lastNumber);
            out.putBoolean(stream.connected).putBoolean(stream.cancelOnDisconnect);
        });
    }

    void read(StateReader in, Key key) {
        in.forEach(() -> {
            Stream stream = new Stream(in.getLong(), key);
            stream.lastNumber = in.getLong();
            stream.connected = in.getBoolean();
            stream.cancelOnDisconnect = in.getBoolean();
            remember(stream);
        });
    }

    private void makeRoom(Key key) {
        if (key.streams.size() >= MAX_PER_KEY) {
            drop(key.streams.stream()
                    .filter(stream -> !stream.connected)
                    .findFirst()
                    .orElse(key.streams.get(0)));
        }
    }

    private void drop(Stream stream) {
        disconnect(stream);
        forget(stream);
    }

    private void disconnect(Stream stream) {
        if (stream.connected && stream.cancelOnDisconnect && stream.key.account != Templates.OPERATOR) {
            cancelAllOrders.accept(stream.key.account);
        }
        stream.connected = false;
    }

    private void remember(Stream stream) {
        byId.put(stream.id, stream);
        stream.key.streams.add(stream);
    }

    private void forget(Stream stream) {
        byId.remove(stream.id);
        stream.key.streams.remove(stream);
    }
}

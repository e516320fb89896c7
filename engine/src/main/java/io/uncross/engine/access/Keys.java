package io.uncross.engine.access;

import static io.uncross.engine.events.RefusedException.found;
import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_KEY;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.Events;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateEncoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.Map;
import java.util.TreeMap;

/** The registered keys. A revoked one is remembered, so that no restart can mistake it for new and take it back. */
final class Keys {
    private static final String FIELD = "public_key";

    private final Events events;
    private final Accounts accounts;
    private final Streams streams;
    private final Map<VerifyingKey, Key> keys = new TreeMap<>();

    Keys(Events events, Accounts accounts, Streams streams) {
        this.events = events;
        this.accounts = accounts;
        this.streams = streams;
    }

    /** Registering an account's key again sets its scope. */
    void register(Command command) {
        command.requireOperator();
        RegisterKeyDecoder register = command.as(new RegisterKeyDecoder());
        int account = accounts.openOrOperator(register.account(), "account").id;
        VerifyingKey publicKey =
                VerifyingKey.at(register.buffer(), register.offset() + RegisterKeyDecoder.publicKeyEncodingOffset());
        require(publicKey.isSound(), INVALID_COMMAND, FIELD, "must be an Ed25519 public key");
        Key key = keys.get(publicKey);
        if (key == null || key.revoked) {
            key = new Key(publicKey, account);
        }
        require(key.account == account, INVALID_COMMAND, FIELD, "must not be a key of another account");
        key.scope = register.scope() == KeyScope.TRADING ? KeyScope.TRADING : KeyScope.FULL;
        keys.put(publicKey, key);
        publish(key);
    }

    void revoke(Command command) {
        command.requireOperator();
        RevokeKeyDecoder revoke = command.as(new RevokeKeyDecoder());
        int account = accounts.openOrOperator(revoke.account(), "account").id;
        Key key = live(VerifyingKey.at(revoke.buffer(), revoke.offset() + RevokeKeyDecoder.publicKeyEncodingOffset()));
        require(key.account == account, UNKNOWN_KEY, FIELD, "must be a key of the account");
        key.revoked = true;
        streams.dropAll(key);
        publish(key);
    }

    /** The key, which must be registered and not revoked. */
    Key live(VerifyingKey publicKey) {
        Key key = found(keys.get(publicKey), UNKNOWN_KEY, FIELD, "must be registered");
        require(!key.revoked, UNKNOWN_KEY, FIELD, "must not be revoked");
        return key;
    }

    void list(int viewer) {
        for (Key key : keys.values()) {
            if (viewer == Templates.OPERATOR || viewer == key.account) {
                publish(key);
                key.streams.stream().filter(stream -> stream.connected).forEach(streams::publish);
            }
        }
    }

    void write(StateWriter out) {
        out.putAll(keys.values(), key -> {
            out.putBytes(key.publicKey.bytes()).putInt(key.account);
            out.putByte(key.scope.value()).putBoolean(key.revoked);
            streams.write(out, key);
        });
    }

    void read(StateReader in) {
        in.forEach(() -> {
            Key key = new Key(VerifyingKey.of(in.getBytes()), in.getInt());
            key.scope = KeyScope.get(in.getByte());
            key.revoked = in.getBoolean();
            keys.put(key.publicKey, key);
            streams.read(in, key);
        });
    }

    private void publish(Key key) {
        KeyUpdateEncoder update = events.start(new KeyUpdateEncoder(), key.account)
                .account(key.account)
                .scope(key.scope)
                .revoked(Events.bool(key.revoked));
        key.publicKey.putTo(update.buffer(), update.offset() + KeyUpdateEncoder.publicKeyEncodingOffset());
    }
}

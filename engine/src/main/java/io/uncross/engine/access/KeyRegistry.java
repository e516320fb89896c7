package io.uncross.engine.access;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;
import static io.uncross.protocol.sbe.ErrorCode.UNKNOWN_KEY;

import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateEncoder;
import io.uncross.protocol.sbe.RegisterKeyDecoder;
import io.uncross.protocol.sbe.RevokeKeyDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The registered keys. A revoked one is remembered, so that no restart can mistake it for new and take it back. */
final class KeyRegistry {
    private static final String FIELD = "public_key";

    private final EventEncoder events;
    private final Refusal refusal;
    private final Accounts accounts;
    private final RequestStreams streams;
    private final Rules rules;
    private final Map<VerifyingKey, RegisteredKey> keys = new TreeMap<>();

    KeyRegistry(EventEncoder events, Refusal refusal, Accounts accounts, RequestStreams streams, Rules rules) {
        this.refusal = refusal;
        this.events = events;
        this.accounts = accounts;
        this.streams = streams;
        this.rules = rules;
    }

    /** Registering an account's key again sets its scope. */
    boolean register(Command command) {
        RegisterKeyDecoder register = command.as(new RegisterKeyDecoder());
        VerifyingKey publicKey =
                VerifyingKey.at(register.buffer(), register.offset() + RegisterKeyDecoder.publicKeyEncodingOffset());
        RegisteredKey known = keys.get(publicKey);
        RegisteredKey key = known == null || known.revoked ? new RegisteredKey(publicKey, register.account()) : known;
        KeyScope scope = register.scope() == KeyScope.NONE ? KeyScope.FULL : register.scope();
        if (!(refusal.checkOperator(command)
                && accounts.checkOpenOrOperator(register.account(), "account")
                && refusal.check(publicKey.isSound(), INVALID_COMMAND, FIELD, "must be an Ed25519 public key")
                && refusal.check(
                        key.account == register.account(),
                        INVALID_COMMAND,
                        FIELD,
                        "must not be a key of another account")
                && checkScope(key, scope))) {
            return false;
        }
        if (!ScopeRules.mayTrade(scope)) {
            streams.cancelAsOnDisconnect(key);
        }
        key.scope = scope;
        keys.put(publicKey, key);
        publish(key);
        return true;
    }

    boolean revoke(Command command) {
        RevokeKeyDecoder revoke = command.as(new RevokeKeyDecoder());
        if (!(refusal.checkOperator(command) && accounts.checkOpenOrOperator(revoke.account(), "account"))) {
            return false;
        }
        RegisteredKey key = checkLive(
                VerifyingKey.at(revoke.buffer(), revoke.offset() + RevokeKeyDecoder.publicKeyEncodingOffset()));
        if (key == null
                || !(refusal.check(key.account == revoke.account(), UNKNOWN_KEY, FIELD, "must be a key of the account")
                        && (!rules.has(RuleChange.OPERATOR_KEEPS_A_FULL_KEY) || checkOperatorKeepsAKey(key)))) {
            return false;
        }
        key.revoked = true;
        streams.dropAll(key);
        publish(key);
        return true;
    }

    /** The key, if it is registered and not revoked. */
    @Nullable
    RegisteredKey checkLive(VerifyingKey publicKey) {
        RegisteredKey key = refusal.checkFound(keys.get(publicKey), UNKNOWN_KEY, FIELD, "must be registered");
        return key != null && refusal.check(!key.revoked, UNKNOWN_KEY, FIELD, "must not be revoked") ? key : null;
    }

    boolean list(int viewer) {
        for (RegisteredKey key : keys.values()) {
            if (viewer == Templates.OPERATOR || viewer == key.account) {
                publish(key);
                key.streams.stream().filter(stream -> stream.connected).forEach(streams::publish);
            }
        }
        return true;
    }

    long heapBytes() {
        return (long) keys.size() * HeapCost.KEY + streams.heapBytes();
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
            RegisteredKey key = new RegisteredKey(VerifyingKey.of(in.getBytes()), in.getInt());
            key.scope = KeyScope.get(in.getByte());
            key.revoked = in.getBoolean();
            keys.put(key.publicKey, key);
            streams.read(in, key);
        });
    }

    /** Version 1 of the rules lets the operator limit its last full key, but only to trading. */
    private boolean checkScope(RegisteredKey key, KeyScope scope) {
        if (ScopeRules.isForOperatorOnly(scope) && key.account != Templates.OPERATOR) {
            return refusal.because(
                    INVALID_COMMAND,
                    "scope",
                    "must be full, trading, read or feeder, unless the key is the operator's");
        }
        return scope == KeyScope.FULL
                || (scope == KeyScope.TRADING && !rules.has(RuleChange.OPERATOR_KEEPS_A_FULL_KEY))
                || checkOperatorKeepsAKey(key);
    }

    /** For a key that is about to be revoked or limited. */
    private boolean checkOperatorKeepsAKey(RegisteredKey key) {
        if (key.account != Templates.OPERATOR) {
            return true;
        }
        List<RegisteredKey> full = keys.values().stream()
                .filter(each -> each.account == Templates.OPERATOR && !each.revoked && each.scope == KeyScope.FULL)
                .toList();
        return refusal.check(
                !full.equals(List.of(key)),
                INVALID_COMMAND,
                FIELD,
                "must not be the operator's last full key; register another first");
    }

    private void publish(RegisteredKey key) {
        KeyUpdateEncoder update = events.start(new KeyUpdateEncoder(), key.account)
                .account(key.account)
                .scope(key.scope)
                .revoked(EventEncoder.bool(key.revoked));
        key.publicKey.putTo(update.buffer(), update.offset() + KeyUpdateEncoder.publicKeyEncodingOffset());
    }
}

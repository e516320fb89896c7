package io.uncross.client;

import static java.util.Objects.requireNonNull;

import io.uncross.protocol.sbe.AccountOpenedDecoder;
import io.uncross.protocol.sbe.Bool;
import io.uncross.protocol.sbe.KeyScope;
import io.uncross.protocol.sbe.KeyUpdateDecoder;
import io.uncross.protocol.session.VerifyingKey;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/** The rarer queries, from {@link Client#queries}. */
public final class QueryCalls {
    private final ClientCalls calls;

    QueryCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** All that the account may see, with the parameters, as the JSON that {@code uncross send} prints for {@code state}. */
    public CompletableFuture<String> state() {
        return calls.call("state", text -> {}, (results, answer) -> answer.json());
    }

    /** The id by which SBE messages name an account. */
    public CompletableFuture<Integer> accountId(String name) {
        return calls.call(
                new TypedRequest.FindAccount(requireNonNull(name)),
                (results, answer) -> ResultDecoder.rows(answer, new AccountOpenedDecoder())
                        .findFirst()
                        .orElseThrow()
                        .id());
    }

    /** The account's keys that are not revoked, with their scopes. */
    public CompletableFuture<Map<VerifyingKey, KeyScope>> keys() {
        return calls.call(
                "list_keys",
                text -> {},
                (results, answer) -> ResultDecoder.rows(answer, new KeyUpdateDecoder())
                        .filter(row -> row.revoked() == Bool.FALSE)
                        .collect(Collectors.toUnmodifiableMap(
                                row -> VerifyingKey.at(
                                        row.buffer(), row.offset() + KeyUpdateDecoder.publicKeyEncodingOffset()),
                                KeyUpdateDecoder::scope)));
    }

    /** Is refused unless the exchange runs under this version of the rules. */
    public CompletableFuture<Answer> requireRulesVersion(int version) {
        return calls.call("require_rules_version", text -> text.number("rules_version", version));
    }
}

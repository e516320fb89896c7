package io.uncross.web.session;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.uncross.protocol.session.VerifyingKey;
import io.uncross.web.json.ApiException;
import io.uncross.web.json.JsonValues;
import io.uncross.web.markets.MarketCatalog;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;

/**
 * The logons under way. Each has a connection to the node, which anybody can cause. So they are few, they are shared out by
 * the visitor's address, and one that fails keeps its place for the time that it could have taken.
 */
public final class PendingLogons {
    /** Well under the node's own limit, so that its other clients can always log on. */
    private static final int MAX_IN_ALL = 96;

    private static final int MAX_OF_VISITOR = 32;

    private final KeySessions sessions;
    private final MarketCatalog markets;
    private final Map<String, PendingLogon> byId = new LinkedHashMap<>();

    public PendingLogons(KeySessions sessions, MarketCatalog markets) {
        this.sessions = sessions;
        this.markets = markets;
    }

    /** Gives the logon's {@code id}, and the bytes to {@code sign}. */
    public CompletableFuture<ObjectNode> begin(VerifyingKey key, String visitor) {
        makeRoomFor(visitor);
        PendingLogon logon = new PendingLogon(key, visitor, sessions);
        byId.put(logon.id, logon);
        return logon.challenge.thenApply(bytes -> JsonValues.object()
                .put("id", logon.id)
                .put("sign", HexFormat.of().formatHex(bytes)));
    }

    public CompletableFuture<AccessToken> finish(String id, byte[] signature) {
        PendingLogon logon = byId.get(id);
        if (logon == null || !logon.awaitsSignature()) {
            throw ApiException.unauthorized(
                    "unknown_logon", "no logon with this id waits for a signature: each takes one, within 5 s");
        }
        logon.sign(signature);
        return logon.token;
    }

    public void poll(long nowNanos) {
        if (byId.isEmpty()) {
            return;
        }
        byId.values().forEach(logon -> logon.poll(markets, nowNanos));
        byId.values()
                .removeIf(logon -> logon.token.isDone()
                        && (!logon.token.isCompletedExceptionally()
                                || nowNanos - logon.startNanos > PendingLogon.SIGNING_NANOS));
    }

    /** When all places are taken, the visitor with the most gives up its oldest. */
    private void makeRoomFor(String visitor) {
        Map<String, List<PendingLogon>> byVisitor =
                byId.values().stream().collect(Collectors.groupingBy(logon -> logon.visitor));
        int own = byVisitor.getOrDefault(visitor, List.of()).size();
        ApiException full =
                ApiException.tooMany("too_many_logons", "too many logons are under way; try again in a few seconds");
        if (own >= MAX_OF_VISITOR) {
            throw full;
        }
        if (byId.size() >= MAX_IN_ALL) {
            List<PendingLogon> most = Collections.max(byVisitor.values(), Comparator.comparingInt(List::size));
            if (most.size() <= own + 1) {
                throw full;
            }
            byId.remove(most.get(0).id);
            most.get(0).fail(full);
        }
    }
}

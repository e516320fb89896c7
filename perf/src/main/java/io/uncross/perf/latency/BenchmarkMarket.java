package io.uncross.perf.latency;

import io.uncross.client.SessionListener;
import io.uncross.perf.harness.OperatorSession;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.session.SigningKey;
import java.util.List;

/**
 * A market, an account and a trading key that a measurement sets up on a node, under names of its own. Closing it
 * cancels the orders and revokes the key. The rest stays, and serves the next measurement.
 */
final class BenchmarkMarket implements AutoCloseable {
    static final String TICKER = "PERF-BASE/PERF-QUOTE";

    private static final String ACCOUNT = "uncross-perf";
    private static final String FUNDS = "1000000000";
    private static final String CANCEL_ALL = "{'op':'cancel_all_orders','sender':'" + ACCOUNT + "'}";

    final SigningKey key = SigningKey.generate();
    final int account;
    final int market;

    private final TargetExchange target;

    BenchmarkMarket(TargetExchange target) {
        this.target = target;
        try (OperatorSession operator = logOn()) {
            operator.require("{'op':'list_names'}");
            for (String denom : List.of("perf-base", "perf-quote")) {
                if (operator.names().denomId(denom) == Directory.UNKNOWN) {
                    operator.require("{'op':'register_denom','denom':'" + denom + "','decimals':6}");
                }
                String money = "'denom':'" + denom + "','amount':'" + FUNDS + "'}";
                operator.require("{'op':'fund','account':'" + ACCOUNT + "'," + money);
                operator.require("{'op':'deposit','subaccount':'" + ACCOUNT + "/1'," + money);
            }
            if (operator.names().marketId(TICKER) == Directory.UNKNOWN) {
                operator.require("{'op':'launch_spot_market','ticker':'" + TICKER + "','base_denom':'perf-base',"
                        + "'quote_denom':'perf-quote','min_price_tick_size':'0.01','min_quantity_tick_size':'0.001'}");
            }
            operator.require(CANCEL_ALL);
            operator.require("{'op':'register_key','account':'" + ACCOUNT + "','public_key':'" + key.publicKey()
                    + "','scope':'trading'}");
            account = operator.names().accountId(ACCOUNT);
            market = operator.names().marketId(TICKER);
        }
    }

    @Override
    public void close() {
        try (OperatorSession operator = logOn()) {
            operator.require("{'op':'list_names'}");
            operator.require(CANCEL_ALL);
            operator.require("{'op':'revoke_key','account':'" + ACCOUNT + "','public_key':'" + key.publicKey() + "'}");
        }
    }

    private OperatorSession logOn() {
        return new OperatorSession(
                target.options(SigningKey.read(target.operatorKey())), target.operatorKey(), new SessionListener() {});
    }
}

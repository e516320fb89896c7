package io.uncross.client;

import java.math.BigDecimal;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/** The calls about stake and rewards, from {@link Client#staking}. */
public final class StakeCalls {
    private final ClientCalls calls;

    StakeCalls(ClientCalls calls) {
        this.calls = calls;
    }

    /** Moves the native denom from the wallet to the stake. */
    public CompletableFuture<Answer> stake(BigDecimal amount) {
        return calls.call("stake", text -> text.number("amount", amount));
    }

    public CompletableFuture<Answer> unstake(BigDecimal amount) {
        return calls.call("unstake", text -> text.number("amount", amount));
    }

    /** Lends the weight of the stake to other accounts, by name. An amount of 0 ends a grant. */
    public CompletableFuture<Answer> authorizeGrants(Map<String, BigDecimal> amounts) {
        Map<String, BigDecimal> sorted = new TreeMap<>(amounts);
        return calls.call(
                "authorize_stake_grants",
                text -> text.objects(
                        "grants",
                        sorted.entrySet(),
                        (grant, item) -> item.text("grantee", grant.getKey()).number("amount", grant.getValue())));
    }

    /** Chooses whose grant counts for this account. */
    public CompletableFuture<Answer> activateGrant(String granter) {
        return calls.call("activate_stake_grant", text -> text.text("granter", granter));
    }

    /** Stops the account from earning reward points, for good. */
    public CompletableFuture<Answer> optOutOfRewards() {
        return calls.call("opt_out_of_rewards", text -> {});
    }
}

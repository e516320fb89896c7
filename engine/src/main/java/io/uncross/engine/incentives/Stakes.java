package io.uncross.engine.incentives;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.GrantUpdateEncoder;
import io.uncross.protocol.sbe.InvalidGrantEncoder;
import java.util.function.IntPredicate;

/** Stake in the native denom, and the grants that lend its weight to other accounts. */
final class Stakes {

    private final IncentiveAccounts incentiveAccounts;

    private final Denoms denoms;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Rules rules;

    private final GrantUpdateEncoder update = new GrantUpdateEncoder();
    private final InvalidGrantEncoder invalid = new InvalidGrantEncoder();

    Stakes(IncentiveAccounts incentiveAccounts, Denoms denoms, CurrentBlock block, EventEncoder events, Rules rules) {
        this.incentiveAccounts = incentiveAccounts;

        this.denoms = denoms;
        this.block = block;
        this.events = events;
        this.rules = rules;
    }

    long stakeOf(Account account) {
        Denom denom = denoms.nativeDenom();
        return denom == null ? 0 : account.stake.of(denom).total();
    }

    int decimals() {
        Denom denom = denoms.nativeDenom();
        return denom == null ? 0 : denom.decimals;
    }

    /**
     * The stake that counts for an account's tier. In version 1 of the rules, a grant counts for a grace period after it was
     * last covered.
     */
    long weightOf(IncentiveAccount holder, long grace) {
        long own = stakeOf(holder.account) - holder.granted;
        return grantCounts(holder, grace) ? own + holder.activeAmount : own;
    }

    /** Follows the fixing of a tier: a grant that counted for it is taken as covered now, and any other is reported. */
    void recordGrantUse(IncentiveAccount holder, long grace) {
        if (grantCounts(holder, grace)) {
            incentiveAccounts.of(holder.activeGranter).coveredAt = block.now();
        } else if (holder.activeGranter != IncentiveAccount.NO_GRANTER) {
            events.start(invalid, holder.account.id)
                    .granter(holder.activeGranter)
                    .grantee(holder.account.id);
        }
    }

    /** Reports the grants from or to the accounts that the viewer may see. */
    void report(IntPredicate visible) {
        for (int i = 0; i < incentiveAccounts.all().size(); i++) {
            IncentiveAccount granter = incentiveAccounts.of(i);
            for (int grantee : granter.grants.keySet()) {
                if (visible.test(granter.account.id) || visible.test(grantee)) {

                    publish(granter, incentiveAccounts.of(grantee), EventSink.REQUESTER);
                }
            }
        }
    }

    private boolean grantCounts(IncentiveAccount holder, long grace) {
        if (holder.activeGranter == IncentiveAccount.NO_GRANTER) {
            return false;
        }
        IncentiveAccount granter = incentiveAccounts.of(holder.activeGranter);
        return isCovered(granter)
                || (block.now() <= granter.coveredAt + grace && !rules.has(RuleChange.TIERS_FOLLOW_STAKE));
    }

    boolean isCovered(IncentiveAccount granter) {
        return granter.granted <= stakeOf(granter.account);
    }

    void setGrant(IncentiveAccount granter, IncentiveAccount grantee, long units) {
        incentiveAccounts.setGrant(granter, grantee.account.id, units);
        if (grantee.activeGranter == IncentiveAccount.NO_GRANTER || grantee.activeGranter == granter.account.id) {
            grantee.activeGranter = units == 0 ? IncentiveAccount.NO_GRANTER : granter.account.id;
            grantee.activeAmount = units;
        }
        publish(granter, grantee, granter.account.id);
        if (grantee != granter) {
            publish(granter, grantee, grantee.account.id);
        }
    }

    void publish(IncentiveAccount granter, IncentiveAccount grantee, int audience) {
        events.start(update, audience)
                .granter(granter.account.id)
                .grantee(grantee.account.id)
                .active(EventEncoder.bool(grantee.activeGranter == granter.account.id));
        Decimals.put(update.amount(), granter.grants.getOrDefault(grantee.account.id, 0L), decimals());
    }
}

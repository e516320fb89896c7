package io.uncross.engine.derivatives;

import io.uncross.engine.market.MarketAccount;
import io.uncross.engine.math.FixedPoint;
import java.util.ArrayList;
import java.util.List;

/** Checks what the cross pools keep, to be quick, against the positions, orders and balances that it was made from. */
public final class PoolAudit {
    private PoolAudit() {}

    /** What is wrong with the cross accounts of a market, in words. */
    public static List<String> faultsOf(DerivativeMarket market) {
        List<String> faults = new ArrayList<>();
        int positions = 0;
        for (MarketAccount each : market.accounts()) {
            DerivativeAccount account = DerivativeAccount.of(each);
            if (!isAsKept(account)) {
                faults.add("the pool of " + account.quote + " does not match its position and orders in market "
                        + market.id);
            }
            positions += account.member != null && account.position.isOpen() ? 1 : 0;
        }
        if (positions != market.crossPositions) {
            faults.add("market " + market.id + " has miscounted its cross positions");
        }
        return faults;
    }

    private static boolean isAsKept(DerivativeAccount account) {
        PoolMember kept = account.member;
        if (kept == null) {
            return !(account.subaccount.isCross() && account.hasPositionOrOrder());
        }
        PoolMember fresh = new PoolMember(kept.pool, account, new FixedPoint());
        fresh.refreshRequirement();
        kept.refreshRequirement();
        return account.subaccount.isCross()
                && kept.pool == account.quote.collateral()
                && kept.pool.members().anyMatch(kept::equals) == account.hasPositionOrOrder()
                && kept.margin == fresh.margin
                && kept.profit.isSameAs(fresh.profit)
                && kept.maintenance.isSameAs(fresh.maintenance)
                && kept.requirement.isSameAs(fresh.requirement)
                && !kept.pool.freeBound.covers(kept.pool.valuation().free() + 1);
    }
}

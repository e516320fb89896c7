package io.uncross.engine.governance;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.accounts.LedgerBalance;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.spot.SpotMarkets;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FundCommunityPoolDecoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Moves money into the community pool, and by a proposal out of it or out of the fee pool. */
public final class CommunityPoolHandler {
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final SpotMarkets spotMarkets;
    private final Refusal refusal;

    public CommunityPoolHandler(
            Accounts accounts, Denoms denoms, Ledger ledger, SpotMarkets spotMarkets, Refusal refusal) {
        this.spotMarkets = spotMarkets;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.refusal = refusal;
    }

    public boolean fund(Command command) {
        FundCommunityPoolDecoder fund = command.as(new FundCommunityPoolDecoder());
        Decimal amount = Decimal.of(fund.amount());
        if (!(refusal.checkPositive(amount) && denoms.checkAmount(fund.denom(), amount))) {
            return false;
        }
        Denom denom = denoms.get(fund.denom());
        LedgerBalance wallet = accounts.get(command.sender()).wallet.of(denom);
        if (!ledger.checkAvailable(wallet, denom.units(amount))) {
            return false;
        }
        ledger.move(PostingReason.COMMUNITY_FUNDING, wallet, denom.communityPool, denom.units(amount));
        return true;
    }

    @Nullable
    Proposal planCommunitySpend(Command command) {
        return planSpend(command, denom -> denom.communityPool, PostingReason.COMMUNITY_SPEND);
    }

    /** Rebates need no reserve, since the fee test makes each round pay for its own. */
    @Nullable
    Proposal planFeeSpend(Command command) {
        return planSpend(command, denom -> denom.feePool, PostingReason.FEE_POOL_SPEND);
    }

    /** The two commands have the same fields. */
    private @Nullable Proposal planSpend(Command command, Function<Denom, LedgerBalance> poolOf, PostingReason reason) {
        SpendCommunityPoolDecoder spend = command.as(new SpendCommunityPoolDecoder());
        Decimal amount = Decimal.of(spend.amount());
        if (!(accounts.checkOpen(spend.account(), "account")
                && refusal.checkPositive(amount)
                && refusal.checkOperator(command)
                && denoms.checkAmount(spend.denom(), amount))) {
            return null;
        }
        Account account = accounts.get(spend.account());
        Denom denom = denoms.get(spend.denom());
        long units = denom.units(amount);
        LedgerBalance pool = poolOf.apply(denom);
        return ledger.checkAvailable(pool, units)
                ? new Proposal(
                        () -> ledger.move(reason, pool, account.wallet.of(denom), units),
                        null,
                        () -> pool != denom.feePool || checkLeavesRounding(denom, units))
                : null;
    }

    /** Without what partly filled buys have paid ahead, their last fills would overdraw the fee pool. */
    private boolean checkLeavesRounding(Denom denom, long units) {
        long most = Math.max(0, denom.feePool.total() - spotMarkets.shortfallOfHolds(denom));
        return refusal.check(
                units <= most,
                ErrorCode.INSUFFICIENT_FUNDS,
                "amount",
                "must leave the fee pool the rounding that partly filled buys have paid ahead, and so be at most",
                most,
                denom.decimals);
    }
}

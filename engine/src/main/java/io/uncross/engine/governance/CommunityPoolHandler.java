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
import io.uncross.protocol.sbe.FundCommunityPoolDecoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.SpendCommunityPoolDecoder;
import org.jspecify.annotations.Nullable;

/** Moves money into the community pool, and by a proposal out of it. */
public final class CommunityPoolHandler {
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final Refusal refusal;

    public CommunityPoolHandler(Accounts accounts, Denoms denoms, Ledger ledger, Refusal refusal) {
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
    Proposal planSpending(Command command) {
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
        return ledger.checkAvailable(denom.communityPool, units)
                ? new Proposal(() -> ledger.move(
                        PostingReason.COMMUNITY_SPEND, denom.communityPool, account.wallet.of(denom), units))
                : null;
    }
}

package io.uncross.engine.incentives;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_STAKE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_GRANT;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Accounts;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.Denoms;
import io.uncross.engine.accounts.Ledger;
import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.sbe.ActivateStakeGrantDecoder;
import io.uncross.protocol.sbe.AuthorizeStakeGrantsDecoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The commands that stake, unstake, and lend the weight of stake to other accounts. */
public final class StakeHandler {
    private static final Decimal LARGEST_GRANT = new Decimal(1, 8);

    private record Grant(int grantee, Decimal amount) {}

    private final Stakes stakes;
    private final FeeDiscounts discounts;
    private final IncentiveAccounts incentiveAccounts;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final CurrentBlock block;
    private final Rules rules;
    private final Refusal refusal;

    public StakeHandler(
            Incentives incentives,
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            CurrentBlock block,
            Rules rules,
            Refusal refusal) {
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.block = block;
        this.rules = rules;
        this.refusal = refusal;
        stakes = incentives.stakes;
        discounts = incentives.discounts;
        incentiveAccounts = incentives.incentiveAccounts;
    }

    public boolean stake(Command command) {
        Account sender = accounts.get(command.sender());
        Decimal amount = Decimal.of(command.as(new StakeDecoder()).amount());
        Denom denom = checkAmount(amount);
        if (denom == null || !ledger.checkAvailable(sender.wallet.of(denom), denom.units(amount))) {
            return false;
        }
        ledger.move(PostingReason.STAKE, sender.wallet.of(denom), sender.stake.of(denom), denom.units(amount));
        return true;
    }

    public boolean unstake(Command command) {
        Account sender = accounts.get(command.sender());
        Decimal amount = Decimal.of(command.as(new UnstakeDecoder()).amount());
        Denom denom = checkAmount(amount);
        if (denom == null
                || !refusal.check(
                        denom.units(amount) <= stakes.stakeOf(sender),
                        INSUFFICIENT_STAKE,
                        "amount",
                        "must be at most the stake",
                        stakes.stakeOf(sender),
                        denom.decimals)) {
            return false;
        }
        IncentiveAccount holder = incentiveAccounts.of(sender.id);
        boolean wasCovered = stakes.isCovered(holder);
        ledger.move(PostingReason.UNSTAKE, sender.stake.of(denom), sender.wallet.of(denom), denom.units(amount));
        dropUnbackedTiers(
                holder, wasCovered && !stakes.isCovered(holder) ? holder.grants.keySet().stream() : Stream.empty());
        return true;
    }

    public boolean authorizeGrants(Command command) {
        List<Grant> grants = Command.listOf(
                command.as(new AuthorizeStakeGrantsDecoder()).grants(),
                grant -> new Grant(grant.grantee(), Decimal.of(grant.amount())));
        Denom denom = grants.stream().allMatch(grant -> accounts.checkOpen(grant.grantee, "grantee"))
                        && accounts.checkOpen(command.sender(), "sender")
                ? checkNativeDenom()
                : null;
        if (denom == null || !checkGrants(grants, denom)) {
            return false;
        }
        IncentiveAccount granter = incentiveAccounts.of(command.sender());
        FixedPoint granted = new FixedPoint().set(granter.granted);
        grants.forEach(grant -> granted.add(-granter.grants.getOrDefault(grant.grantee, 0L)));
        grants.forEach(grant -> granted.add(denom.units(grant.amount)));
        long stake = stakes.stakeOf(granter.account);
        if (granted.isSaturated() || granted.floor() > stake) {
            return refusal.because(
                    INSUFFICIENT_STAKE,
                    "grants",
                    "must, with those that stay, add up to at most the sender's stake",
                    stake,
                    denom.decimals);
        }
        granter.granted = granted.floor();
        granter.coveredAt = block.now();
        grants.forEach(
                grant -> stakes.setGrant(granter, incentiveAccounts.of(grant.grantee), denom.units(grant.amount)));
        dropUnbackedTiers(granter, grants.stream().map(Grant::grantee));
        return true;
    }

    public boolean activateGrant(Command command) {
        int granterId = command.as(new ActivateStakeGrantDecoder()).granter();
        if (!accounts.checkOpen(granterId, "granter")) {
            return false;
        }
        IncentiveAccount granter = incentiveAccounts.of(granterId);
        IncentiveAccount grantee = incentiveAccounts.of(command.sender());
        Long amount = refusal.checkFound(
                granter.grants.get(command.sender()), INVALID_GRANT, "granter", "must have a grant to the sender");
        if (amount == null
                || !refusal.check(
                        stakes.isCovered(granter),
                        INVALID_GRANT,
                        "granter",
                        "must have the stake to cover its grants")) {
            return false;
        }
        grantee.activeGranter = granterId;
        grantee.activeAmount = amount;
        stakes.publish(granter, grantee, grantee.account.id);
        return true;
    }

    /** Follows a fall of an account's stake, or a change of its grants. */
    private void dropUnbackedTiers(IncentiveAccount granter, Stream<Integer> grantees) {
        if (rules.has(RuleChange.TIERS_FOLLOW_STAKE)) {
            discounts.dropTierIfUnbacked(granter);
            grantees.map(incentiveAccounts::of).forEach(discounts::dropTierIfUnbacked);
        }
    }

    private boolean checkGrants(List<Grant> grants, Denom denom) {
        Set<Integer> listed = new HashSet<>();
        for (Grant grant : grants) {
            boolean inRange =
                    !grant.amount.isNegative() && !LARGEST_GRANT.toFixedPoint(0).isBelow(grant.amount.toFixedPoint(0));
            if (!(refusal.check(inRange, INVALID_GRANT, "amount", "must be from 0 to 100000000")
                    && denoms.checkUnits(denom, grant.amount, INVALID_GRANT, "amount")
                    && refusal.check(
                            listed.add(grant.grantee), INVALID_GRANT, "grantee", "must not be listed twice"))) {
                return false;
            }
        }
        return true;
    }

    /** Returns the native denom, if the amount is one that it can have. */
    private @Nullable Denom checkAmount(Decimal amount) {
        Denom denom = refusal.checkPositive(amount) ? checkNativeDenom() : null;
        return denom != null && denoms.checkUnits(denom, amount) ? denom : null;
    }

    private @Nullable Denom checkNativeDenom() {
        return refusal.checkFound(denoms.nativeDenom(), INVALID_DENOM, "op", "needs a native denom to be registered");
    }
}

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
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.params.CurrentBlock;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ActivateStakeGrantDecoder;
import io.uncross.protocol.sbe.AuthorizeStakeGrantsDecoder;
import io.uncross.protocol.sbe.GrantUpdateEncoder;
import io.uncross.protocol.sbe.InvalidGrantEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** Stake in the native denom, and the grants that lend its weight to other accounts. */
public final class Stakes {
    private static final Decimal LARGEST_GRANT = new Decimal(1, 8);

    private record Grant(int grantee, Decimal amount) {}

    private final IncentiveAccounts incentiveAccounts;
    private final Accounts accounts;
    private final Denoms denoms;
    private final Ledger ledger;
    private final CurrentBlock block;
    private final EventEncoder events;
    private final Refusal refusal;

    private final GrantUpdateEncoder update = new GrantUpdateEncoder();
    private final InvalidGrantEncoder invalid = new InvalidGrantEncoder();

    Stakes(
            IncentiveAccounts incentiveAccounts,
            Accounts accounts,
            Denoms denoms,
            Ledger ledger,
            CurrentBlock block,
            EventEncoder events,
            Refusal refusal) {
        this.incentiveAccounts = incentiveAccounts;
        this.accounts = accounts;
        this.denoms = denoms;
        this.ledger = ledger;
        this.block = block;
        this.events = events;
        this.refusal = refusal;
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
                        denom.units(amount) <= stakeOf(sender),
                        INSUFFICIENT_STAKE,
                        "amount",
                        "must be at most the stake",
                        stakeOf(sender),
                        denom.decimals)) {
            return false;
        }
        ledger.move(PostingReason.UNSTAKE, sender.stake.of(denom), sender.wallet.of(denom), denom.units(amount));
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
        long stake = stakeOf(granter.account);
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
        grants.forEach(grant -> setGrant(granter, incentiveAccounts.of(grant.grantee), denom.units(grant.amount)));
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
                        isCovered(granter), INVALID_GRANT, "granter", "must have the stake to cover its grants")) {
            return false;
        }
        grantee.activeGranter = granterId;
        grantee.activeAmount = amount;
        publish(granter, grantee, grantee.account.id);
        return true;
    }

    long stakeOf(Account account) {
        Denom denom = denoms.nativeDenom();
        return denom == null ? 0 : account.stake.of(denom).total();
    }

    int decimals() {
        Denom denom = denoms.nativeDenom();
        return denom == null ? 0 : denom.decimals;
    }

    /** The stake that counts for an account's tier. A grant counts for a grace period after it was last covered. */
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
                    accounts.publish(granter.account);
                    accounts.publish(accounts.get(grantee));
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
        return block.now() <= granter.coveredAt + grace || isCovered(granter);
    }

    private boolean isCovered(IncentiveAccount granter) {
        return granter.granted <= stakeOf(granter.account);
    }

    private void setGrant(IncentiveAccount granter, IncentiveAccount grantee, long units) {
        if (units == 0) {
            granter.grants.remove(grantee.account.id);
        } else {
            granter.grants.put(grantee.account.id, units);
        }
        if (grantee.activeGranter == IncentiveAccount.NO_GRANTER || grantee.activeGranter == granter.account.id) {
            grantee.activeGranter = units == 0 ? IncentiveAccount.NO_GRANTER : granter.account.id;
            grantee.activeAmount = units;
        }
        publish(granter, grantee, granter.account.id);
        if (grantee != granter) {
            publish(granter, grantee, grantee.account.id);
        }
    }

    private void publish(IncentiveAccount granter, IncentiveAccount grantee, int audience) {
        events.start(update, audience)
                .granter(granter.account.id)
                .grantee(grantee.account.id)
                .active(EventEncoder.bool(grantee.activeGranter == granter.account.id));
        Decimals.put(update.amount(), granter.grants.getOrDefault(grantee.account.id, 0L), decimals());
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

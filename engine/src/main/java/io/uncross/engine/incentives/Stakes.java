package io.uncross.engine.incentives;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_STAKE;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_GRANT;

import io.uncross.engine.accounts.Account;
import io.uncross.engine.accounts.Denom;
import io.uncross.engine.accounts.MoneyCommands;
import io.uncross.engine.book.Core;
import io.uncross.engine.events.Command;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.Exact;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.ActivateStakeGrantDecoder;
import io.uncross.protocol.sbe.AuthorizeStakeGrantsDecoder;
import io.uncross.protocol.sbe.GrantUpdateEncoder;
import io.uncross.protocol.sbe.InvalidGrantEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.StakeDecoder;
import io.uncross.protocol.sbe.UnstakeDecoder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;

/** Stake in the native denom, and the grants that lend its weight to other accounts. */
public final class Stakes {
    private static final Decimal LARGEST_GRANT = new Decimal(1, 8);

    private final Core core;
    private final Standings standings;
    private final GrantUpdateEncoder update = new GrantUpdateEncoder();
    private final InvalidGrantEncoder invalid = new InvalidGrantEncoder();

    Stakes(Core core, Standings standings) {
        this.core = core;
        this.standings = standings;
    }

    public void stake(Command command) {
        Account sender = core.accounts.get(command.sender());
        Decimal amount = MoneyCommands.positive(command.as(new StakeDecoder()).amount());
        Denom denom = nativeDenom();
        long units = denom.units(amount);
        sender.wallet.of(denom).requireAvailable(units, "amount");
        core.ledger.move(PostingReason.STAKE, sender.wallet.of(denom), sender.stake.of(denom), units);
    }

    public void unstake(Command command) {
        Account sender = core.accounts.get(command.sender());
        Decimal amount = MoneyCommands.positive(command.as(new UnstakeDecoder()).amount());
        Denom denom = nativeDenom();
        long units = denom.units(amount);
        require(
                units <= stakeOf(sender),
                INSUFFICIENT_STAKE,
                "amount",
                "must be at most the stake",
                stakeOf(sender),
                denom.decimals);
        core.ledger.move(PostingReason.UNSTAKE, sender.stake.of(denom), sender.wallet.of(denom), units);
    }

    public void authorizeGrants(Command command) {
        record Grant(Account grantee, Decimal amount) {}
        List<Grant> listed = Qualification.listOf(
                command.as(new AuthorizeStakeGrantsDecoder()).grants(),
                grant -> new Grant(core.accounts.open(grant.grantee(), "grantee"), Decimal.of(grant.amount())));
        Standing granter = standings.of(core.accounts.open(command.sender(), "sender").id);
        Denom denom = nativeDenom();
        Map<Integer, Long> amounts = new LinkedHashMap<>();
        Exact granted = new Exact().set(granter.granted);
        for (Grant grant : listed) {
            boolean inRange =
                    !grant.amount.isNegative() && !LARGEST_GRANT.toExact(0).isBelow(grant.amount.toExact(0));
            require(inRange, INVALID_GRANT, "amount", "must be from 0 to 100000000");
            long units = denom.units(grant.amount, INVALID_GRANT, "amount");
            require(amounts.put(grant.grantee.id, units) == null, INVALID_GRANT, "grantee", "must not be listed twice");
            granted.add(-granter.grants.getOrDefault(grant.grantee.id, 0L));
        }
        amounts.values().forEach(granted::add);
        long stake = stakeOf(granter.account);
        require(
                !granted.isSaturated() && granted.floor() <= stake,
                INSUFFICIENT_STAKE,
                "grants",
                "must, with those that stay, add up to at most the sender's stake",
                stake,
                denom.decimals);

        granter.granted = granted.floor();
        granter.stamp = core.block.now();
        amounts.forEach((grantee, units) -> setGrant(granter, standings.of(grantee), units));
    }

    public void activateGrant(Command command) {
        int granterId = command.as(new ActivateStakeGrantDecoder()).granter();
        Standing granter = standings.of(core.accounts.open(granterId, "granter").id);
        Standing grantee = standings.of(command.sender());
        long amount = RefusedException.found(
                granter.grants.get(command.sender()), INVALID_GRANT, "granter", "must have a grant to the sender");
        require(isCovered(granter), INVALID_GRANT, "granter", "must have the stake to cover its grants");
        grantee.activeGranter = granterId;
        grantee.activeAmount = amount;
        publish(granter, grantee, grantee.account.id);
    }

    long stakeOf(Account account) {
        Denom denom = core.denoms.nativeDenom();
        return denom == null ? 0 : account.stake.of(denom).total();
    }

    int decimals() {
        Denom denom = core.denoms.nativeDenom();
        return denom == null ? 0 : denom.decimals;
    }

    /** The stake that counts for an account's tier. A grant counts for a grace period after it was last covered. */
    long weightOf(Standing standing, long grace) {
        long own = stakeOf(standing.account) - standing.granted;
        return grantCounts(standing, grace) ? own + standing.activeAmount : own;
    }

    /** What weighing an account does to its granter: a grant that counts is stamped, any other is reported. */
    void noteWeighing(Standing standing, long grace) {
        if (grantCounts(standing, grace)) {
            standings.of(standing.activeGranter).stamp = core.block.now();
        } else if (standing.activeGranter != Standing.NO_GRANTER) {
            core.events
                    .start(invalid, standing.account.id)
                    .granter(standing.activeGranter)
                    .grantee(standing.account.id);
        }
    }

    /** Reports the grants from or to the accounts that the viewer may see. */
    void report(IntPredicate visible) {
        for (int i = 0; i < standings.all().size(); i++) {
            Standing granter = standings.of(i);
            for (int grantee : granter.grants.keySet()) {
                if (visible.test(granter.account.id) || visible.test(grantee)) {
                    core.accounts.publish(granter.account);
                    core.accounts.publish(core.accounts.get(grantee));
                    publish(granter, standings.of(grantee), EventSink.REQUESTER);
                }
            }
        }
    }

    private boolean grantCounts(Standing standing, long grace) {
        if (standing.activeGranter == Standing.NO_GRANTER) {
            return false;
        }
        Standing granter = standings.of(standing.activeGranter);
        return core.block.now() <= granter.stamp + grace || isCovered(granter);
    }

    private boolean isCovered(Standing granter) {
        return granter.granted <= stakeOf(granter.account);
    }

    private void setGrant(Standing granter, Standing grantee, long units) {
        if (units == 0) {
            granter.grants.remove(grantee.account.id);
        } else {
            granter.grants.put(grantee.account.id, units);
        }
        if (grantee.activeGranter == Standing.NO_GRANTER || grantee.activeGranter == granter.account.id) {
            grantee.activeGranter = units == 0 ? Standing.NO_GRANTER : granter.account.id;
            grantee.activeAmount = units;
        }
        publish(granter, grantee, granter.account.id);
        if (grantee != granter) {
            publish(granter, grantee, grantee.account.id);
        }
    }

    private void publish(Standing granter, Standing grantee, int audience) {
        core.events
                .start(update, audience)
                .granter(granter.account.id)
                .grantee(grantee.account.id)
                .active(Events.bool(grantee.activeGranter == granter.account.id));
        Decimals.put(update.amount(), granter.grants.getOrDefault(grantee.account.id, 0L), decimals());
    }

    private Denom nativeDenom() {
        return RefusedException.found(
                core.denoms.nativeDenom(), INVALID_DENOM, "op", "needs a native denom to be registered");
    }
}

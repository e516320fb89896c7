package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.INSUFFICIENT_FUNDS;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventFields;
import io.uncross.engine.params.RuleChange;
import io.uncross.engine.params.Rules;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BalanceUpdateEncoder;
import io.uncross.protocol.sbe.Place;
import io.uncross.protocol.sbe.PlaceFieldsEncoder;
import io.uncross.protocol.sbe.PostingEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.PostingV1Encoder;
import java.util.Arrays;

/** Changes balances, and tells their owners. Money moves by {@link #move}, or as the parts of a fill. */
public final class Ledger {
    private final EventEncoder events;
    private final Refusal refusal;
    private final Rules rules;
    private final PostingV1Encoder posting = new PostingV1Encoder();

    private final LedgerCheck check = new LedgerCheck();
    private LedgerBalance[] changed = new LedgerBalance[64];
    private int changes;

    public Ledger(EventEncoder events, Refusal refusal, Rules rules) {
        this.events = events;
        this.refusal = refusal;
        this.rules = rules;
    }

    public boolean checkAvailable(LedgerBalance balance, long amount) {
        return refusal.check(
                balance.available >= amount,
                INSUFFICIENT_FUNDS,
                "amount",
                "must be covered by the money available",
                balance.available,
                balance.denom.decimals);
    }

    /** Debits one place and credits another, with a posting for each. Moving nothing does nothing. */
    public void move(PostingReason reason, LedgerBalance from, LedgerBalance to, long amount) {
        move(reason, from, to, amount, "");
    }

    /** The same, with the reference that the command gave. */
    void move(PostingReason reason, LedgerBalance from, LedgerBalance to, long amount, String reference) {
        if (amount != 0) {
            post(reason, from, to, -amount, reference);
            post(reason, to, from, amount, reference);
        }
    }

    /** One part of a fill, which may be negative. The parts of a round add up to 0 in each denom. */
    public void credit(LedgerBalance balance, long amount) {
        if (amount != 0) {
            balance.total = Math.addExact(balance.total, amount);
            check.onTotalChanged(balance, amount);
            release(balance, amount);
        }
    }

    /** Counts what fills have charged beyond their traders' means. */
    public void addOverdrafts(Denom denom, long amount) {
        denom.overdrawn += amount;
    }

    /** Counts a change of what the cross pools owe. */
    public void addPoolDebt(Denom denom, long change) {
        denom.poolDebt += change;
    }

    public void hold(LedgerBalance balance, long amount) {
        release(balance, -amount);
    }

    public void release(LedgerBalance balance, long amount) {
        if (amount != 0) {
            balance.available += amount;
            check.onAvailableChanged(balance, balance.available - amount);
            if (balance.collateral != null) {
                balance.collateral.onAvailableChanged(balance.available - amount);
            }
            if (balance.queuesOnChange) {
                balance.queuesOnChange = false;
                noteChange(balance);
            }
        }
    }

    /** Ends a command, before its answer. Throws if it has made or lost money, or has overdrawn a balance. */
    public void verifyCommand() {
        String breach = check.endCommand();
        if (breach != null && rules.has(RuleChange.ENGINE_CHECKS_ITSELF)) {
            throw new IllegalStateException("an invariant is broken: " + breach);
        }
    }

    /** Publishes each account's balance that has changed since the last call. */
    public void publishChanges() {
        for (int i = 0; i < changes; i++) {
            LedgerBalance balance = changed[i];
            balance.queuesOnChange = true;
            publish(balance);
        }
        changes = 0;
    }

    public void publish(LedgerBalance balance) {
        int at = events.open(BalanceUpdateEncoder.TEMPLATE_ID, BalanceUpdateEncoder.BLOCK_LENGTH, balance.audience());
        byte[] out = events.bytes();
        int place = at + BalanceUpdateEncoder.atEncodingOffset();
        EventFields.putEnum(out, place + PlaceFieldsEncoder.placeEncodingOffset(), balance.place.value());
        EventFields.putPair(out, place + PlaceFieldsEncoder.ownerEncodingOffset(), balance.owner, (int) balance.number);
        EventFields.putInt(out, at + BalanceUpdateEncoder.denomEncodingOffset(), balance.denom.id);
        EventFields.putDecimal(
                out, at + BalanceUpdateEncoder.availableEncodingOffset(), balance.available, balance.denom.decimals);
        EventFields.putDecimal(
                out, at + BalanceUpdateEncoder.totalEncodingOffset(), balance.total, balance.denom.decimals);
    }

    private void noteChange(LedgerBalance balance) {
        if (changes == changed.length) {
            changed = Arrays.copyOf(changed, 2 * changes);
        }
        changed[changes++] = balance;
    }

    private void post(
            PostingReason reason, LedgerBalance balance, LedgerBalance counterpart, long amount, String reference) {
        credit(balance, amount);
        if (balance.place == Place.WALLET) {
            balance.denom.inWallets += amount;
        }
        if (reference.isEmpty()) {
            events.startInFirstForm(posting, PostingEncoder.BLOCK_LENGTH, balance.audience());
        } else {
            events.start(posting, balance.audience()).reference(reference);
        }
        posting.reason(reason)
                .counterPlace(counterpart.place)
                .counterOwner(counterpart.owner)
                .counterNumber(counterpart.number)
                .denom(balance.denom.id);
        posting.at().place(balance.place).owner(balance.owner).number(balance.number);
        Decimals.put(posting.amount(), amount, balance.denom.decimals);
    }
}

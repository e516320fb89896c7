package io.uncross.engine.accounts;

import io.uncross.engine.events.Events;
import io.uncross.engine.events.Wire;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.BalanceUpdateEncoder;
import io.uncross.protocol.sbe.PlaceFieldsEncoder;
import io.uncross.protocol.sbe.PostingEncoder;
import io.uncross.protocol.sbe.PostingReason;
import io.uncross.protocol.sbe.PostingV1Encoder;
import java.util.Arrays;

/** Changes balances, and tells their owners. Money moves by {@link #move}, or as the parts of a fill. */
public final class Ledger {
    private final Events events;
    private final PostingV1Encoder posting = new PostingV1Encoder();

    private Balance[] changed = new Balance[64];
    private int changes;

    public Ledger(Events events) {
        this.events = events;
    }

    /** Debits one place and credits another, with a posting for each. Moving nothing does nothing. */
    public void move(PostingReason reason, Balance from, Balance to, long amount) {
        move(reason, from, to, amount, "");
    }

    /** The same, with the reference that the command gave. */
    void move(PostingReason reason, Balance from, Balance to, long amount, String reference) {
        if (amount != 0) {
            post(reason, from, to, -amount, reference);
            post(reason, to, from, amount, reference);
        }
    }

    /** One part of a fill, which may be negative. The parts of a round add up to 0 in each denom. */
    public void credit(Balance balance, long amount) {
        if (amount != 0) {
            balance.total = Math.addExact(balance.total, amount);
            release(balance, amount);
        }
    }

    public void hold(Balance balance, long amount) {
        release(balance, -amount);
    }

    public void release(Balance balance, long amount) {
        if (amount != 0) {
            balance.available += amount;
            if (balance.quiet) {
                balance.quiet = false;
                noteChange(balance);
            }
        }
    }

    /** Publishes each account's balance that has changed since the last call. */
    public void publishChanges() {
        for (int i = 0; i < changes; i++) {
            Balance balance = changed[i];
            balance.quiet = true;
            publish(balance);
        }
        changes = 0;
    }

    public void publish(Balance balance) {
        int at = events.open(BalanceUpdateEncoder.TEMPLATE_ID, BalanceUpdateEncoder.BLOCK_LENGTH, balance.audience());
        byte[] out = events.bytes();
        int place = at + BalanceUpdateEncoder.atEncodingOffset();
        Wire.putEnum(out, place + PlaceFieldsEncoder.placeEncodingOffset(), balance.place.value());
        Wire.putPair(out, place + PlaceFieldsEncoder.ownerEncodingOffset(), balance.owner, (int) balance.number);
        Wire.putInt(out, at + BalanceUpdateEncoder.denomEncodingOffset(), balance.denom.id);
        Wire.putDecimal(
                out, at + BalanceUpdateEncoder.availableEncodingOffset(), balance.available, balance.denom.decimals);
        Wire.putDecimal(out, at + BalanceUpdateEncoder.totalEncodingOffset(), balance.total, balance.denom.decimals);
    }

    private void noteChange(Balance balance) {
        if (changes == changed.length) {
            changed = Arrays.copyOf(changed, 2 * changes);
        }
        changed[changes++] = balance;
    }

    private void post(PostingReason reason, Balance balance, Balance counterpart, long amount, String reference) {
        credit(balance, amount);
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

package io.uncross.engine.accounts;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.store.HeapCost;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.AccountUpdateEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.TreeSet;
import org.eclipse.collections.impl.map.mutable.primitive.IntLongHashMap;

/** Which accounts are suspended, and when the timer of each will cancel its orders. */
public final class AccountControls {
    /** What {@link #takeDueTimer} gives if no timer is due. */
    public static final int NO_ACCOUNT = -1;

    private static final long NO_TIMER = 0;

    private record CancelTimer(long cancelAt, int account) {}

    private final EventEncoder events;
    private final Refusal refusal;
    private final BitSet suspended = new BitSet();
    private final IntLongHashMap cancelAtByAccount = new IntLongHashMap();
    /** Ids count up, so timers of the same second fire in the order in which their accounts were opened. */
    private final TreeSet<CancelTimer> timers =
            new TreeSet<>(Comparator.comparingLong(CancelTimer::cancelAt).thenComparingInt(CancelTimer::account));

    public AccountControls(EventEncoder events, Refusal refusal) {
        this.events = events;
        this.refusal = refusal;
    }

    /** A suspended account may still ask. An envelope passes too, so that the command inside it uses up its number. */
    public boolean checkNotSuspended(Command command) {
        return !suspended.get(command.sender())
                || Templates.isQuery(command.templateId())
                || Templates.isGatewayOnly(command.templateId())
                || refusal.because(ErrorCode.ACCOUNT_SUSPENDED, "sender", "must not be an account that is suspended");
    }

    public void suspend(int account) {
        suspended.set(account);
        removeTimer(account);
    }

    public void resume(int account) {
        suspended.clear(account);
        publish(account);
    }

    public void setTimer(int account, long cancelAt) {
        replaceTimer(account, cancelAt);
        publish(account);
    }

    public void removeTimer(int account) {
        setTimer(account, NO_TIMER);
    }

    /** Removes the earliest timer if it is due, and returns its account. */
    public int takeDueTimer(long now) {
        if (timers.isEmpty() || timers.first().cancelAt > now) {
            return NO_ACCOUNT;
        }
        int account = timers.first().account;
        removeTimer(account);
        return account;
    }

    /** Reports an account that is suspended or has a timer. */
    public void report(Account account) {
        if (suspended.get(account.id) || cancelAtByAccount.containsKey(account.id)) {
            publish(account.id);
        }
    }

    public long heapBytes() {
        return (long) timers.size() * HeapCost.CANCEL_TIMER;
    }

    public List<SnapshotSection> sections() {
        return List.of(
                new ListSection<>(
                        "suspended_accounts",
                        () -> suspended.stream().boxed().toList(),
                        (account, out) -> out.putInt(account),
                        in -> suspended.set(in.getInt())),
                new ListSection<>(
                        "cancel_timers",
                        () -> List.copyOf(timers),
                        (timer, out) -> out.putInt(timer.account).putLong(timer.cancelAt),
                        in -> replaceTimer(in.getInt(), in.getLong())));
    }

    private void replaceTimer(int account, long cancelAt) {
        timers.remove(new CancelTimer(cancelAtByAccount.removeKeyIfAbsent(account, NO_TIMER), account));
        if (cancelAt != NO_TIMER) {
            cancelAtByAccount.put(account, cancelAt);
            timers.add(new CancelTimer(cancelAt, account));
        }
    }

    private void publish(int account) {
        events.start(new AccountUpdateEncoder(), account)
                .account(account)
                .suspended(EventEncoder.bool(suspended.get(account)))
                .cancelAt(cancelAtByAccount.getIfAbsent(account, AccountUpdateEncoder.cancelAtNullValue()));
    }
}

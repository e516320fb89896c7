package io.uncross.engine.accounts;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_AMOUNT;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;
import static java.util.Objects.requireNonNull;

import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.Decimal;
import io.uncross.engine.math.NumericLimits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DenomRegisteredEncoder;
import io.uncross.protocol.sbe.ErrorCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The registered denoms. */
public final class Denoms {
    private static final String NOT_REGISTERED = "must name a registered denom";

    private final EventEncoder events;
    private final Refusal refusal;
    private final DenomRegisteredEncoder registered = new DenomRegisteredEncoder();
    private final List<Denom> byId = new ArrayList<>();
    private final Map<String, Denom> byName = new HashMap<>();
    private @Nullable Denom nativeDenom;

    public Denoms(EventEncoder events, Refusal refusal) {
        this.refusal = refusal;
        this.events = events;
    }

    public List<Denom> all() {
        return byId;
    }

    public @Nullable Denom find(int id) {
        return id >= 0 && id < byId.size() ? byId.get(id) : null;
    }

    public @Nullable Denom find(String name) {
        return byName.get(name);
    }

    /** A denom whose id has been checked. */
    public Denom get(int id) {
        return byId.get(id);
    }

    public Denom get(String name) {
        return requireNonNull(byName.get(name));
    }

    public boolean checkRegistered(int id) {
        return refusal.check(find(id) != null, INVALID_DENOM, "denom", NOT_REGISTERED);
    }

    public boolean checkRegistered(String name, String field) {
        return refusal.check(byName.containsKey(name), INVALID_DENOM, field, NOT_REGISTERED);
    }

    /** The denom is registered, and its ledger can keep the amount. */
    public boolean checkAmount(int id, Decimal amount) {
        return checkRegistered(id) && checkUnits(get(id), amount);
    }

    public boolean checkUnits(Denom denom, Decimal amount) {
        return checkUnits(denom, amount, INVALID_AMOUNT, "amount");
    }

    /** The amount is neither finer nor larger than the ledger keeps. */
    public boolean checkUnits(Denom denom, Decimal amount, ErrorCode error, String field) {
        long units = denom.units(amount);
        if (units != Decimals.UNREPRESENTABLE && units <= NumericLimits.SUPPLY) {
            return true;
        }
        return amount.toFixedPoint(denom.decimals).isSaturated()
                ? refusal.because(
                        error,
                        field,
                        "must fit the ledger (a denom with fewer decimals would hold more), which is at most",
                        NumericLimits.SUPPLY,
                        denom.decimals)
                : refusal.because(error, field, "must be a multiple of the denom's unit", 1, denom.decimals);
    }

    public @Nullable Denom nativeDenom() {
        return nativeDenom;
    }

    public boolean isNative(String name) {
        return nativeDenom != null && nativeDenom.name.equals(name);
    }

    boolean checkNew(String name, long decimals, boolean isNative) {
        return refusal.checkLength(name, NumericLimits.NAME_BYTES, INVALID_DENOM, "denom")
                && refusal.check(
                        decimals >= 0 && decimals <= Decimals.MAX_PLACES,
                        INVALID_DENOM,
                        "decimals",
                        "must be from 0 to 18")
                && refusal.check(!byName.containsKey(name), INVALID_DENOM, "denom", "must not be registered already")
                && refusal.check(
                        !isNative || nativeDenom == null, INVALID_DENOM, "native", "may be true for one denom only");
    }

    void register(String name, int decimals, boolean isNative) {
        publish(add(name, decimals, isNative));
    }

    public void publish(Denom denom) {
        events.start(registered, EventSink.PUBLIC)
                .id(denom.id)
                .denom(denom.name)
                .decimals((short) denom.decimals)
                .isNative(EventEncoder.bool(denom == nativeDenom));
    }

    public void write(StateWriter out) {
        out.putAll(byId, denom -> {
            out.putText(denom.name)
                    .putByte(denom.decimals)
                    .putBoolean(denom == nativeDenom)
                    .putLong(denom.overdrawn);
            denom.outside.write(out);
            denom.feePool.write(out);
            denom.communityPool.write(out);
        });
    }

    public void read(StateReader in) {
        in.forEach(() -> {
            Denom denom = add(in.getText(), in.getByte(), in.getBoolean());
            denom.overdrawn = in.getLong();
            denom.outside.read(in);
            denom.feePool.read(in);
            denom.communityPool.read(in);
        });
    }

    private Denom add(String name, int decimals, boolean isNative) {
        Denom denom = new Denom(byId.size(), name, decimals);
        byId.add(denom);
        byName.put(name, denom);
        if (isNative) {
            nativeDenom = denom;
        }
        return denom;
    }
}

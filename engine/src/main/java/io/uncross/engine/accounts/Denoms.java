package io.uncross.engine.accounts;

import static io.uncross.engine.events.RefusedException.require;
import static io.uncross.protocol.sbe.ErrorCode.INVALID_DENOM;

import io.uncross.engine.events.EventSink;
import io.uncross.engine.events.Events;
import io.uncross.engine.events.RefusedException;
import io.uncross.engine.math.Limits;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.DenomRegisteredEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The registered denoms. */
public final class Denoms {
    private static final String NOT_REGISTERED = "must name a registered denom";

    private final Events events;
    private final DenomRegisteredEncoder registered = new DenomRegisteredEncoder();
    private final List<Denom> byId = new ArrayList<>();
    private final Map<String, Denom> byName = new HashMap<>();
    private @Nullable Denom nativeDenom;

    public Denoms(Events events) {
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

    public Denom registered(int id) {
        return RefusedException.found(find(id), INVALID_DENOM, "denom", NOT_REGISTERED);
    }

    public Denom registered(String name, String field) {
        return RefusedException.found(byName.get(name), INVALID_DENOM, field, NOT_REGISTERED);
    }

    public @Nullable Denom nativeDenom() {
        return nativeDenom;
    }

    public boolean isNative(String name) {
        return nativeDenom != null && nativeDenom.name.equals(name);
    }

    public void register(String name, long decimals, boolean isNative) {
        Names.requireLength(name, Limits.NAME_BYTES, INVALID_DENOM, "denom");
        require(decimals >= 0 && decimals <= Decimals.MAX_PLACES, INVALID_DENOM, "decimals", "must be from 0 to 18");
        require(!byName.containsKey(name), INVALID_DENOM, "denom", "must not be registered already");
        require(!isNative || nativeDenom == null, INVALID_DENOM, "native", "may be true for one denom only");
        publish(add(name, (int) decimals, isNative));
    }

    public void publish(Denom denom) {
        events.start(registered, EventSink.PUBLIC)
                .id(denom.id)
                .denom(denom.name)
                .decimals((short) denom.decimals)
                .isNative(Events.bool(denom == nativeDenom));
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

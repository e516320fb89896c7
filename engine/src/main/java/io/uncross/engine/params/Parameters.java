package io.uncross.engine.params;

import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import java.util.Arrays;
import java.util.List;

/** The present value of each {@link Parameter}. */
public final class Parameters {
    private final long[] values = Arrays.stream(Parameter.values())
            .mapToLong(each -> each.defaultValue)
            .toArray();

    @SuppressWarnings("EnumOrdinal") // An EnumMap would box, and this is read for every order.
    public long get(Parameter parameter) {
        return values[parameter.ordinal()];
    }

    @SuppressWarnings("EnumOrdinal")
    public void set(Parameter parameter, long value) {
        values[parameter.ordinal()] = value;
    }

    public boolean isOn(Parameter parameter) {
        return get(parameter) != 0;
    }

    /** An amount of the native denom in that denom's units, rounded up. */
    public long nativeUnits(Parameter parameter, int decimals) {
        return new FixedPoint()
                .setProduct(get(parameter), 1, decimals - parameter.range.places)
                .ceil();
    }

    public void write(StateWriter out) {
        out.putAll(List.of(Parameter.values()), each -> out.putText(each.name()).putLong(get(each)));
    }

    public void read(StateReader in) {
        in.forEach(() -> set(Parameter.valueOf(in.getText()), in.getLong()));
    }
}

package io.uncross.engine.params;

import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.math.FixedPoint;
import io.uncross.engine.store.ListSection;
import io.uncross.engine.store.SnapshotHeader;
import io.uncross.engine.store.SnapshotSection;
import io.uncross.engine.store.StateReader;
import io.uncross.engine.store.StateWriter;
import io.uncross.protocol.Decimals;
import io.uncross.protocol.sbe.AccessLevel;
import io.uncross.protocol.sbe.OptionalBool;
import io.uncross.protocol.sbe.ParameterRowEncoder;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;

/** The present value of each {@link Parameter}. */
public final class Parameters {
    /** Version 1 of the snapshot has these, and no others. */
    private static final Set<Parameter> FIRST_RELEASED =
            EnumSet.range(Parameter.SPOT_EXCHANGE_ENABLED, Parameter.MAX_PENDING_PROPOSALS_PER_ACCOUNT);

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

    /** Answers a query with a row for each parameter. */
    public void report(EventEncoder events) {
        for (Parameter parameter : Parameter.values()) {
            ParameterRowEncoder row = events.start(new ParameterRowEncoder(), EventSink.REQUESTER)
                    .name(parameter.name().toLowerCase(Locale.ROOT))
                    .on(OptionalBool.NONE)
                    .access(AccessLevel.NONE);
            Decimals.putAbsent(row.number());
            switch (parameter.range) {
                case SWITCH -> row.on(isOn(parameter) ? OptionalBool.TRUE : OptionalBool.FALSE);
                case ACCESS -> row.access(isOn(parameter) ? AccessLevel.EVERYONE : AccessLevel.NOBODY);
                default -> Decimals.put(row.number(), get(parameter), parameter.range.places);
            }
        }
    }

    public void write(StateWriter out) {
        out.putAll(FIRST_RELEASED, each -> writeOne(each, out));
    }

    public void read(StateReader in) {
        in.forEach(() -> readOne(in));
    }

    /** The later parameters, where they differ from their defaults. */
    public SnapshotSection laterParameters() {
        return new ListSection<>(
                "parameters",
                () -> Stream.of(Parameter.values())
                        .filter(each -> !FIRST_RELEASED.contains(each) && get(each) != each.defaultValue)
                        .toList(),
                this::writeOne,
                this::readOne);
    }

    private void writeOne(Parameter parameter, StateWriter out) {
        out.putText(parameter.name()).putLong(get(parameter));
    }

    private void readOne(StateReader in) {
        String name = in.getText();
        Parameter parameter = Stream.of(Parameter.values())
                .filter(each -> each.name().equals(name))
                .findFirst()
                .orElseThrow(() -> SnapshotHeader.ofLaterRelease("the parameter " + name));
        set(parameter, in.getLong());
    }
}

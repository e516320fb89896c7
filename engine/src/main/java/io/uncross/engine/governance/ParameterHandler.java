package io.uncross.engine.governance;

import static io.uncross.protocol.sbe.ErrorCode.INVALID_COMMAND;

import io.uncross.engine.command.Command;
import io.uncross.engine.command.Refusal;
import io.uncross.engine.events.EventEncoder;
import io.uncross.engine.events.EventSink;
import io.uncross.engine.params.Parameter;
import io.uncross.engine.params.ParameterChange;
import io.uncross.engine.params.Parameters;
import io.uncross.protocol.sbe.EnableExchangeDecoder;
import io.uncross.protocol.sbe.ExchangeKind;
import io.uncross.protocol.sbe.ParametersUpdatedEncoder;
import io.uncross.protocol.sbe.SetParamsV1Decoder;
import org.jspecify.annotations.Nullable;

/** Changes the exchange's parameters. */
public final class ParameterHandler {
    private final Parameters parameters;
    private final EventEncoder events;
    private final Refusal refusal;

    public ParameterHandler(Parameters parameters, EventEncoder events, Refusal refusal) {
        this.parameters = parameters;
        this.events = events;
        this.refusal = refusal;
    }

    public boolean set(Command command) {
        ParameterChange change = new ParameterChange(command.as(new SetParamsV1Decoder()));
        if (!(change.check(refusal) && refusal.checkOperator(command))) {
            return false;
        }
        change.applyTo(parameters);
        publish();
        return true;
    }

    @Nullable
    Proposal planEnabling(Command command) {
        ExchangeKind exchange = command.as(new EnableExchangeDecoder()).exchange();
        if (!(refusal.check(
                        exchange != ExchangeKind.UNRECOGNISED,
                        INVALID_COMMAND,
                        "exchange",
                        "must be spot or derivatives")
                && refusal.checkOperator(command))) {
            return null;
        }
        return new Proposal(() -> {
            parameters.set(
                    exchange == ExchangeKind.SPOT
                            ? Parameter.SPOT_EXCHANGE_ENABLED
                            : Parameter.DERIVATIVES_EXCHANGE_ENABLED,
                    1);
            publish();
        });
    }

    private void publish() {
        events.start(new ParametersUpdatedEncoder(), EventSink.PUBLIC);
    }
}

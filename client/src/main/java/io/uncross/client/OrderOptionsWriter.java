package io.uncross.client;

import io.uncross.protocol.sbe.CreateDerivativeLimitOrderV1Encoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderV1Encoder;
import io.uncross.protocol.sbe.MarketKind;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.TimeInForce;
import org.agrona.MutableDirectBuffer;

/** Writes the fields that orders gained with schema 1. They end the message, so their place depends on the kind of market. */
final class OrderOptionsWriter {
    static final long NO_EXPIRY = CreateSpotLimitOrderV1Encoder.expiresAtNullValue();

    private final CreateSpotLimitOrderV1Encoder spot = new CreateSpotLimitOrderV1Encoder();
    private final CreateDerivativeLimitOrderV1Encoder derivative = new CreateDerivativeLimitOrderV1Encoder();

    /** The message starts the buffer. Returns the length of its block with these fields. */
    int write(
            MutableDirectBuffer message,
            MarketKind kind,
            TimeInForce timeInForce,
            long expiresAt,
            SelfTrade selfTrade) {
        int body = MessageHeaderEncoder.ENCODED_LENGTH;
        return kind == MarketKind.SPOT
                ? spot.wrap(message, body)
                        .timeInForce(timeInForce)
                        .expiresAt(expiresAt)
                        .selfTrade(selfTrade)
                        .sbeBlockLength()
                : derivative
                        .wrap(message, body)
                        .timeInForce(timeInForce)
                        .expiresAt(expiresAt)
                        .selfTrade(selfTrade)
                        .sbeBlockLength();
    }
}

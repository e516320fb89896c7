package io.uncross.client;

import static java.nio.ByteOrder.LITTLE_ENDIAN;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.Decimals;
import io.uncross.protocol.Templates;
import io.uncross.protocol.WireDecimal;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.DecimalEncoder;
import io.uncross.protocol.sbe.FindAccountEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OptionalDecimalEncoder;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.SelfTrade;
import io.uncross.protocol.sbe.SubaccountIdEncoder;
import io.uncross.protocol.sbe.TimeInForce;
import io.uncross.protocol.schema.MessageType;
import io.uncross.protocol.schema.Schema;
import io.uncross.protocol.text.NameResolver;
import io.uncross.protocol.text.UnknownNames;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.Objects;
import org.agrona.DirectBuffer;
import org.agrona.concurrent.UnsafeBuffer;
import org.agrona.sbe.MessageEncoderFlyweight;
import org.jspecify.annotations.Nullable;

/** Writes the typed requests of one account with the SBE codecs, in the same bytes as their text form would have. */
final class TypedRequestEncoder {
    private static final int BODY = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int MAX_MESSAGE_LENGTH = 256;

    /** Far more than any amount has, and less than the text form refuses to read. */
    private static final int MAX_DIGITS = 200;

    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[MAX_MESSAGE_LENGTH]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final OrderOptionsWriter orderOptions = new OrderOptionsWriter();
    private final Directory directory;
    private final NameResolver names;
    private final int sender;

    /** A message that starts its buffer, and is valid until the next is encoded. */
    record Encoded(MessageType type, DirectBuffer buffer, int length, UnknownNames unknownNames) {}

    TypedRequestEncoder(Directory directory, int sender) {
        this.directory = directory;
        this.names = new NameResolver(directory);
        this.sender = sender;
    }

    /** Encodes a request that {@link TypedRequest#fits}, with the names that the directory knows now. */
    Encoded encode(TypedRequest request) {
        MessageType type = typeOf(request);
        int blockLength = type.body().lengthIn(request.schemaVersion());
        header.wrap(buffer, 0)
                .blockLength(blockLength)
                .templateId(type.templateId())
                .schemaId(MessageHeaderEncoder.SCHEMA_ID)
                .version(request.schemaVersion());
        buffer.putInt(BODY, sender, LITTLE_ENDIAN);
        names.nextCommand();
        request.encode(this);
        return new Encoded(type, buffer, BODY + blockLength, names.unknownNames());
    }

    MessageType typeOf(TypedRequest request) {
        return Objects.requireNonNull(Schema.get().message(request.templateId(directory)));
    }

    /** Points a codec at the message that is being written. */
    <E extends MessageEncoderFlyweight> E body(E codec) {
        codec.wrap(buffer, BODY);
        return codec;
    }

    int sender() {
        return sender;
    }

    NameResolver names() {
        return names;
    }

    void put(SubaccountIdEncoder field, long number) {
        field.account(sender).number(number);
    }

    void put(DecimalEncoder field, BigDecimal value) {
        WireDecimal wire = WireDecimal.of(value);
        field.mantissa(wire.mantissa()).exponent((byte) wire.exponent());
    }

    void put(OptionalDecimalEncoder field, @Nullable BigDecimal value) {
        if (value == null) {
            Decimals.putAbsent(field);
        } else {
            WireDecimal wire = WireDecimal.of(value);
            field.mantissa(wire.mantissa()).exponent((byte) wire.exponent());
        }
    }

    void putOrderOptions(String market, TimeInForce timeInForce, long expiresAt, SelfTrade selfTrade) {
        orderOptions.write(buffer, TypedRequest.kindOf(market, directory), timeInForce, expiresAt, selfTrade);
    }

    static boolean isTime(Instant time) {
        return time.getEpochSecond() >= 0 && time.getEpochSecond() <= Templates.MAX_TIME;
    }

    static boolean isSubaccount(long number) {
        return number >>> Integer.SIZE == 0;
    }

    static boolean isNumber(BigDecimal value) {
        return value.precision() <= MAX_DIGITS && Math.abs((long) value.scale()) <= MAX_DIGITS;
    }

    static boolean isName(String text) {
        return isText(text, FindAccountEncoder.accountLength());
    }

    static boolean isCid(String text) {
        return isText(text, OrderFieldsEncoder.cidLength());
    }

    private static boolean isText(String text, int maxBytes) {
        return text.getBytes(UTF_8).length <= maxBytes
                && text.codePoints().noneMatch(point -> point == 0 || Character.getType(point) == Character.SURROGATE);
    }
}

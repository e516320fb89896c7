package io.uncross.protocol.schema;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.RandomMessages;
import io.uncross.protocol.sbe.ErrorCode;
import io.uncross.protocol.sbe.FundEncoder;
import io.uncross.protocol.sbe.FundV1Decoder;
import io.uncross.protocol.sbe.FundV1Encoder;
import io.uncross.protocol.sbe.MessageHeaderDecoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.PayOutV1Encoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RefusedEncoder;
import io.uncross.protocol.sbe.RequestEncoder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MessageTranslatorTest {
    private final MessageTranslator translator = new MessageTranslator();
    private final MessageValidator validator = new MessageValidator();
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[1024]);

    @Test
    void everyMessageIsWellFormedInEachVersionThatHasIt() {
        RandomMessages messages = new RandomMessages(3);
        for (MessageType type : Schema.get().messages()) {
            for (int version = 0; version <= Schema.VERSION; version++) {
                int length = translator.translate(version, new UnsafeBuffer(messages.next(type)), 0);
                assertThat(length > 0).as(type.name()).isEqualTo(type.since() <= version);
                if (length > 0) {
                    UnsafeBuffer translated = new UnsafeBuffer(translation(translator, length));
                    assertThat(validator.isWellFormed(translated, 0, length))
                            .as(type.name())
                            .isTrue();
                    assertThat(translator.isReadableIn(version, translated, 0))
                            .as(type.name())
                            .isTrue();
                }
            }
        }
    }

    @Test
    void aReleasedEncoderStillFillsTheBufferThatWasSizedForIt() {
        UnsafeBuffer exact = new UnsafeBuffer(new byte[MessageHeaderEncoder.ENCODED_LENGTH + 145]);
        new FundEncoder().wrapAndApplyHeader(exact, 0, header).account("ann");
        assertThat(validator.isValid(exact, 0, exact.capacity())).isTrue();
        assertThat(translator.isReadableIn(0, exact, 0)).isTrue();
        assertThat(new FundV1Decoder()
                        .wrapAndApplyHeader(exact, 0, new MessageHeaderDecoder())
                        .reference())
                .isEmpty();
    }

    @Test
    void aFieldNeedsItsVersionOnlyIfItIsGiven() {
        FundV1Encoder fund =
                new FundV1Encoder().wrapAndApplyHeader(buffer, 0, header).account("ann");
        assertThat(translator.requiredVersion(buffer, 0)).isZero();
        assertThat(translator.isReadableIn(0, buffer, 0))
                .as("its header is of version 1")
                .isFalse();
        fund.reference("wire 7");
        assertThat(translator.requiredVersion(buffer, 0)).isOne();
        assertThat(translator.whatIsNewerThan(0, buffer, 0)).isEqualTo("the field reference of fund");
        assertThat(translator.whatIsNewerThan(1, buffer, 0)).isEmpty();
    }

    @Test
    void anEnvelopeNeedsWhatItsCommandNeeds() {
        UnsafeBuffer inner = new UnsafeBuffer(new byte[256]);
        int length = new PayOutV1Encoder()
                .wrapAndApplyHeader(inner, 0, header)
                .reference("r")
                .limit();
        int sent = new RequestEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .putCommand(inner, 0, length)
                .limit();
        assertThat(translator.isReadableIn(0, buffer, 0)).isFalse();
        assertThat(translator.requiredVersion(buffer, 0)).isOne();
        int narrowed = translator.translate(0, buffer, 0);
        assertThat(narrowed).isEqualTo(sent - PayOutV1Encoder.referenceLength());
        assertThat(validator.isValid(translator.buffer(), 0, narrowed)).isTrue();
    }

    @Test
    void aLaterValueBecomesItsFallbackButStaysInTheFirstForm() {
        new RefusedEncoder().wrapAndApplyHeader(buffer, 0, header).error(ErrorCode.DUPLICATE_REFERENCE);
        assertThat(translator.isReadableIn(0, buffer, 0)).isFalse();
        assertThat(translator.whatIsNewerThan(0, buffer, 0))
                .isEqualTo("the value duplicate_reference in the field error of refused");
        translator.translate(0, buffer, 0);
        assertThat(translatedError()).isEqualTo(ErrorCode.INVALID_COMMAND);
        translator.translateToFirstForm(buffer, 0);
        assertThat(translatedError()).isEqualTo(ErrorCode.DUPLICATE_REFERENCE);
    }

    @Test
    void oneLineGivesEveryOrderANewFieldAndOldOrdersStayValid(@TempDir Path folder) throws Exception {
        Schema grown = new SchemaCopy(folder)
                .addToOrders("<field name='until' id='199' type='OptionalTime' sinceVersion='1'/>")
                .compile();
        MessageValidator grownValidator = new MessageValidator(grown);
        MessageTranslator grownTranslator = new MessageTranslator(grown);
        RandomMessages messages = new RandomMessages(4);
        List<MessageType> placing = grown.ops().stream()
                .filter(op -> count(op, "expiration_block") > 0)
                .toList();
        assertThat(placing).hasSize(10);
        assertThat(ReleasedSchemaTest.describe(grown, 0)).isEqualTo(ReleasedSchemaTest.describe(Schema.get(), 0));
        for (MessageType type : placing) {
            assertThat(count(type, "until")).as(type.name()).isEqualTo(count(type, "expiration_block"));
            for (int i = 0; i < 10; i++) {
                UnsafeBuffer sent = new UnsafeBuffer(messages.next(type));
                assertThat(grownValidator.isValid(sent, 0, sent.capacity())).isTrue();
                UnsafeBuffer old =
                        new UnsafeBuffer(translation(grownTranslator, grownTranslator.translate(0, sent, 0)));
                assertThat(validator.isValid(old, 0, old.capacity())).isTrue();
                assertThat(grownValidator.isValid(old, 0, old.capacity())).isTrue();
            }
        }
    }

    private static long count(MessageType type, String field) {
        return type.body().allFields().filter(each -> each.name().equals(field)).count();
    }

    private static byte[] translation(MessageTranslator by, int length) {
        return Arrays.copyOf(by.buffer().byteArray(), length);
    }

    private ErrorCode translatedError() {
        return new RefusedDecoder()
                .wrapAndApplyHeader(translator.buffer(), 0, new MessageHeaderDecoder())
                .error();
    }
}

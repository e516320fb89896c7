package io.uncross.protocol.schema;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.uncross.protocol.RandomMessages;
import io.uncross.protocol.Templates;
import io.uncross.protocol.sbe.BatchUpdateOrdersEncoder;
import io.uncross.protocol.sbe.CreateSpotLimitOrderEncoder;
import io.uncross.protocol.sbe.LiquidatePositionEncoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.OrderFieldsEncoder;
import io.uncross.protocol.sbe.SubmitProposalEncoder;
import io.uncross.protocol.schema.MessageValidator.Verdict;
import java.lang.management.ManagementFactory;
import java.util.Arrays;
import java.util.Random;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MessageValidatorTest {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;
    private static final int ORDER = HEADER + CreateSpotLimitOrderEncoder.orderEncodingOffset();
    private static final int CID = ORDER + OrderFieldsEncoder.cidEncodingOffset();

    private final MessageValidator validator = new MessageValidator();
    private final RandomMessages messages = new RandomMessages(1);
    private final UnsafeBuffer buffer = new UnsafeBuffer(new byte[256 * 1024]);
    private final MessageHeaderEncoder header = new MessageHeaderEncoder();

    @Test
    void onlyACommandOrQueryOfExactlyItsLengthIsValid() {
        for (MessageType type : Schema.get().messages()) {
            byte[] message = messages.next(type);
            boolean request = Templates.isCommand(type.templateId()) || Templates.isQuery(type.templateId());

            assertThat(check(message)).as(type.name()).isEqualTo(request ? Verdict.VALID : Verdict.MALFORMED);
            for (int length = 0; length <= message.length + 1; length++) {
                UnsafeBuffer resized = new UnsafeBuffer(Arrays.copyOf(message, length));
                assertThat(validator.isWellFormed(resized, 0, length)).isEqualTo(length == message.length);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 3, 4, 6})
    void everyFieldOfTheHeaderIsChecked(int offset) {
        byte[] order = order();
        order[offset] = (byte) (order[offset] + 9);

        assertThat(check(order)).isEqualTo(Verdict.MALFORMED);
    }

    @Test
    void aValueThatAnEnumLacksIsMalformed() {
        byte[] order = order();
        order[ORDER + OrderFieldsEncoder.sideEncodingOffset()] = 2;

        assertThat(check(order)).isEqualTo(Verdict.MALFORMED);
    }

    @Test
    void aCidIsValidExactlyIfItIsUtf8PaddedWithZeros() {
        Random random = new Random(2);
        int[] telling = {
            0, 'a', 0x80, 0x8f, 0x90, 0x9f, 0xa0, 0xbf, 0xc1, 0xc2, 0xe0, 0xed, 0xef, 0xf0, 0xf4, 0xf5, 0xff
        };
        byte[] order = order();
        for (int i = 0; i < 100_000; i++) {
            byte[] cid = new byte[OrderFieldsEncoder.cidLength()];
            int start = random.nextInt(cid.length - 3);
            Arrays.fill(cid, 0, start, (byte) 'x');
            for (int j = random.nextInt(4); j >= 0; j--) {
                cid[start + j] = (byte) telling[random.nextInt(telling.length)];
            }
            if (random.nextInt(10) == 0) {
                cid[random.nextInt(start + 1)] = 0;
            }
            System.arraycopy(cid, 0, order, CID, cid.length);
            String text = new String(cid, UTF_8);
            boolean valid = Arrays.equals(text.getBytes(UTF_8), cid) && text.matches("[^\0]*\0*");

            assertThat(check(order) == Verdict.VALID).as(Arrays.toString(cid)).isEqualTo(valid);
        }
    }

    @Test
    void moreItemsThanTheLimitOverAllListsAreTooLarge() {
        assertThat(check(cancelAll(600, 400))).isEqualTo(Verdict.VALID);
        assertThat(check(cancelAll(600, 401))).isEqualTo(Verdict.TOO_LARGE);
    }

    @Test
    void anOptionalGroupHasAtMostOneItem() {
        var liquidation = new LiquidatePositionEncoder().wrapAndApplyHeader(buffer, 0, header);
        liquidation.orderCount(2).next().next();

        assertThat(check(bytes(liquidation.limit()))).isEqualTo(Verdict.MALFORMED);
    }

    @Test
    void nestedMessagesAreCheckedAndTheirDepthIsBounded() {
        byte[] broken = order();
        broken[CID + 1] = 'a';

        assertThat(check(proposal(proposal(order())))).isEqualTo(Verdict.VALID);
        assertThat(check(proposal(proposal(proposal(order()))))).isEqualTo(Verdict.MALFORMED);
        assertThat(check(proposal(broken))).isEqualTo(Verdict.MALFORMED);
        assertThat(check(proposal(new byte[0]))).isEqualTo(Verdict.MALFORMED);
        assertThat(check(proposal(messages.next(Schema.get().message(300))))).isEqualTo(Verdict.MALFORMED);
    }

    @Test
    void checkingAllocatesNothing() {
        UnsafeBuffer batch = new UnsafeBuffer(messages.next(Schema.get().op("batch_update_orders")));
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int valid = validator.isValid(batch, 0, batch.capacity()) ? 0 : -1;
        long before = threads.getCurrentThreadAllocatedBytes();
        for (int i = 0; i < 100_000; i++) {
            valid += validator.isValid(batch, 0, batch.capacity()) ? 1 : 0;
        }

        assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(100_000);
        assertThat(valid).isEqualTo(100_000);
    }

    private Verdict check(byte[] message) {
        return validator.check(new UnsafeBuffer(message), 0, message.length);
    }

    private byte[] order() {
        byte[] order = new byte[HEADER + CreateSpotLimitOrderEncoder.BLOCK_LENGTH];
        new CreateSpotLimitOrderEncoder().wrapAndApplyHeader(new UnsafeBuffer(order), 0, header);
        return order;
    }

    private byte[] proposal(byte[] inner) {
        return bytes(new SubmitProposalEncoder()
                .wrapAndApplyHeader(buffer, 0, header)
                .putProposal(inner, 0, inner.length)
                .limit());
    }

    private byte[] cancelAll(int spot, int derivative) {
        var batch = new BatchUpdateOrdersEncoder().wrapAndApplyHeader(buffer, 0, header);
        var spots = batch.spotMarketsToCancelAllCount(spot);
        for (int i = 0; i < spot; i++) {
            spots.next();
        }
        var derivatives = batch.derivativeMarketsToCancelAllCount(derivative);
        for (int i = 0; i < derivative; i++) {
            derivatives.next();
        }
        batch.spotOrdersToCancelCount(0);
        batch.derivativeOrdersToCancelCount(0);
        batch.spotOrdersToCreateCount(0);
        batch.derivativeOrdersToCreateCount(0);
        return bytes(batch.limit());
    }

    private byte[] bytes(int length) {
        return Arrays.copyOf(buffer.byteArray(), length);
    }
}

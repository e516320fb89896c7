package io.uncross.client;

import static org.assertj.core.api.Assertions.assertThat;

import io.uncross.protocol.sbe.FundEncoder;
import io.uncross.protocol.sbe.FundV1Encoder;
import io.uncross.protocol.sbe.MessageHeaderEncoder;
import io.uncross.protocol.sbe.RaiseRulesVersionEncoder;
import java.util.ArrayList;
import java.util.List;
import org.agrona.concurrent.UnsafeBuffer;
import org.junit.jupiter.api.Test;

class RequestTranslatorTest {
    private static final int HEADER = MessageHeaderEncoder.ENCODED_LENGTH;

    private final UnsafeBuffer request = new UnsafeBuffer(new byte[HEADER + FundV1Encoder.BLOCK_LENGTH]);
    private final FundV1Encoder fund = new FundV1Encoder()
            .wrapAndApplyHeader(request, 0, new MessageHeaderEncoder())
            .account("alice");
    private final List<byte[]> sent = new ArrayList<>();

    @Test
    void aRequestThatUsesNothingNewGoesAsSchema0WritesIt() {
        byte[] expected = new byte[HEADER + FundEncoder.BLOCK_LENGTH];
        new FundEncoder()
                .wrapAndApplyHeader(new UnsafeBuffer(expected), 0, new MessageHeaderEncoder())
                .account("alice");

        assertThat(sendToSchema0(request.capacity())).isNull();
        assertThat(sent).containsExactly(expected);
    }

    @Test
    void aRequestWithALaterFieldIsNotSent() {
        fund.reference("wire 1");

        assertThat(sendToSchema0(request.capacity())).startsWith("the node lacks the field reference of fund");
        assertThat(sent).isEmpty();
    }

    @Test
    void aRaiseToRulesThatTheNodeLacksIsNotSent() {
        RaiseRulesVersionEncoder raise =
                new RaiseRulesVersionEncoder().wrapAndApplyHeader(request, 0, new MessageHeaderEncoder());
        new MessageHeaderEncoder().wrap(request, 0).version(1);
        raise.rulesVersion(2);
        assertThat(sendToSchema0(HEADER + raise.encodedLength()))
                .startsWith("the node lacks rules version 2: it has schema version 0");
        raise.rulesVersion(1);
        assertThat(sendToSchema0(HEADER + raise.encodedLength())).isNull();
        assertThat(sent).hasSize(1);
    }

    @Test
    void aMalformedRequestIsLeftForTheNodeToRefuse() {
        assertThat(sendToSchema0(HEADER + 1)).isNull();
        assertThat(sent)
                .singleElement()
                .satisfies(bytes -> assertThat(request.byteArray()).startsWith(bytes));
    }

    private String sendToSchema0(int requestLength) {
        return new RequestTranslator(0).send(request, 0, requestLength, (message, offset, length) -> {
            byte[] bytes = new byte[length];
            message.getBytes(offset, bytes);
            sent.add(bytes);
        });
    }
}

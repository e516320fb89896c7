package io.uncross.web.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.uncross.protocol.Templates;
import io.uncross.protocol.names.Directory;
import io.uncross.protocol.sbe.AcceptedDecoder;
import io.uncross.protocol.sbe.BlockBeganDecoder;
import io.uncross.protocol.sbe.BlockEndedDecoder;
import io.uncross.protocol.sbe.BookLevelDecoder;
import io.uncross.protocol.sbe.FundingUpdateDecoder;
import io.uncross.protocol.sbe.ItemResultDecoder;
import io.uncross.protocol.sbe.MarkPriceDecoder;
import io.uncross.protocol.sbe.MarketUpdateDecoder;
import io.uncross.protocol.sbe.RefusedDecoder;
import io.uncross.protocol.sbe.RequestRepeatedDecoder;
import io.uncross.protocol.sbe.StreamOpenedDecoder;
import io.uncross.protocol.sbe.TradeDecoder;
import io.uncross.protocol.schema.Schema;
import io.uncross.web.json.EventJson;
import io.uncross.web.json.JsonValues;
import io.uncross.web.json.Topic;
import java.util.Set;
import org.agrona.DirectBuffer;

/** Passes on the events of an account. It leaves out those that answers and the public channels carry. */
public final class PrivateReports {
    private static final byte[] HEAD = "{\"type\":\"report\",\"report\":".getBytes(UTF_8);
    private static final Set<Integer> LEFT_OUT = Set.of(
            AcceptedDecoder.TEMPLATE_ID,
            RefusedDecoder.TEMPLATE_ID,
            ItemResultDecoder.TEMPLATE_ID,
            BlockBeganDecoder.TEMPLATE_ID,
            BlockEndedDecoder.TEMPLATE_ID,
            MarketUpdateDecoder.TEMPLATE_ID,
            TradeDecoder.TEMPLATE_ID,
            BookLevelDecoder.TEMPLATE_ID,
            MarkPriceDecoder.TEMPLATE_ID,
            FundingUpdateDecoder.TEMPLATE_ID,
            StreamOpenedDecoder.TEMPLATE_ID,
            RequestRepeatedDecoder.TEMPLATE_ID);

    private final Topic topic = new Topic();
    private final EventJson json;

    PrivateReports(Directory directory) {
        json = new EventJson(directory);
    }

    public static boolean includes(int templateId) {
        return Templates.isEvent(templateId)
                && !LEFT_OUT.contains(templateId)
                && Schema.get().message(templateId) != null;
    }

    Topic topic() {
        return topic;
    }

    void onEvent(DirectBuffer event, int offset) {
        if (topic.hasReaders() && includes(Templates.templateId(event, offset))) {
            topic.publish(JsonValues.enclose(HEAD, json.bytes(event, offset)));
        }
    }
}
